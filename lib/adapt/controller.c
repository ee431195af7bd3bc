/* The elementary rule, step ∝ error^(−1/(order+1)), made steady in two ways. It sees a slowly
 * fading maximum of the error, so it does not follow each oscillation into rejections. And it holds
 * the step until a change is worth the new factorisations that it brings. */
#include "adapt/controller.h"

#include <math.h>

static const double SAFETY = 0.9;
static const double LEAST_RATIO = 0.2, MOST_RATIO = 2;
static const double WORTH_GROWING = 1.1, WORTH_SHRINKING = 0.95;
static const double FAILURE_RATIO = 0.5;

fsi_controller fsi_controller_load(const fsi_state *state, int order, double first_step)
{
    const bool started = fsi_state_int(state, "trial", 0) > 0;
    return (fsi_controller){
        .order = order,
        .wanted = started ? fsi_state_number(state, "adapt_wanted_step", first_step) : first_step,
        .demand = fsi_state_number(state, "adapt_demand", 0),
        .repeats = fsi_state_int(state, "adapt_repeats", 0)};
}

void fsi_controller_store(const fsi_controller *controller, fsi_state *state)
{
    fsi_state_set_number(state, "adapt_wanted_step", controller->wanted);
    fsi_state_set_number(state, "adapt_demand", controller->demand);
    fsi_state_set_int(state, "adapt_repeats", controller->repeats);
}

static double demand_of(const fsi_controller *controller, double step, double error)
{
    return pow(error, 1.0 / (controller->order + 1)) / step;
}

void fsi_controller_accept(fsi_controller *c, double step, double error, double limit)
{
    /* The maximum fades slowly while the error stays near it, and fast once it is far below. */
    const double demand = demand_of(c, step, error);
    c->demand = fmax(demand, c->demand * (demand > 0.6 * c->demand ? 0.98 : 0.7));
    const double best = fmin(c->demand > 0 ? SAFETY / c->demand : INFINITY, limit);
    if (best < WORTH_SHRINKING * c->wanted)
        c->wanted = best;
    else if (best > WORTH_GROWING * c->wanted && c->repeats == 0)
        c->wanted = fmax(c->wanted, fmin(best, MOST_RATIO * step));
    c->wanted = fmin(c->wanted, MOST_RATIO * step);
    c->repeats = 0;
}

void fsi_controller_reject(fsi_controller *c, double step, double error)
{
    /* A second rejection shows that the error does not fall at the scheme's order. */
    const double ratio = SAFETY / (step * demand_of(c, step, error));
    c->wanted = step * fmax(fmin(ratio, c->repeats++ > 0 ? FAILURE_RATIO : SAFETY), LEAST_RATIO);
    c->demand = SAFETY / c->wanted;
}

void fsi_controller_fail(fsi_controller *c, double step)
{
    c->wanted = FAILURE_RATIO * step;
    c->demand = SAFETY / c->wanted;
    c->repeats++;
}

void fsi_controller_restart(fsi_controller *c, double first_step)
{
    c->wanted = fmin(c->wanted, first_step);
    c->demand = 0;
}
