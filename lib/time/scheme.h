/* Time schemes. Each asks a field for the same solve, one implicit stage:
 *
 *     at the time t*, find y* with  ẏ* = a (y* − ŷ),
 *
 * and then ends the step at y = yₙ + (y* − yₙ)/fraction. A scheme is only a set of weights on a
 * variable's history; the physics never sees which scheme it is. */
#ifndef FSI_TIME_SCHEME_H
#define FSI_TIME_SCHEME_H

#include "case/case.h"

/* The terms that weights refer to: the end value of this step, four past values from the newest,
 * the last rate ẏₙ, and the auxiliary rate ṽₙ of the α schemes. */
enum {
    FSI_END,
    FSI_PAST,
    FSI_PAST_COUNT = 4,
    FSI_RATE = FSI_PAST + FSI_PAST_COUNT,
    FSI_AUX,
    FSI_TERMS
};

/* A scheme that needs a past starts with two steps of backward Euler and one of BDF2. An initial
 * value that breaks a constraint, or a load that jumps, is thus forgotten after one step, and the
 * error stays of second order. These steps have no error estimate. */
enum { FSI_STARTING_STEPS = 3 };

typedef struct {
    double times[FSI_PAST + FSI_PAST_COUNT]; /* the end of the step, and then the past ones */
    double smooth_steps;                     /* taken since the solution was last not smooth */
} fsi_step;

typedef struct {
    double time, fraction, a;
    double hat[FSI_TERMS];                  /* ŷ */
    double rate[FSI_TERMS], aux[FSI_TERMS]; /* the next ẏₙ and ṽₙ */
    double error[3]; /* the local error is error[0] τ²ÿ + error[1] τ³y‴ + error[2] τ⁴y⁗ */
} fsi_stage;

typedef struct fsi_scheme {
    const char *name;
    void (*build)(const struct fsi_scheme *scheme, const fsi_step *step, fsi_stage *stage);
    int order;
    double rho, theta;
} fsi_scheme;

fsi_scheme fsi_scheme_read(const fsi_case *settings);
fsi_stage fsi_scheme_stage(const fsi_scheme *scheme, const fsi_step *step);

/* The stage of a steady problem: no rate, and its loads at `time`. */
fsi_stage fsi_steady_stage(double time);

/* The weights of the local error, from divided differences. Returns false while there are too few
 * smooth steps for them. */
bool fsi_stage_error_weights(const fsi_stage *stage, const fsi_step *step, double *weights);

#endif
