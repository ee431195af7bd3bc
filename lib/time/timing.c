#include "time/timing.h"

#include <math.h>

bool fsi_same_time(double a, double b)
{
    return fabs(a - b) <= 1e-11 * fmin(fabs(a), fabs(b));
}

static void read_steps(const fsi_case *settings, fsi_timing *t)
{
    const double least = fsi_case_number_or(settings, "time", "min-step", 0);
    t->fixed_step = fsi_case_number_or(settings, "time", "step", 0);
    t->max_step = fsi_case_number_or(settings, "time", "max-step", fmax(t->end / 50, least));
    t->min_step = least > 0 ? least : fmin(1e-10 * t->end, t->max_step);
    const double first = fmax(fmin(1e-5 * t->end, t->max_step), t->min_step);
    t->first_step = fsi_case_number_or(settings, "time", "first-step",
                                       t->fixed_step > 0 ? t->fixed_step : first);
}

double fsi_timing_fit(const fsi_case *settings, double response_time, fsi_timing *t)
{
    if (t->steady || t->fixed_step > 0 || fsi_case_find(settings, "time", "first-step"))
        return 0;
    const double small = sqrt(t->tolerance) / 10 * response_time;
    if (!fsi_case_find(settings, "time", "min-step"))
        t->min_step = fmin(t->min_step, 1e-4 * small);
    t->first_step = fmax(fmin(t->first_step, small), t->min_step);
    return isfinite(small) ? small : 0;
}

bool fsi_timing_subcycles(const fsi_timing *timing)
{
    return timing->fluid_substeps != 1 || timing->solid_substeps != 1;
}

static fsi_status read_substeps(fsi_case *settings, const char *field, bool steady, int *count)
{
    double value = FSI_AUTO_SUBSTEPS;
    const char *text = fsi_case_text(settings, field, "substeps");
    if (!fsi_case_is(settings, field, "substeps", "auto") &&
        (fsi_case_evaluate(settings, text, &value) != FSI_OK || !(value >= 1) ||
         value > FSI_MOST_SUBSTEPS || fabs(value - round(value)) > 1e-9))
        return fsi_case_fail(settings, field, "substeps",
                             "'%s' is neither auto nor a whole number from 1 to %d", text,
                             FSI_MOST_SUBSTEPS);
    *count = (int)round(value);
    if (*count != 1 && steady)
        return fsi_case_fail(settings, field, "substeps", "a steady case has no steps to divide");
    if (*count != 1 &&
        !(fsi_case_find(settings, "fluid", "") && fsi_case_find(settings, "solid", "")))
        return fsi_case_fail(
            settings, field, "substeps",
            "this is for a coupled case; a field alone takes its own steps anyway");
    return FSI_OK;
}

/* The keys of the coupling that only a subcycled fluid reads. */
static fsi_status check_subcycling(fsi_case *settings, const fsi_timing *t)
{
    static const char *const keys[] = {"substep-motion", "substep-linearity", "substep-mesh",
                                       "substep-force"};
    for (int k = 0; k < FSI_COUNT(keys); k++)
        if (t->fluid_substeps == 1 && fsi_case_find(settings, "coupling", keys[k]))
            return fsi_case_fail(settings, "coupling", keys[k], "this needs fluid.substeps");
    if (t->fluid_substeps != 1 && t->solid_substeps != 1)
        return fsi_case_fail(settings, "solid", "substeps",
                             "the fluid has substeps too, but one field must take the whole step");
    return FSI_OK;
}

fsi_status fsi_timing_read(fsi_case *settings, fsi_timing *timing)
{
    const double long_after = 1e30;
    fsi_timing t = {.steady = fsi_case_flag(settings, "time", "steady"),
                    .end = fsi_case_number_or(settings, "time", "end", 1),
                    .steady_time = fsi_case_number_or(settings, "time", "end", long_after),
                    .follows_step = fsi_case_is(settings, "coupling", "follow", "step"),
                    .tolerance = fsi_case_number(settings, "time", "tolerance")};
    t.solve_tolerance =
        fsi_case_number_or(settings, "coupling", "tolerance", t.steady ? 1e-8 : t.tolerance / 10);
    if (t.steady) {
        t.first_step = t.max_step = t.end;
        t.min_step = t.end / 1024;
    } else {
        read_steps(settings, &t);
    }
    FSI_TRY(read_substeps(settings, "fluid", t.steady, &t.fluid_substeps));
    FSI_TRY(read_substeps(settings, "solid", t.steady, &t.solid_substeps));
    FSI_TRY(check_subcycling(settings, &t));
    *timing = t;

    if (!t.steady && !fsi_case_find(settings, "time", "end"))
        return fsi_case_fail(settings, "time", "", "give 'end', or 'steady = true'");
    if (t.min_step > t.max_step)
        return fsi_case_fail(settings, "time", "min-step", "%g is above time.max-step, %g",
                             t.min_step, t.max_step);
    if (t.fixed_step == 0 && (t.first_step < t.min_step || t.first_step > t.max_step))
        return fsi_case_fail(settings, "time", "first-step",
                             "%g is not between time.min-step, %g, and time.max-step, %g",
                             t.first_step, t.min_step, t.max_step);
    const double longest = t.fixed_step > 0 ? t.fixed_step : t.max_step;
    if (longest < 1e-10 * t.end)
        return fsi_case_fail(settings, "time", t.fixed_step > 0 ? "step" : "max-step",
                             "%g would take over 1e10 steps to reach %g", longest, t.end);
    return FSI_OK;
}
