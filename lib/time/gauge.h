/* The sizes against which a run measures errors; it finds them itself, so no unit enters. */
#ifndef FSI_TIME_GAUGE_H
#define FSI_TIME_GAUGE_H

typedef struct {
    double peak;   /* the largest size so far */
    double change; /* the size of a recent step's change */
} fsi_gauge;

void fsi_gauge_record(fsi_gauge *gauge, double size, double change);

/* The largest size so far, this trial's included, and at least `least`. */
double fsi_gauge_size(const fsi_gauge *gauge, double size, double least);

/* What an iteration's tolerance refers to. An error left in a step enters the rate divided by the
 * step, so this follows the change in a step, down to a hundredth of the size. */
double fsi_gauge_resolution(const fsi_gauge *gauge, double size, double change, double least);

#endif
