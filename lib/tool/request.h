/* The conversation between the tools, as docs/format.md sets it out.
 *
 * A combinator asks; every tool of its command answers in turn. `step` counts accepted steps,
 * `trial` judged trials, and `pass` the updates within a trial. A tool that sees `step` grow takes
 * its last answer as accepted, and one that sees only `trial` grow drops it. */
#ifndef FSI_TOOL_REQUEST_H
#define FSI_TOOL_REQUEST_H

#include "state/state.h"

typedef enum {
    FSI_SOLVE,     /* advance from `start` to `end` */
    FSI_MEASURE,   /* publish the balances of the step just accepted */
    FSI_SNAPSHOT,  /* publish the fields */
    FSI_CHECKPOINT /* publish all that is needed to go on */
} fsi_action;

typedef struct {
    fsi_action action;
    int step, trial, pass;
    int origin; /* the step from which the solution is smooth; schemes start afresh there */
    double start, end;
    double tightening; /* a factor on the tolerance of iterations */
    bool watched;      /* a loop watches the fields' updates, so they need not verify the last */
    int linearisation; /* if not 0, fields solve their equations as linearised when this changed */
} fsi_request;

fsi_request fsi_request_read(const fsi_state *state);
void fsi_request_set_action(fsi_state *state, fsi_action action);

/* Where a tool is in the conversation. It lives in the state as TOOL_cursor. */
typedef struct {
    int step;   /* accepted steps that the tool has taken in */
    int trial;  /* the trial that it is working on, or -1 */
    int pass;   /* the last pass that it answered */
    int passes; /* how many it answered in this trial */
} fsi_cursor;

fsi_status fsi_cursor_load(const fsi_state *state, const char *tool, fsi_cursor *cursor);
void fsi_cursor_store(const fsi_cursor *cursor, const char *tool, fsi_state *state);

/* A failure travels down the pipe in the state. Raising takes the current message; `reason` is
 * one word for steps.csv. */
void fsi_failure_raise(fsi_state *state, fsi_status status, const char *tool, const char *reason);
void fsi_failure_clear(fsi_state *state);

/* The status that the state carries, with its message. */
fsi_status fsi_failure_status(const fsi_state *state);

/* The largest scalar whose name starts with `prefix`, or 0. NaN counts as largest. `name`, if not
 * NULL, receives the rest of its name. */
double fsi_largest_report(const fsi_state *state, const char *prefix, const char **name);

bool fsi_has_report(const fsi_state *state, const char *prefix);

#endif
