#include "time/pace.h"

#include <math.h>

static const double SAFETY = 0.9, MEMORY = 0.95, WORTH_GROWING = 1.25;

double fsi_pace_next(const fsi_pace *pace, double time, double end)
{
    const double steps = ceil((end - time) / pace->wanted - 1e-6);
    return steps <= 1 ? end : time + (end - time) / steps;
}

void fsi_pace_accept(fsi_pace *pace, int order, double step, double error, double limit)
{
    const double most_growth = order > 2 ? 1.4 : 2;
    pace->demand = fmax(MEMORY * pace->demand, pow(error, 1.0 / (order + 1)) / step);
    const double possible = pace->demand > 0 ? fmin(SAFETY / pace->demand, limit) : limit;
    if (possible < pace->wanted || possible > WORTH_GROWING * pace->wanted)
        pace->wanted = possible < limit ? SAFETY * possible : limit;
    pace->wanted = fmin(pace->wanted, most_growth * step);
}

void fsi_pace_reject(fsi_pace *pace, int order, double step, double error)
{
    pace->wanted = step * (isnan(error) ? 0.5 : fmax(SAFETY / pow(error, 1.0 / (order + 1)), 0.2));
    pace->demand = SAFETY / pace->wanted;
}
