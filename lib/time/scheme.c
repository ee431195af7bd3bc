#include "time/scheme.h"

#include "time/polynomial.h"

#include <math.h>
#include <string.h>

double fsi_step_length(const fsi_step *step, int age)
{
    return step->times[age] - step->times[age + 1];
}

/* Sets a and ŷ from ẏ*, given as weights on the history. */
static void set_stage_rate(const double *rate, fsi_stage *stage)
{
    stage->a = rate[FSI_END] / stage->fraction;
    for (int k = FSI_PAST; k < FSI_TERMS; k++)
        stage->hat[k] = -rate[k] / stage->a;
    stage->hat[FSI_PAST] += 1 - stage->fraction;
}

static fsi_stage backward_differences(int order, const fsi_step *step)
{
    fsi_stage stage = {.fraction = 1};
    fsi_slope_weights(order + 1, step->times, stage.rate);
    memcpy(stage.aux, stage.rate, sizeof stage.aux);
    set_stage_rate(stage.rate, &stage);
    stage.error[order - 1] = 1.0 / (order + 1);
    return stage;
}

/* The one-leg θ method: backward Euler to tₙ + θτ, then extrapolation. For θ = ½ the error is
 * τ³y‴/24 where a load drives y, and twice that where y evolves freely; we take the geometric mean.
 */
static fsi_stage one_leg(double theta, const fsi_step *step)
{
    fsi_stage stage = backward_differences(1, step);
    stage.fraction = theta;
    set_stage_rate(stage.rate, &stage);
    stage.error[0] = theta - 0.5;
    stage.error[1] = M_SQRT2 / 24;
    return stage;
}

/* ṽ lags ẏ by (αm − αf) τ, so for second order ṽₙ − ẏₙ must be rescaled when the step changes. */
void fsi_scheme_old_aux(const fsi_step *step, double *weights)
{
    fsi_zero(weights, FSI_TERMS);
    weights[FSI_AUX] = fsi_step_length(step, 0) / fsi_step_length(step, 1);
    weights[FSI_RATE] = 1 - weights[FSI_AUX];
}

/* Generalized-α (Shayegan, §2.1.3 and §2.1.5):
 *
 *     y = yₙ + τ ((1 − γ) ṽₙ + γ ṽ),    (1 − αm) ṽₙ + αm ṽ = (1 − αf) ẏₙ + αf ẏ.
 *
 * The classic form puts the stage at tₙ + αf τ, where the rate is the left side. The others keep
 * equilibrium at the end of the step, where it is ẏ. */
static fsi_stage generalized_alpha(const fsi_scheme *scheme, const fsi_step *step)
{
    const double am = scheme->alpha_m, af = scheme->alpha_f, gamma = scheme->gamma;
    const double tau = fsi_step_length(step, 0);
    const double slope[FSI_TERMS] = {[FSI_END] = 1 / tau, [FSI_PAST] = -1 / tau};
    double old_aux[FSI_TERMS], weighted[FSI_TERMS];
    fsi_scheme_old_aux(step, old_aux);

    fsi_stage stage = {.fraction = scheme->family == FSI_ALPHA ? af : 1};
    for (int k = 0; k < FSI_TERMS; k++) {
        stage.aux[k] = (slope[k] - (1 - gamma) * old_aux[k]) / gamma;
        weighted[k] = (1 - am) * old_aux[k] + am * stage.aux[k];
        stage.rate[k] = (weighted[k] - (1 - af) * (k == FSI_RATE)) / af;
    }
    set_stage_rate(scheme->family == FSI_ALPHA ? weighted : stage.rate, &stage);
    const double lost_order = gamma - (0.5 + am - af);
    stage.error[0] = fabs(lost_order) > 1e-12 ? lost_order : 0;
    stage.error[1] = 1.0 / 12 + (am - af) * (af - 0.5);
    return stage;
}

/* The step of BDF2 that hands an α scheme its rates: ṽ must lag ẏ from the first. */
static fsi_stage last_starting_step(const fsi_scheme *scheme, const fsi_step *step)
{
    fsi_stage stage = backward_differences(2, step);
    double curvature[3];
    fsi_highest_derivative_weights(3, step->times, curvature);
    for (int k = 0; k < 3; k++)
        stage.aux[k] -=
            (scheme->alpha_m - scheme->alpha_f) * fsi_step_length(step, 0) * curvature[k];
    return stage;
}

static bool is_starting(const fsi_step *step)
{
    return step->smooth_steps < FSI_STARTING_STEPS;
}

static fsi_stage choose_stage(const fsi_scheme *scheme, const fsi_step *step)
{
    const bool first = step->smooth_steps < 2;
    if (scheme->family == FSI_ONE_LEG && (!first || scheme->gentle_start))
        return one_leg(fmin(scheme->theta + scheme->theta_slope * fsi_step_length(step, 0), 1),
                       step);
    if (scheme->family == FSI_BDF && (scheme->order == 1 || !is_starting(step)))
        return backward_differences(scheme->order, step);
    if (first)
        return scheme->gentle_start ? one_leg(0.5, step) : backward_differences(1, step);
    return is_starting(step) ? last_starting_step(scheme, step) : generalized_alpha(scheme, step);
}

fsi_stage fsi_scheme_stage(const fsi_scheme *scheme, const fsi_step *step)
{
    fsi_stage stage = choose_stage(scheme, step);
    stage.time = step->times[FSI_END] - (1 - stage.fraction) * fsi_step_length(step, 0);
    return stage;
}

/* Newmark's d = dₙ + τ vₙ + τ² ((½ − β) ṽₙ + β ṽ), with ṽ taken from the velocity's own update. */
fsi_stage fsi_scheme_position_stage(const fsi_scheme *scheme, const fsi_step *step,
                                    double *from_velocity)
{
    fsi_zero(from_velocity, FSI_TERMS);
    if (scheme->family != FSI_NEWMARK || is_starting(step))
        return fsi_scheme_stage(scheme, step);

    const double tau = fsi_step_length(step, 0), share = scheme->beta / scheme->gamma;
    fsi_scheme_old_aux(step, from_velocity);
    for (int k = 0; k < FSI_TERMS; k++)
        from_velocity[k] *= tau * tau * (0.5 - share);
    from_velocity[FSI_PAST] = tau * (1 - share);

    /* The velocity's error turns into displacement, so the larger of the two constants counts. */
    fsi_stage stage = {.time = step->times[FSI_END], .fraction = 1, .a = 1 / (share * tau)};
    const fsi_stage velocity = generalized_alpha(scheme, step);
    const double own = scheme->beta - (scheme->alpha_m - scheme->alpha_f) / 2 - 1.0 / 6;
    stage.hat[FSI_PAST] = 1;
    stage.error[0] = velocity.error[0];
    stage.error[1] = fmax(fabs(own), velocity.error[1]);
    return stage;
}

fsi_stage fsi_steady_stage(double time)
{
    return (fsi_stage){.time = time, .fraction = 1};
}
