/* A variable that a scheme integrates: the terms of scheme.h, one vector each. */
#ifndef FSI_TIME_HISTORY_H
#define FSI_TIME_HISTORY_H

#include "state/keeper.h"
#include "time/scheme.h"

typedef struct {
    size_t size;
    double *terms; /* [FSI_TERMS][size] */
    double *hat;   /* ŷ of the trial */
    double *work;
} fsi_history;

void fsi_history_init(fsi_keeper *keeper, const char *name, size_t size, fsi_history *history);

/* The end value of the trial for FSI_END, the accepted value for FSI_PAST, and so on. */
double *fsi_history_term(const fsi_history *history, int term);

/* Starts from a variable of the state. */
fsi_status fsi_history_start(fsi_history *history, const fsi_state *state, const char *name);

/* Forms ŷ. */
void fsi_history_begin(fsi_history *history, const fsi_stage *stage);

/* Sets the end value from the stage value. */
void fsi_history_finish(fsi_history *history, const fsi_stage *stage, const double *stage_value);

/* The stage value that goes with an end value, and the rate that goes with a stage value. */
void fsi_history_stage_value(const fsi_history *history, const fsi_stage *stage,
                             const double *end_value, double *stage_value);
void fsi_history_stage_rate(const fsi_history *history, const fsi_stage *stage,
                            const double *stage_value, double *rate);

/* Set the end value from the rate at the stage; or take the end value, and give that rate. Both
 * form ŷ themselves. */
void fsi_history_integrate(fsi_history *history, const fsi_stage *stage, const double *rate);
void fsi_history_differentiate(fsi_history *history, const fsi_stage *stage,
                               const double *end_value, double *rate);

void fsi_history_combine(const fsi_history *history, const double *weights, double *result);

/* The end value becomes the accepted one, or is dropped for it. */
void fsi_history_accept(fsi_history *history, const fsi_stage *stage);
void fsi_history_drop(fsi_history *history);

#endif
