/* The next iterate for x = H(x), from the answers x̃ = H(x) so far and their residuals r = x̃ − x.
 *
 *     constant   x + ω r
 *     aitken     the same, with ω ← −ω r_old·(r − r_old) / ‖r − r_old‖²
 *     iqn-ils    x̃ + W α, with α minimising ‖r + V α‖; V and W hold differences of r and of x̃
 *
 * IQN-ILS keeps its columns from step to step. They are scaled to equal length and then by their
 * age, and the least-squares solver drops those that add too little (Shayegan, ch. 4). */
#ifndef FSI_COUPLE_ACCELERATOR_H
#define FSI_COUPLE_ACCELERATOR_H

#include "case/case.h"
#include "state/keeper.h"

typedef struct fsi_accelerator {
    size_t size;
    void (*update)(struct fsi_accelerator *self, double *iterate);
    double relaxation, filter;
    int capacity; /* columns */
    double condition;

    struct fsi_accelerator_record *record;
    double *residual, *answer; /* the last ones */
    double *v, *w;             /* [capacity][size], in no order */
    double *weights;           /* of the entries of r, for the caller to set */
    double *difference, *matrix, *right;
} fsi_accelerator;

void fsi_accelerator_init(fsi_keeper *keeper, const fsi_case *settings, size_t size,
                          fsi_accelerator *accelerator);

/* Starts on a new map H. Unless the last trial is `trusted`, all history is forgotten. */
void fsi_accelerator_begin(fsi_accelerator *accelerator, bool trusted);

/* Takes in an answer to `iterate`. */
void fsi_accelerator_observe(fsi_accelerator *accelerator, const double *iterate,
                             const double *answer);

/* Replaces that iterate by the next. */
void fsi_accelerator_update(fsi_accelerator *accelerator, double *iterate);

int fsi_accelerator_columns(const fsi_accelerator *accelerator);

/* The condition estimate of this trial's last least-squares problem; 1 if there was none. */
double fsi_accelerator_condition(const fsi_accelerator *accelerator);

#endif
