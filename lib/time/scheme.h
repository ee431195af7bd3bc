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
 * the last rate ẏₙ, the auxiliary rate ṽₙ of the α schemes, and the rate before the last. */
enum {
    FSI_END,
    FSI_PAST,
    FSI_PAST_COUNT = 4,
    FSI_RATE = FSI_PAST + FSI_PAST_COUNT,
    FSI_AUX,
    FSI_OLD_RATE,
    FSI_TERMS
};

/* Every scheme starts with two steps of backward Euler, and one that needs a past goes on with one
 * of BDF2. An initial value that breaks a constraint, or a load that jumps, is thus forgotten after
 * one step, and the error stays of second order. Where there is no constraint to break, the
 * midpoint rule takes the place of backward Euler, and no energy is lost. */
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

typedef enum { FSI_ONE_LEG, FSI_BDF, FSI_ALPHA, FSI_END_ALPHA, FSI_NEWMARK } fsi_family;

typedef struct {
    const char *name;
    fsi_family family;
    int order;
    double theta, theta_slope;
    double alpha_m, alpha_f, gamma, beta; /* the α weigh the end of the step */
    bool gentle_start;                    /* with the midpoint rule; for the caller to set */
} fsi_scheme;

/* The scheme of "fluid" or "solid". A setting that it has no use for is an error. */
fsi_status fsi_scheme_read(fsi_case *settings, const char *field, fsi_scheme *scheme);

fsi_stage fsi_scheme_stage(const fsi_scheme *scheme, const fsi_step *step);

/* The stage of a displacement whose rate is a velocity with the stage above. ŷ also gets the
 * weights `from_velocity` on the velocity's history; they are zero except in the Newmark family. */
fsi_stage fsi_scheme_position_stage(const fsi_scheme *scheme, const fsi_step *step,
                                    double *from_velocity);

/* The weights of ṽₙ as this step sees it. */
void fsi_scheme_old_aux(const fsi_step *step, double *weights);

/* The stage of a steady problem: no rate, and its loads at `time`. */
fsi_stage fsi_steady_stage(double time);

double fsi_step_length(const fsi_step *step, int age);

#endif
