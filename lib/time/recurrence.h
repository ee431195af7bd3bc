/* Prediction by a recurrence that is fitted to the past.
 *
 * A polynomial extrapolates badly what oscillates within a few steps, and it amplifies noise. But
 * the third divided differences of such a motion obey one linear recurrence in all their entries.
 * Its coefficients are fitted by least squares, over the entries and the last few steps. */
#ifndef FSI_TIME_RECURRENCE_H
#define FSI_TIME_RECURRENCE_H

enum {
    FSI_RECURRENCE_ORDER = 7,
    FSI_RECURRENCE_SPAN = 4, /* values in a difference */
    FSI_RECURRENCE_DEPTH = FSI_RECURRENCE_ORDER + FSI_RECURRENCE_SPAN - 1
};

/* The normal equations, with the right side last. All zeros is a valid start. */
typedef struct {
    double normal[FSI_RECURRENCE_ORDER + 1][FSI_RECURRENCE_ORDER + 1];
} fsi_recurrence;

/* Learns from `count` samples of a new value and the FSI_RECURRENCE_DEPTH before it. `samples` is
 * [value][count], and like `times` has the newest first. */
void fsi_recurrence_learn(fsi_recurrence *recurrence, const double *times, int count,
                          const double *samples);

/* The weights of the past values, at times[1] and so on, that predict the one at times[0]. */
void fsi_recurrence_weights(const fsi_recurrence *recurrence, const double *times, double *weights);

#endif
