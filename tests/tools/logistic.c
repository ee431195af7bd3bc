/* A solver that is no part of fsikit and has nothing to do with FSI: one fixed-point sweep of the
 * trapezoidal rule for the logistic equations ẏₖ = rₖ y (1 − y). For large r τ the plain iteration
 * diverges. It follows docs/format.md, and keeps all its memory in the state. */
#include "tool/tool.h"

#include <math.h>

enum { SIZE = 3 };
static const double rates[SIZE] = {1, 3, 200};

static double slope(int k, double y)
{
    return rates[k] * y * (1 - y);
}

static fsi_status answer(fsi_tool *tool, void *context, bool complete)
{
    (void)context;
    (void)complete;
    fsi_state *state = &tool->state;
    const fsi_request request = fsi_request_read(state);
    const fsi_shape shape = fsi_vector("species", SIZE);
    const double *guess = NULL, *accepted = NULL, *newest = NULL;
    FSI_TRY(fsi_state_doubles(state, "probes", SIZE, &newest));
    if (request.step > fsi_state_int(state, "logistic_step", 0))
        fsi_state_set(state, "logistic_accepted", FSI_DOUBLE, shape, newest);
    fsi_state_set_int(state, "logistic_step", request.step);
    if (request.action != FSI_SOLVE)
        return FSI_OK;

    FSI_TRY(fsi_state_doubles(state, "y", SIZE, &guess));
    FSI_TRY(fsi_state_doubles(state, "logistic_accepted", SIZE, &accepted));
    const double tau = request.end - request.start;
    double y[SIZE], error = 0;
    for (int k = 0; k < SIZE; k++) {
        y[k] = accepted[k] + tau / 2 * (slope(k, accepted[k]) + slope(k, guess[k]));
        const double third = rates[k] * rates[k] * slope(k, y[k]) * (1 - 6 * y[k] * (1 - y[k]));
        error = fmax(error, fabs(pow(tau, 3) * third / 12));
    }
    fsi_state_set(state, "y", FSI_DOUBLE, shape, y);
    fsi_state_set(state, "probes", FSI_DOUBLE, shape, y);
    fsi_state_set_number(state, "error_logistic",
                         error / fsi_case_number(&tool->settings, "time", "tolerance"));
    return FSI_OK;
}

static fsi_status run(fsi_tool *tool)
{
    return fsi_tool_serve(tool, answer, NULL);
}

int main(int argc, char **argv)
{
    fsi_tool tool = {0};
    const fsi_usage usage = {.name = "logistic",
                             .synopsis = "< STATE > STATE",
                             .summary = "One sweep of a logistic equation.",
                             .example = "lte-adapt -- couple-iqn -- logistic"};
    return fsi_tool_main(&tool, &usage, argc, argv, run);
}
