/* A cheap fixed-point map of any size, with a known solution: the travelling pulse
 * p(s, t) = 1 / (1 + 16 (s − t)²), at as many points s of (0, 1) as the state's `y` has entries.
 *
 *     H(y) = p − 2 s⁴ (e + e³/10),   e = y − p
 *
 * The plain iteration diverges, and the spectrum does not depend on the size. The one probe is the
 * root mean square of H(y) − p. */
#include "tool/tool.h"

#include <math.h>

static fsi_status answer(fsi_tool *tool, void *context, bool complete)
{
    (void)context;
    (void)complete;
    const fsi_request request = fsi_request_read(&tool->state);
    fsi_variable *variable = fsi_state_find(&tool->state, "y");
    if (!variable || variable->type != FSI_DOUBLE)
        return fsi_fail(FSI_BAD_INPUT, "the state has no real variable 'y'");
    if (request.action != FSI_SOLVE)
        return FSI_OK;

    const double size = (double)variable->count;
    double *y = variable->data, squares = 0;
    for (size_t i = 0; i < variable->count; i++) {
        const double s = ((double)i + 0.5) / size, lag = s - request.end;
        const double pulse = 1 / (1 + 16 * lag * lag), e = y[i] - pulse;
        y[i] = pulse - 2 * s * s * s * s * (e + e * e * e / 10);
        squares += (y[i] - pulse) * (y[i] - pulse);
    }
    fsi_state_touch(&tool->state, variable);
    fsi_state_set(&tool->state, "probes", FSI_DOUBLE, fsi_vector("probe", 1),
                  &(double){sqrt(squares / size)});
    return FSI_OK;
}

static fsi_status run(fsi_tool *tool)
{
    return fsi_tool_serve(tool, answer, NULL);
}

int main(int argc, char **argv)
{
    const fsi_usage usage = {.name = "pulse",
                             .synopsis = "< STATE > STATE",
                             .summary = "One sweep towards a travelling pulse.",
                             .example = "lte-adapt -- couple-iqn -- pulse"};
    return fsi_tool_main(&(fsi_tool){0}, &usage, argc, argv, run);
}
