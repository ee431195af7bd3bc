#include "time/scheme.h"

#include "time/polynomial.h"

#include <math.h>
#include <string.h>

static double length(const fsi_step *step)
{
    return step->times[FSI_END] - step->times[FSI_PAST];
}

/* Completes a stage from its rate, as weights on the history with y* at FSI_END. */
static void set_stage_rate(const double *rate, fsi_stage *stage)
{
    stage->a = rate[FSI_END];
    for (int k = FSI_PAST; k < FSI_TERMS; k++)
        stage->hat[k] = -rate[k] / stage->a;
}

static void backward_differences(int order, const fsi_step *step, fsi_stage *stage)
{
    fsi_slope_weights(order + 1, step->times, stage->rate);
    memcpy(stage->aux, stage->rate, sizeof stage->aux);
    set_stage_rate(stage->rate, stage);
    stage->error[order - 1] = 1.0 / (order + 1);
}

/* The one-leg θ method: backward Euler to tₙ + θτ, then extrapolation. */
static void one_leg(const fsi_scheme *scheme, const fsi_step *step, fsi_stage *stage)
{
    const double tau = length(step), theta = scheme->theta;
    stage->fraction = theta;
    stage->a = 1 / (theta * tau);
    stage->hat[FSI_PAST] = 1;
    stage->rate[FSI_END] = stage->aux[FSI_END] = 1 / tau;
    stage->rate[FSI_PAST] = stage->aux[FSI_PAST] = -1 / tau;
    stage->error[0] = theta - 0.5;
    stage->error[1] = 1.0 / 12;
}

/* Generalized-α with equilibrium at the end of the step (Shayegan, §2.1.5):
 *
 *     y = yₙ + τ ((1 − γ) ṽₙ + γ ṽ),    (1 − αm) ṽₙ + αm ṽ = (1 − αf) ẏₙ + αf ẏ.
 *
 * ṽ lags ẏ by (αm − αf) τ, so for second order ṽₙ − ẏₙ is rescaled when the step changes. */
static void end_of_step_alpha(const fsi_scheme *scheme, const fsi_step *step, fsi_stage *stage)
{
    if (step->smooth_steps < FSI_STARTING_STEPS) {
        backward_differences(step->smooth_steps < 2 ? 1 : 2, step, stage);
        return;
    }
    const double af = 1 / (1 + scheme->rho), am = (3 - scheme->rho) * af / 2;
    const double gamma = 0.5 + am - af, tau = length(step);
    const double ratio = tau / (step->times[FSI_PAST] - step->times[FSI_PAST + 1]);
    const double old_aux[FSI_TERMS] = {[FSI_RATE] = 1 - ratio, [FSI_AUX] = ratio};
    const double slope[FSI_TERMS] = {[FSI_END] = 1 / tau, [FSI_PAST] = -1 / tau};
    for (int k = 0; k < FSI_TERMS; k++) {
        stage->aux[k] = (slope[k] - (1 - gamma) * old_aux[k]) / gamma;
        stage->rate[k] =
            ((1 - am) * old_aux[k] + am * stage->aux[k] - (1 - af) * (k == FSI_RATE)) / af;
    }
    set_stage_rate(stage->rate, stage);
    stage->error[1] = 1.0 / 12 + (am - af) * (am - af);
}

static const fsi_scheme schemes[] = {
    {.name = "eg-alpha", .build = end_of_step_alpha, .order = 2},
    {.name = "theta", .build = one_leg, .order = 2},
};

fsi_scheme fsi_scheme_read(const fsi_case *settings)
{
    fsi_scheme scheme = schemes[0];
    for (int i = 0; i < FSI_COUNT(schemes); i++)
        if (fsi_case_is(settings, "time", "scheme", schemes[i].name))
            scheme = schemes[i];
    scheme.rho = fsi_case_number(settings, "time", "rho-infinity");
    scheme.theta = fsi_case_number(settings, "time", "theta");
    if (scheme.build == one_leg && scheme.theta > 0.55)
        scheme.order = 1;
    return scheme;
}

fsi_stage fsi_scheme_stage(const fsi_scheme *scheme, const fsi_step *step)
{
    fsi_stage stage = {.fraction = 1};
    scheme->build(scheme, step, &stage);
    stage.time = step->times[FSI_END] - (1 - stage.fraction) * length(step);
    return stage;
}

fsi_stage fsi_steady_stage(double time)
{
    return (fsi_stage){.time = time, .fraction = 1};
}

bool fsi_stage_error_weights(const fsi_stage *stage, const fsi_step *step, double *weights)
{
    fsi_zero(weights, FSI_TERMS);
    if (step->smooth_steps < FSI_STARTING_STEPS)
        return false;
    for (int power = 2; power <= 4; power++) {
        if (stage->error[power - 2] == 0)
            continue;
        double derivative[FSI_TERMS];
        fsi_highest_derivative_weights(power + 1, step->times, derivative);
        for (int k = 0; k <= power; k++)
            weights[k] += stage->error[power - 2] * pow(length(step), power) * derivative[k];
    }
    return true;
}
