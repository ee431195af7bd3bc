#include "tool/request.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const action_names[] = {"solve", "measure", "snapshot", "checkpoint"};

fsi_request fsi_request_read(const fsi_state *state)
{
    fsi_request request = {.action = FSI_SOLVE,
                           .step = fsi_state_int(state, "step", 0),
                           .trial = fsi_state_int(state, "trial", 0),
                           .pass = fsi_state_int(state, "pass", 0),
                           .origin = fsi_state_int(state, "step_origin", 0),
                           .start = fsi_state_number(state, "step_start", 0),
                           .end = fsi_state_number(state, "step_end", 0),
                           .tightening = fsi_state_number(state, "tightening", 1),
                           .watched = fsi_state_int(state, "watched", 0) != 0,
                           .linearisation = fsi_state_int(state, "linearisation", 0)};
    for (int i = 0; i < FSI_COUNT(action_names); i++)
        if (fsi_state_is(state, "action", action_names[i]))
            request.action = (fsi_action)i;
    return request;
}

void fsi_request_set_action(fsi_state *state, fsi_action action)
{
    fsi_state_set_text(state, "action", action_names[action]);
}

fsi_status fsi_cursor_load(const fsi_state *state, const char *tool, fsi_cursor *cursor)
{
    char name[FSI_NAME_SIZE];
    snprintf(name, sizeof name, "%s_cursor", tool);
    *cursor = (fsi_cursor){.step = fsi_state_int(state, "step", 0), .trial = -1};
    if (!fsi_state_find(state, name))
        return FSI_OK;
    const int *values = NULL;
    FSI_TRY(fsi_state_ints(state, name, 4, &values));
    *cursor = (fsi_cursor){values[0], values[1], values[2], values[3]};
    return FSI_OK;
}

void fsi_cursor_store(const fsi_cursor *cursor, const char *tool, fsi_state *state)
{
    char name[FSI_NAME_SIZE];
    snprintf(name, sizeof name, "%s_cursor", tool);
    const int values[] = {cursor->step, cursor->trial, cursor->pass, cursor->passes};
    fsi_variable_describe(fsi_state_set(state, name, FSI_INT, fsi_vector("cursor", 4), values),
                          "long_name", "step taken in, trial, last pass, passes answered");
}

void fsi_failure_raise(fsi_state *state, fsi_status status, const char *tool, const char *reason)
{
    fsi_at(status, tool);
    fsi_state_set_int(state, "failure_code", (int)status);
    fsi_state_set_text(state, "failure_reason", reason);
    fsi_state_set_text(state, "failure_message", fsi_message());
}

void fsi_failure_clear(fsi_state *state)
{
    fsi_state_set_int(state, "failure_code", FSI_OK);
    fsi_state_set_text(state, "failure_reason", "");
    fsi_state_set_text(state, "failure_message", "");
}

fsi_status fsi_failure_status(const fsi_state *state)
{
    const int code = fsi_state_int(state, "failure_code", FSI_OK);
    if (code == FSI_OK)
        return FSI_OK;
    return fsi_fail(code == FSI_BAD_INPUT || code == FSI_FAILED ? (fsi_status)code : FSI_IO, "%s",
                    fsi_state_text(state, "failure_message"));
}

double fsi_largest_report(const fsi_state *state, const char *prefix, const char **name)
{
    double largest = 0;
    const char *found = "";
    for (int i = 0; i < state->count && !isnan(largest); i++) {
        const char *candidate = state->variables[i]->name;
        if (!fsi_starts_with(candidate, prefix))
            continue;
        const double value = fsi_state_number(state, candidate, 0);
        if (!(value <= largest) || found[0] == '\0') {
            largest = value;
            found = candidate + strlen(prefix);
        }
    }
    if (name)
        *name = found;
    return largest;
}

bool fsi_has_report(const fsi_state *state, const char *prefix)
{
    const char *name = NULL;
    fsi_largest_report(state, prefix, &name);
    return name[0] != '\0';
}
