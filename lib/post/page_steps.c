/* The report's account of steps.csv, and the warnings that follow from it. */
#include "post/page.h"
#include "post/trials.h"

#include <math.h>

/* Past these, the page warns. */
static const double most_rejected = 0.2, most_passes = 20, most_error = 10;
static const double least_quality = 0.2, most_mass_defect = 0.01;
enum { FEW_TRIALS = 10 };

static fsi_curve curve_of(const char *label, const fsi_trace *trace, fsi_curve_style style)
{
    return (fsi_curve){label, trace->count, trace->x, trace->y, style};
}

/* The largest sign * y of a trace, or NaN, and its time. */
typedef struct {
    double value, time;
} extreme;

static extreme extreme_of(const fsi_trace *trace, double sign)
{
    const int i = fsi_trace_peak(trace, sign);
    return i < 0 ? (extreme){NAN, NAN} : (extreme){trace->y[i], trace->x[i]};
}

static bool spans_decades(const fsi_trace *trace)
{
    return extreme_of(trace, 1).value > 30 * extreme_of(trace, -1).value;
}

static const char *counted(fsi_page *p, const fsi_tally *tally, int k)
{
    return fsi_pool_format(&p->pool, "%s: %ld", tally->causes[k].name, tally->causes[k].trials);
}

/* "error: 12, tangled: 3" */
static const char *listed(fsi_page *p, const fsi_tally *tally)
{
    const char *list = "";
    for (int k = 0; k < tally->count; k++)
        list = fsi_pool_format(&p->pool, "%s%s%s", list, k > 0 ? ", " : "", counted(p, tally, k));
    return list;
}

static fsi_plot *plot_trials(fsi_page *p, const char *caption, const char *remark,
                             const fsi_trace *accepted, const fsi_trace *rejected)
{
    fsi_plot *plot = fsi_page_plot(p, caption, remark);
    plot->y_from_zero = true;
    plot->curves[0] = curve_of(rejected->count > 0 ? "accepted" : NULL, accepted,
                               accepted->count > 2 * FEW_TRIALS ? FSI_LINES : FSI_LINES_AND_POINTS);
    plot->curves[1] = curve_of("rejected", rejected, FSI_POINTS);
    return plot;
}

static void add_steps(fsi_page *p, const fsi_trials *t)
{
    const char *reasons = listed(p, &t->refusals);
    const char *remark =
        t->rejected > 0 ? fsi_pool_format(&p->pool, "rejected for %s", reasons) : "none rejected";
    const bool is_log = spans_decades(&t->step) || spans_decades(&t->rejected_step);
    plot_trials(p, "Step size", remark, &t->step, &t->rejected_step)->log_y = is_log;
    const long trials = t->accepted + t->rejected;
    if (trials > FEW_TRIALS && (double)t->rejected > most_rejected * (double)trials)
        fsi_page_warn(p, "%ld of %ld trials were rejected (%s), and their work was lost.",
                      t->rejected, trials, reasons);
    if (t->accepted == 0)
        return;

    fsi_plot *plot = fsi_page_plot(p, "What limited the step", "its size, by cause, and how often");
    plot->y_from_zero = true;
    plot->log_y = is_log;
    for (int k = 0; k < t->limits.count; k++)
        plot->curves[k] =
            curve_of(counted(p, &t->limits, k), &t->limits.causes[k].steps, FSI_POINTS);
}

static void add_passes(fsi_page *p, const fsi_trials *t)
{
    const double mean = t->passes / (double)(t->accepted + t->rejected);
    plot_trials(p, "Passes per trial", fsi_pool_format(&p->pool, "mean %.3g", mean), &t->iterations,
                &t->rejected_iterations);
    if (mean > most_passes)
        fsi_page_warn(p, "The coupling converges slowly: a trial takes %.3g passes on average.",
                      mean);
}

static void add_error(fsi_page *p, const fsi_trials *t)
{
    const extreme worst = extreme_of(&t->error, 1);
    fsi_plot *plot = fsi_page_plot(p, "Local error", "over the error allowed");
    plot->y_from_zero = true;
    plot->curves[0] = curve_of(NULL, &t->error, FSI_LINES);
    if (worst.value > most_error)
        fsi_page_warn(p,
                      "The fixed step may be too long: at t = %.6g its error is %.3g times the "
                      "tolerance. fsikit verify tells whether that matters.",
                      worst.time, worst.value);
}

static void add_quality(fsi_page *p, const fsi_trials *t)
{
    const extreme worst = extreme_of(&t->quality, -1);
    fsi_plot *plot = fsi_page_plot(
        p, "Mesh quality",
        fsi_pool_format(&p->pool, "least volume over that at rest; down to %.3g", worst.value));
    plot->y_from_zero = true;
    plot->curves[0] = curve_of(NULL, &t->quality, FSI_LINES);
    if (worst.value < least_quality)
        fsi_page_warn(p,
                      "The fluid mesh is badly squeezed: at t = %.6g a cell has %.2g of its volume "
                      "at rest.",
                      worst.time, worst.value);
}

static void add_mass(fsi_page *p, const fsi_trials *t)
{
    const extreme gain = extreme_of(&t->mass_defect, 1), loss = extreme_of(&t->mass_defect, -1);
    const extreme worst = gain.value > -loss.value ? gain : loss;
    const double share = fabs(worst.value) / t->largest_mass;
    fsi_plot *plot = fsi_page_plot(
        p, "Mass balance",
        fsi_pool_format(&p->pool, "defect up to %.2g%% of the fluid's mass", 100 * share));
    plot->curves[0] = curve_of("change", &t->mass_change, FSI_LINES);
    plot->curves[1] = curve_of("net inflow", &t->inflow, FSI_LINES);
    plot->curves[2] = curve_of("defect", &t->mass_defect, FSI_LINES);
    if (share > most_mass_defect)
        fsi_page_warn(p,
                      "Mass is not conserved: by t = %.6g, %.2g%% of the fluid has been %s. Try "
                      "shorter steps or a finer mesh.",
                      worst.time, 100 * share, worst.value > 0 ? "gained" : "lost");
}

fsi_status fsi_page_steps(fsi_page *page)
{
    fsi_trials *t = FSI_NEW(&page->pool, fsi_trials, 1);
    FSI_TRY(fsi_trials_read(&page->pool, fsi_page_file(page, "steps.csv"), t));
    if (t->accepted + t->rejected == 0)
        return fsi_fail(FSI_BAD_INPUT, "No step has been tried.");

    fsi_text_add(&page->html, "<div class=\"grid\">\n");
    add_steps(page, t);
    add_passes(page, t);
    if (t->error.count > 0)
        add_error(page, t);
    if (t->quality.count > 0)
        add_quality(page, t);
    if (t->mass_defect.count > 0)
        add_mass(page, t);
    fsi_text_add(&page->html, "</div>\n");
    return FSI_OK;
}
