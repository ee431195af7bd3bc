#include "adapt/controller.h"

#include "time/scheme.h"

#include <math.h>

static const double WORTH_GROWING = 1.1, WORTH_SHRINKING = 0.95;

/* The ratio of a step to the one that would just meet the tolerance. */
static double excess(const fsi_controller *c, double error)
{
    return pow(fmax(error, 1e-30), 1.0 / (c->order + 1));
}

static double elementary(fsi_controller *c, double step, double error)
{
    return step * fmin(c->safety / excess(c, error), c->max_ratio);
}

/* Mayr et al. (9): a step that grows is averaged with the last ones. */
static double averaging(fsi_controller *c, double step, double error)
{
    const double best = elementary(c, step, error), *w = c->averaging;
    return best <= step
               ? best
               : w[0] * best + w[1] * step + w[2] * (c->last_step > 0 ? c->last_step : step);
}

/* Gustafsson's proportional–integral law, with the gains 0.3 and 0.4. */
static double proportional_integral(fsi_controller *c, double step, double error)
{
    if (!(c->last_error > 0 && error > 0))
        return elementary(c, step, error);
    return step * pow(c->safety / excess(c, error), 0.3) *
           pow(excess(c, c->last_error) / excess(c, error), 0.4);
}

/* The elementary law, made steady in two ways. It sees a fading maximum of the error, so it does
 * not follow each oscillation into rejections. And it holds the step until a change is worth the
 * new factorisations that it brings. The maximum fades fast only once two errors in a row are far
 * below it: a single small one may be an oscillation's passage through zero. */
static double holding(fsi_controller *c, double step, double error)
{
    const double demand = excess(c, error) / step;
    const double before = c->last_step > 0 ? excess(c, c->last_error) / c->last_step : 0;
    c->demand = fmax(demand, c->demand * (fmax(demand, before) > 0.6 * c->demand ? 0.98 : 0.7));
    const double best = c->safety / c->demand;
    return best < WORTH_SHRINKING * c->wanted || best > WORTH_GROWING * c->wanted ? best
                                                                                  : c->wanted;
}

static fsi_status read_order(fsi_case *settings, fsi_controller *c)
{
    static const char *const fields[] = {"fluid", "solid"};
    const bool any = fsi_case_find(settings, "fluid", "") || fsi_case_find(settings, "solid", "");
    c->order = 3;
    for (int k = 0; k < FSI_COUNT(fields); k++) {
        fsi_scheme scheme;
        if (any && !fsi_case_find(settings, fields[k], ""))
            continue;
        FSI_TRY(fsi_scheme_read(settings, fields[k], &scheme));
        c->order = scheme.order < c->order ? scheme.order : c->order;
        c->highest_order = scheme.order > c->highest_order ? scheme.order : c->highest_order;
    }
    c->max_ratio =
        fsi_case_number_or(settings, "time", "max-ratio", c->highest_order > 2 ? 1.4 : 2);
    return FSI_OK;
}

static fsi_status read_averaging(fsi_case *settings, double *weights)
{
    const fsi_words given =
        fsi_split_list(&settings->pool, fsi_case_text(settings, "time", "averaging"));
    double sum = 0;
    for (int k = 0; k < given.count; k++) {
        FSI_TRY(fsi_at(fsi_case_evaluate(settings, given.items[k], &weights[k]),
                       fsi_case_place(settings, "time", "averaging")));
        sum += weights[k] >= 0 ? weights[k] : NAN;
    }
    if (!(fabs(sum - 1) < 1e-9 && weights[0] > 0))
        return fsi_case_fail(
            settings, "time", "averaging",
            "the weights must add up to 1, with none negative and the first above 0");
    return FSI_OK;
}

fsi_status fsi_controller_load(fsi_case *settings, const fsi_state *state, double first_step,
                               fsi_controller *c)
{
    static const struct {
        const char *name;
        double (*law)(fsi_controller *, double, double);
    } laws[] = {{"holding", holding},
                {"elementary", elementary},
                {"averaging", averaging},
                {"pi", proportional_integral}};
    *c = (fsi_controller){.safety = fsi_case_number(settings, "time", "safety"),
                          .min_ratio = fsi_case_number(settings, "time", "min-ratio"),
                          .failure_ratio = fsi_case_number(settings, "time", "failure-ratio"),
                          .max_repeats = (int)fsi_case_number(settings, "time", "max-repeats"),
                          .wanted = fsi_state_number(state, "adapt_wanted_step", first_step),
                          .demand = fsi_state_number(state, "adapt_demand", 0),
                          .last_step = fsi_state_number(state, "adapt_last_step", 0),
                          .last_error = fsi_state_number(state, "adapt_last_error", 0),
                          .repeats = fsi_state_int(state, "adapt_repeats", 0)};
    for (int k = 0; k < FSI_COUNT(laws); k++)
        if (fsi_case_is(settings, "time", "controller", laws[k].name))
            c->law = laws[k].law;
    FSI_TRY(read_order(settings, c));
    return read_averaging(settings, c->averaging);
}

void fsi_controller_store(const fsi_controller *c, fsi_state *state)
{
    fsi_state_set_number(state, "adapt_wanted_step", c->wanted);
    fsi_state_set_number(state, "adapt_demand", c->demand);
    fsi_state_set_number(state, "adapt_last_step", c->last_step);
    fsi_state_set_number(state, "adapt_last_error", c->last_error);
    fsi_state_set_int(state, "adapt_repeats", c->repeats);
}

/* A limit moves a little with every step, so it too is followed only when that is worth it. No step
 * grows right after a rejection. */
void fsi_controller_accept(fsi_controller *c, double step, double error, double limit)
{
    const bool near_limit = limit > WORTH_SHRINKING * step && limit < WORTH_GROWING * step;
    const double best = fmin(c->law(c, step, error), near_limit ? step : limit);
    c->wanted = fmin(fmax(best, c->min_ratio * step), (c->repeats > 0 ? 1 : c->max_ratio) * step);
    c->last_step = step;
    c->last_error = error;
    c->repeats = 0;
}

/* A second rejection shows that the error does not fall at the scheme's order. */
void fsi_controller_reject(fsi_controller *c, double step, double error)
{
    const double most = c->repeats++ > 0 ? c->failure_ratio : c->safety;
    c->wanted = step * fmax(fmin(c->safety / excess(c, error), most), c->min_ratio);
    c->demand = c->safety / c->wanted;
}

void fsi_controller_fail(fsi_controller *c, double step)
{
    c->wanted = c->failure_ratio * step;
    c->demand = c->safety / c->wanted;
    c->repeats++;
}

void fsi_controller_restart(fsi_controller *c, double first_step)
{
    c->wanted = fmin(c->wanted, first_step);
    c->demand = c->last_step = c->last_error = 0;
}
