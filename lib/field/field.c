#include "field/field.h"

#include "base/clock.h"

#include <math.h>

#include <stdlib.h>

/* A step may pass over this much of a load's range, as a deviation from a straight line. */
static const double MOST_STRAYING = 0.05;

static void set_stage(fsi_field *field)
{
    const fsi_timing *timing = &field->model.timing;
    const double end = field->step->times[FSI_END];
    field->stage = timing->steady ? fsi_steady_stage(end)
                                  : fsi_scheme_stage(&field->body->scheme, field->step);
    field->load = timing->steady ? end / timing->end : 1;
    field->share = 1;
    field->stage_time = field->end_time = timing->steady_time;
    if (!timing->steady) {
        field->stage_time = fsi_loads_time(&field->model.loads, field->stage.time);
        field->end_time = fsi_loads_time(&field->model.loads, end);
    }
}

static bool is_balanced(const fsi_field *field)
{
    return field->physics->content && !field->model.timing.steady && field->model.balanced;
}

fsi_status fsi_field_create(fsi_tool *tool, const fsi_physics *physics, fsi_field **created)
{
    fsi_field *field = fsi_alloc(1, physics->size);
    *created = field;
    field->physics = physics;
    field->tool = tool;
    field->state = &tool->state;
    field->keeper.prefix = physics->name;
    FSI_TRY(fsi_model_load(&field->model, &tool->settings, field->state));
    FSI_TRY(fsi_cursor_load(field->state, physics->name, &field->cursor));
    fsi_model_declare(&field->model, field->state);

    field->step = FSI_KEEP_STRUCT(&field->keeper, "step", fsi_step,
                                  "end of the trial, past times, and smooth steps so far");
    FSI_TRY(physics->create(field));

    if (is_balanced(field))
        fsi_balance_blank(&field->balance, field->state);

    bool resumed = false;
    FSI_TRY(fsi_keeper_load(&field->keeper, field->state, &resumed));
    if (!resumed) {
        field->step->times[FSI_PAST] = fsi_request_read(field->state).start;
        return physics->start(field);
    }
    if (field->cursor.passes > 0)
        set_stage(field);
    return field->newton.point ? fsi_newton_restore(&field->newton) : FSI_OK;
}

void fsi_field_destroy(fsi_field *field)
{
    if (!field)
        return;
    fsi_newton_free(&field->newton);
    fsi_keeper_free(&field->keeper);
    fsi_model_free(&field->model);
    free(field);
}

/* A file that comes back with the request that we answered: take one more step. */
static void advance_unjudged(fsi_field *field)
{
    const fsi_request *r = &field->request;
    const fsi_cursor *cursor = &field->cursor;
    if (!field->tool->input.is_file || field->model.timing.steady || r->action != FSI_SOLVE ||
        cursor->passes == 0 || cursor->trial != r->trial || cursor->pass != r->pass ||
        fsi_failure_status(field->state) != FSI_OK)
        return;
    fsi_state_set_int(field->state, "step", r->step + 1);
    fsi_state_set_int(field->state, "trial", r->trial + 1);
    fsi_state_set_number(field->state, "step_start", r->end);
    fsi_state_set_number(field->state, "step_end", r->end + (r->end - r->start));
    field->request = fsi_request_read(field->state);
}

static fsi_status prepare(fsi_field *field)
{
    if (!field->prepared)
        FSI_TRY(field->physics->prepare(field));
    field->prepared = true;
    return FSI_OK;
}

/* This costs about a pass, so it waits until a trial is accepted or its state is wanted. */
static void close_balance(fsi_field *field)
{
    struct fsi_balance_record *record = field->balance.record;
    if (!is_balanced(field) || record->open == 0 || field->cursor.passes == 0)
        return;
    const double started = fsi_clock();
    if (record->started == 0)
        record->before = field->physics->content(field, FSI_PAST);
    record->after = field->physics->content(field, FSI_END);
    record->rates = field->physics->rates(field);
    record->open = 0;
    fsi_balance_log(&field->balance, &field->stage, field->step, field->state);
    fsi_profile_add("balance", started);
}

/* Accepts or drops the trial in hand, if the request has moved on from it. */
static fsi_status catch_up(fsi_field *field)
{
    const fsi_request *request = &field->request;
    fsi_cursor *cursor = &field->cursor;
    double *times = field->step->times;
    if (cursor->passes > 0 && request->step > cursor->step) {
        FSI_TRY(prepare(field));
        close_balance(field);
        if (is_balanced(field))
            fsi_balance_accept(&field->balance, &field->stage);
        FSI_TRY(field->physics->accept(field));
        fsi_copy(times + FSI_PAST, times, FSI_PAST_COUNT);
        cursor->passes = 0;
    } else if (cursor->passes > 0 && request->trial != cursor->trial) {
        field->physics->drop(field);
        cursor->passes = 0;
    }
    cursor->step = request->step;
    if (!fsi_same_time(times[FSI_PAST], request->start))
        return fsi_fail(
            FSI_BAD_INPUT,
            "the step starts at t = %.9g, but the %s is at t = %.9g; was this tool left "
            "out of an earlier step?",
            request->start, field->physics->name, times[FSI_PAST]);
    return FSI_OK;
}

static fsi_status begin_trial(fsi_field *field)
{
    const fsi_request *request = &field->request;
    fsi_tool_retime(field->tool, &field->model.timing);
    field->request.end = fsi_request_read(field->state).end;
    if (!(request->end > request->start))
        return fsi_fail(FSI_BAD_INPUT,
                        "the run has ended at t = %.9g, so the state requests no step; go on with "
                        "lte-adapt --set time.end=...",
                        request->start);
    field->step->times[FSI_END] = request->end;
    field->step->smooth_steps = request->step - request->origin;
    field->cursor.trial = request->trial;
    field->prepared = false;
    field->linearisation = 0;
    set_stage(field);
    FSI_TRY(prepare(field));
    field->physics->predict(field);
    if (field->newton.point)
        fsi_newton_begin(&field->newton, field->stage.a);

    if (is_balanced(field))
        fsi_balance_blank(&field->balance, field->state);
    const double straying = fsi_loads_straying(&field->model.loads, request->start, request->end);
    fsi_state_set_number(field->state, "error_load", straying / MOST_STRAYING);
    return FSI_OK;
}

static fsi_status solve(fsi_field *field)
{
    FSI_TRY(field->cursor.passes == 0 ? begin_trial(field) : prepare(field));
    field->cursor.passes++;
    field->cursor.pass = field->request.pass;
    const fsi_status status = field->physics->solve(field);
    if (is_balanced(field))
        field->balance.record->open = status == FSI_OK;
    return status;
}

fsi_status fsi_field_answer(fsi_field *field, bool complete)
{
    field->request = fsi_request_read(field->state);
    if (field->tool->input.is_file) { /* no loop is around us, whatever the state recalls */
        field->request.watched = false;
        field->request.linearisation = 0;
    }
    advance_unjudged(field);
    const fsi_action action = field->request.action;
    fsi_status status = catch_up(field);
    if (status == FSI_OK && action == FSI_SOLVE && fsi_failure_status(field->state) == FSI_OK)
        status = solve(field);

    if (complete || action == FSI_CHECKPOINT)
        close_balance(field);
    if (complete || action == FSI_SNAPSHOT || action == FSI_CHECKPOINT) {
        field->physics->publish(field);
        fsi_state_set_number(field->state, "time",
                             field->step->times[field->cursor.passes > 0 ? FSI_END : FSI_PAST]);
    }
    if (complete || action == FSI_CHECKPOINT) {
        fsi_keeper_store(&field->keeper, field->state);
        fsi_cursor_store(&field->cursor, field->physics->name, field->state);
    }
    return status;
}

static fsi_status answer(fsi_tool *tool, void *field, bool complete)
{
    (void)tool;
    return fsi_field_answer(field, complete);
}

fsi_status fsi_field_serve(fsi_tool *tool, const fsi_physics *physics)
{
    fsi_field *field = NULL;
    fsi_status status = fsi_field_create(tool, physics, &field);
    if (status == FSI_OK)
        status = fsi_tool_serve(tool, answer, field);
    fsi_field_destroy(field);
    return status;
}

double fsi_field_shift_to(const fsi_field *field, double time)
{
    return field->step->smooth_steps < 2 ? field->stage.time : time;
}

double *fsi_field_probes(fsi_field *field)
{
    fsi_variable *probes = fsi_state_find(field->state, "probes");
    if (!probes)
        return NULL;
    fsi_state_touch(field->state, probes);
    return probes->data;
}
