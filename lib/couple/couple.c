/* A trial has converged when each variable's residual is within the tolerance of what must be
 * resolved of that variable, and no field reports a larger update of its own. The fields may thus
 * make one Newton update a pass, which merges their loops with this one. */
#include "couple/couple.h"

#include "base/clock.h"
#include "base/vector.h"
#include "couple/accelerator.h"
#include "stream/child.h"
#include "stream/guard.h"
#include "time/gauge.h"
#include "time/series.h"
#include "time/timing.h"

#include <math.h>
#include <string.h>

enum { REMEMBERED_RESIDUALS = 6, MOST_RETREATS = 6 };

static const double ROUNDING = 1e-10; /* a field's updates may never fall below this */

typedef struct {
    const char *name, *scale_name;
    size_t first, size; /* its place among the unknowns */
    fsi_gauge *gauge;
} variable;

typedef struct {
    double end, converged;
    double first_residual, residuals[REMEMBERED_RESIDUALS]; /* relative; newest first */
} trial_record;

typedef struct {
    fsi_tool *tool;
    fsi_state *state;
    fsi_timing timing;
    int most_passes;
    fsi_child child;
    fsi_keeper keeper;
    fsi_cursor cursor;

    const char *names;
    int count;
    variable *variables;
    size_t size;
    double *iterate, *answer, *work;
    trial_record *trial;
    fsi_series past;
    fsi_accelerator accelerator;
} coupler;

static fsi_status find_variables(coupler *c)
{
    fsi_case *settings = &c->tool->settings;
    fsi_pool *pool = &c->keeper.pool;
    const char *given = fsi_case_text(settings, "coupling", "variables");
    const bool robin = strstr(fsi_case_text(settings, "coupling", "conditions"), "robin") != NULL;
    const char *usual = c->timing.steady ? "interface_displacement"
                        : robin          ? "interface_velocity, interface_force"
                                         : "interface_velocity";
    c->names = given[0] ? given : usual;
    const fsi_words names = fsi_split(pool, c->names, ',');
    c->variables = FSI_NEW(pool, variable, names.count);
    for (; c->count < names.count; c->count++) {
        const char *name = names.items[c->count];
        const fsi_variable *found = fsi_state_find(c->state, name);
        if (!found || found->type != FSI_DOUBLE)
            return fsi_case_fail(settings, "coupling", "variables",
                                 "the state has no real variable '%s' to iterate on", name);
        c->variables[c->count] =
            (variable){name, fsi_pool_format(pool, "scale_%s", name), c->size, found->count,
                       FSI_KEEP_STRUCT(&c->keeper, fsi_pool_format(pool, "gauge_%d", c->count),
                                       fsi_gauge, "largest size so far, and recent change")};
        c->size += found->count;
    }
    return FSI_OK;
}

static fsi_status create(coupler *c)
{
    fsi_keeper *keeper = &c->keeper;
    FSI_TRY(fsi_timing_read(&c->tool->settings, &c->timing));
    FSI_TRY(find_variables(c));
    c->most_passes = (int)fsi_case_number(&c->tool->settings, "coupling", "max-iterations");
    c->iterate = fsi_keep(keeper, "iterate", c->size, "the iterate that awaits an answer");
    c->answer = FSI_NEW(&keeper->pool, double, c->size);
    c->work = FSI_NEW(&keeper->pool, double, c->size);
    c->trial = FSI_KEEP_STRUCT(keeper, "trial", trial_record,
                               "end of the trial, whether it converged, and its residuals");
    fsi_series_init(keeper, "past", c->size, FSI_SERIES_DEPTH, &c->past);
    fsi_accelerator_init(keeper, &c->tool->settings, c->size, &c->accelerator);

    bool resumed = false;
    if (fsi_state_is(c->state, "coupling_variables", c->names)) /* else it is another problem */
        FSI_TRY(fsi_keeper_load(keeper, c->state, &resumed));
    fsi_state_set_text(c->state, "coupling_variables", c->names);
    FSI_TRY(fsi_cursor_load(c->state, "coupling", &c->cursor));
    const fsi_words command = c->tool->arguments.command;
    fsi_state_set_int(c->state, "watched", command.count > 0);
    fsi_state_set_number(c->state, "log_residual", 0);
    fsi_state_set_int(c->state, "log_columns", 0);
    if (command.count == 0)
        return FSI_OK;
    fsi_tool_retime(c->tool, &c->timing);
    return fsi_child_start(&c->child, command);
}

static fsi_status read_variables(const coupler *c, double *values)
{
    for (const variable *v = c->variables; v < c->variables + c->count; v++) {
        const double *given = NULL;
        FSI_TRY(fsi_state_doubles(c->state, v->name, v->size, &given));
        if (!isfinite(fsi_dot(v->size, given, given)))
            return fsi_fail(FSI_FAILED, "%s is not finite", v->name);
        fsi_copy(values + v->first, given, v->size);
    }
    return FSI_OK;
}

static void write_iterate(const coupler *c)
{
    for (const variable *v = c->variables; v < c->variables + c->count; v++)
        fsi_state_set(c->state, v->name, FSI_DOUBLE, fsi_state_find(c->state, v->name)->shape,
                      c->iterate + v->first);
}

static double change_of(const coupler *c, const variable *v, const double *values)
{
    fsi_blend(v->size, 1, values + v->first, -1, fsi_series_newest(&c->past) + v->first, c->work);
    return fsi_rms(v->size, c->work);
}

static void catch_up(coupler *c, const fsi_request *request)
{
    const double *accepted = c->accelerator.answer;
    if (request->step > c->cursor.step && c->trial->converged != 0) {
        for (const variable *v = c->variables; v < c->variables + c->count; v++)
            fsi_gauge_record(v->gauge, fsi_rms(v->size, accepted + v->first),
                             change_of(c, v, accepted));
        fsi_series_push(&c->past, c->trial->end, accepted, c->size);
    }
    c->cursor.step = request->step;
}

/* The first iterate extrapolates the accepted steps. Before there are any, it is what the state
 * holds, times `share`. */
static fsi_status begin_trial(coupler *c, const fsi_request *request, double share)
{
    fsi_accelerator_begin(&c->accelerator, c->trial->converged != 0 ||
                                               c->trial->residuals[0] < c->trial->first_residual);
    const bool retried = c->cursor.trial >= 0 && c->trial->converged == 0;
    *c->trial = (trial_record){.end = request->end};
    c->cursor = (fsi_cursor){.step = request->step, .trial = request->trial};
    if (c->timing.steady || request->step - request->origin < 2)
        fsi_series_restart(&c->past);
    fsi_series_predict(&c->past, request->end, c->iterate);
    if (fsi_series_count(&c->past) == 0 && !retried) {
        FSI_TRY(read_variables(c, c->iterate));
        fsi_blend(c->size, share, c->iterate, 0, c->iterate, c->iterate);
    }
    write_iterate(c);
    return FSI_OK;
}

/* The largest relative residual. Also weights the variables, so that each counts alike. */
static double measure(coupler *c)
{
    double largest = 0;
    for (const variable *v = c->variables; v < c->variables + c->count; v++) {
        const double least = fmax(fsi_state_number(c->state, v->scale_name, 0), 1e-100);
        const double resolution = fsi_gauge_resolution(
            v->gauge, fsi_rms(v->size, c->answer + v->first),
            c->timing.follows_step ? INFINITY : change_of(c, v, c->answer), least);
        largest = fmax(largest, fsi_rms(v->size, c->accelerator.residual + v->first) / resolution);
        for (size_t i = v->first; i < v->first + v->size; i++)
            c->accelerator.weights[i] = 1 / (resolution * sqrt((double)v->size));
    }
    return largest;
}

static double tolerance_of(const coupler *c)
{
    return c->timing.solve_tolerance * fsi_request_read(c->state).tightening;
}

static fsi_status give_up(coupler *c)
{
    fsi_text history = {0};
    for (int k = REMEMBERED_RESIDUALS - 1; k >= 0; k--)
        if (k < c->cursor.passes)
            fsi_text_add(&history, " %.2g", c->trial->residuals[k]);
    c->tool->reason = "coupling";
    const char *field = NULL;
    const double update = fsi_largest_report(c->state, "update_", &field);
    if (update > tolerance_of(c))
        fsi_text_add(&history, ", the last update of the %s is %.2g", field, update);
    fsi_set_message(
        "no convergence in %d passes: the relative residual went from %.2g to%s, and "
        "the tolerance is %.2g. %s",
        c->cursor.passes, c->trial->first_residual, fsi_text_string(&history), tolerance_of(c),
        c->trial->residuals[0] < c->trial->first_residual
            ? "It is falling; raise coupling.max-iterations or coupling.tolerance"
            : "A large added mass may be the cause; try coupling.conditions = robin-robin");
    fsi_text_free(&history);
    return FSI_FAILED;
}

static void ask_again(coupler *c)
{
    write_iterate(c);
    fsi_state_set_int(c->state, "pass", fsi_state_int(c->state, "pass", 0) + 1);
}

/* Judges the answer in the state, and unless it has converged puts the next iterate there. */
static fsi_status update(coupler *c)
{
    const double started = fsi_clock(), tolerance = tolerance_of(c);
    trial_record *trial = c->trial;
    FSI_TRY(read_variables(c, c->answer));
    fsi_accelerator_observe(&c->accelerator, c->iterate, c->answer);
    fsi_copy(trial->residuals + 1, trial->residuals, REMEMBERED_RESIDUALS - 1);
    trial->residuals[0] = measure(c);
    if (c->cursor.passes++ == 0)
        trial->first_residual = trial->residuals[0];

    trial->converged = trial->residuals[0] <= tolerance &&
                       fsi_largest_report(c->state, "update_", NULL) <= fmax(tolerance, ROUNDING);
    if (trial->converged != 0)
        return FSI_OK;
    if (c->cursor.passes >= c->most_passes)
        return give_up(c);
    fsi_accelerator_update(&c->accelerator, c->iterate);
    ask_again(c);
    fsi_profile_add("update", started);
    return FSI_OK;
}

static bool has_failed(const coupler *c)
{
    return fsi_failure_status(c->state) != FSI_OK;
}

/* An iterate that the command cannot solve for is drawn back towards the last one that it could.
 */
static void retreat(coupler *c)
{
    fsi_blend(c->size, 1, c->accelerator.answer, -1, c->accelerator.residual, c->work);
    fsi_blend(c->size, 0.25, c->iterate, 0.75, c->work, c->iterate);
    fsi_failure_clear(c->state);
    ask_again(c);
}

static fsi_status converge(coupler *c, const fsi_request *request)
{
    FSI_TRY(begin_trial(c, request, 1));
    for (int retreats = 0; c->trial->converged == 0;) {
        FSI_TRY(fsi_child_exchange(&c->child, c->state));
        const fsi_status status = fsi_failure_status(c->state);
        if (status == FSI_OK)
            FSI_TRY(update(c));
        else if (status == FSI_FAILED && c->cursor.passes > 0 && retreats++ < MOST_RETREATS)
            retreat(c);
        else
            break;
    }
    return FSI_OK;
}

/* Without a command we do not know what the first pass of a trial was given, so it only serves to
 * start the iteration. */
static fsi_status update_once(coupler *c, const fsi_request *request)
{
    if (request->trial == c->cursor.trial)
        return update(c);
    FSI_TRY(begin_trial(c, request, c->accelerator.relaxation));
    ask_again(c);
    return FSI_OK;
}

static fsi_status solve(coupler *c, const fsi_request *request)
{
    const fsi_status status = c->child.count > 0 ? converge(c, request) : update_once(c, request);
    fsi_state_set_int(c->state, "coupling_converged", c->trial->converged != 0);
    fsi_state_set_number(c->state, "log_residual", c->trial->residuals[0]);
    fsi_state_set_int(c->state, "log_columns", fsi_accelerator_columns(&c->accelerator));
    return status;
}

/* Has the command publish all that it holds, the trial included. */
static fsi_status collect(coupler *c, fsi_action action)
{
    fsi_request_set_action(c->state, FSI_CHECKPOINT);
    const fsi_status status = fsi_child_exchange(&c->child, c->state);
    fsi_request_set_action(c->state, action);
    return status;
}

static fsi_status answer(fsi_tool *tool, void *context, bool complete)
{
    coupler *c = context;
    const fsi_request request = fsi_request_read(c->state);
    fsi_status status = FSI_OK;
    catch_up(c, &request);
    if (request.action == FSI_SOLVE && !has_failed(c))
        status = solve(c, &request);

    if (tool->arguments.command.count > 0 && status != FSI_IO && status != FSI_BAD_INPUT) {
        if (request.action != FSI_SOLVE)
            FSI_TRY(fsi_child_exchange(&c->child, c->state));
        else if (complete && status == FSI_OK)
            FSI_TRY(collect(c, request.action));
    }
    if (complete || request.action == FSI_CHECKPOINT) {
        fsi_keeper_store(&c->keeper, c->state);
        fsi_cursor_store(&c->cursor, "coupling", c->state);
    }
    return status;
}

fsi_status fsi_couple(fsi_tool *tool)
{
    coupler c = {.tool = tool, .state = &tool->state, .keeper.prefix = "coupling"};
    fsi_status status = create(&c);
    if (status == FSI_OK)
        status = fsi_tool_serve(tool, answer, &c);
    fsi_child_stop(&c.child);
    fsi_keeper_free(&c.keeper);

    /* A failure of the command is ours too, where no combinator will deal with it. */
    if (status == FSI_OK && tool->arguments.command.count > 0 && !fsi_guard_is_nested())
        return fsi_failure_status(c.state);
    return status;
}
