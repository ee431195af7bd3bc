#include "time/gauge.h"

#include <math.h>

void fsi_gauge_record(fsi_gauge *gauge, double size, double change)
{
    const double memory = 0.9; /* carries the change through the turning points of an oscillation */
    gauge->peak = fmax(gauge->peak, size);
    gauge->change = fmax(memory * gauge->change, change);
}

double fsi_gauge_size(const fsi_gauge *gauge, double size, double least)
{
    return fmax(fmax(gauge->peak, size), least);
}

double fsi_gauge_resolution(const fsi_gauge *gauge, double size, double change, double least)
{

    const double steps_per_radian = 10; /* of a well resolved oscillation */
    const double largest = fsi_gauge_size(gauge, size, least);
    const double followed = steps_per_radian * fmax(gauge->change, change);
    return fmax(fmin(fmax(followed, largest / 100), largest), least);
}
