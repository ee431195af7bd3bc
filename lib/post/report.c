#include "post/report.h"

#include "base/file.h"
#include "post/json.h"
#include "post/markup.h"
#include "post/plot.h"
#include "post/series.h"
#include "state/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char style[] =
    "body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 56em;\n"
    "       margin: 2em auto; padding: 0 1em }\n"
    "h2 { margin-top: 1.6em; border-bottom: 1px solid #ccc }\n"
    "table { border-collapse: collapse; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .15em 1.6em .15em 0; text-align: left; vertical-align: top }\n"
    ".numbers td, .numbers th + th { text-align: right }\n"
    "figure { margin: 1.2em 0 } figcaption { font-weight: 600 }\n"
    "pre { background: #f5f5f5; padding: 1em; overflow-x: auto }\n"
    ".note { color: #a33 }\n";

typedef struct {
    const char *folder;
    fsi_text html;
    fsi_state checkpoint;
    int plot_count;
    fsi_plot *plots; /* drawn together, since starting gnuplot takes longer than drawing */
    const char **captions;
    fsi_pool pool;
} page;

static const char *escaped(page *p, const char *text)
{
    return fsi_xml_escape(&p->pool, text);
}

static const char *in_folder(page *p, const char *name)
{
    return fsi_path_in_run(&p->pool, p->folder, name);
}

/* Adds a heading and what `fill` writes under it, or the reason why that fails. */
static void add_section(page *p, const char *heading, fsi_status (*fill)(page *p))
{
    fsi_text_add(&p->html, "<h2>%s</h2>\n", heading);
    if (fill(p) != FSI_OK)
        fsi_text_add(&p->html, "<p class=\"note\">%s</p>\n", escaped(p, fsi_message()));
}

static fsi_plot *new_plot(page *p, const char *caption)
{
    const size_t count = (size_t)++p->plot_count;
    p->plots = fsi_resize(p->plots, count, sizeof *p->plots);
    p->captions = fsi_resize(p->captions, count, sizeof *p->captions);
    p->captions[count - 1] = caption;
    p->plots[count - 1] = (fsi_plot){.x_label = "time"};
    return &p->plots[count - 1];
}

/* Cuts a long fraction to six digits, and leaves other texts as they are. */
static const char *rounded(page *p, const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    return *end == '\0' && strchr(text, '.') ? fsi_pool_format(&p->pool, "%.6g", value) : text;
}

static fsi_status add_summary(page *p)
{
    fsi_text json = {0};
    const fsi_status status = fsi_file_read(in_folder(p, "summary.json"), &json);
    const fsi_words members = fsi_json_members(&p->pool, fsi_text_string(&json));
    fsi_text_free(&json);
    FSI_TRY(fsi_at(status, "The run has not ended"));

    fsi_text_add(&p->html, "<table>\n");
    for (int i = 0; i + 1 < members.count; i += 2)
        if (members.items[i + 1][0] != '\0')
            fsi_text_add(&p->html, "<tr><th>%s</th><td>%s</td></tr>\n",
                         escaped(p, members.items[i]),
                         escaped(p, rounded(p, members.items[i + 1])));
    fsi_text_add(&p->html, "</table>\n");
    return FSI_OK;
}

static void add_probe(page *p, const char *name, const fsi_signal *signal)
{
    double statistics[FSI_STATISTIC_COUNT];
    fsi_signal_statistics(signal, statistics);
    fsi_text_add(&p->html, "<tr><th>%s</th>", escaped(p, name));
    for (int i = 0; i < FSI_STATISTIC_COUNT; i++)
        fsi_text_add(&p->html, isnan(statistics[i]) ? "<td>&ndash;</td>" : "<td>%.6g</td>",
                     statistics[i]);
    fsi_text_add(&p->html, "</tr>\n");
    if (signal->count > 1)
        new_plot(p, name)->curves[0] =
            (fsi_curve){NULL, signal->count, signal->time, signal->value, FSI_LINES};
}

static fsi_status add_probes(page *p)
{
    fsi_series series;
    FSI_TRY(fsi_series_read(&p->pool, p->folder, &series));
    if (series.columns.count == 0)
        return fsi_fail(FSI_BAD_INPUT, "The case has no probes.");
    fsi_signal *signals = FSI_NEW(&p->pool, fsi_signal, series.columns.count);
    for (int i = 0; i < series.columns.count; i++)
        FSI_TRY(fsi_series_signal(&p->pool, &series, series.columns.items[i], &signals[i]));

    fsi_text_add(&p->html, "<table class=\"numbers\">\n<tr><th>probe</th>");
    for (int i = 0; i < FSI_STATISTIC_COUNT; i++)
        fsi_text_add(&p->html, "<th>%s</th>", fsi_statistic_names[i]);
    fsi_text_add(&p->html, "</tr>\n");
    for (int i = 0; i < series.columns.count; i++)
        add_probe(p, series.columns.items[i], &signals[i]);
    fsi_text_add(&p->html, "</table>\n<p>Mean and amplitude are (max &plusmn; min)/2 over the last "
                           "full period, for a probe that oscillates.</p>\n");
    return FSI_OK;
}

/* Plots a column of steps.csv: a line through the accepted trials, and dots for the others. */
static fsi_status plot_trials(page *p, const fsi_csv *steps, const char *column,
                              const char *caption)
{
    double *time = NULL, *accepted = NULL, *kept = NULL;
    FSI_TRY(fsi_csv_numbers(&p->pool, steps, "time", &time));
    FSI_TRY(fsi_csv_numbers(&p->pool, steps, "accepted", &accepted));
    FSI_TRY(fsi_csv_numbers(&p->pool, steps, column, &kept));
    double *dropped = FSI_NEW(&p->pool, double, steps->count);
    for (int i = 0; i < steps->count; i++) {
        dropped[i] = accepted[i] != 0 ? NAN : kept[i];
        kept[i] = accepted[i] != 0 ? kept[i] : NAN;
    }
    fsi_plot *plot = new_plot(p, caption);
    plot->y_from_zero = true;
    plot->curves[0] = (fsi_curve){"accepted", steps->count, time, kept, FSI_LINES};
    plot->curves[1] = (fsi_curve){"rejected", steps->count, time, dropped, FSI_POINTS};
    return FSI_OK;
}

static fsi_status plot_steps(page *p)
{
    fsi_csv steps;
    FSI_TRY(fsi_csv_read(&p->pool, in_folder(p, "steps.csv"), "time", &steps));
    steps.count -= steps.ends_open;
    if (steps.count < 2)
        return FSI_OK;
    FSI_TRY(plot_trials(p, &steps, "dt", "Step size"));
    return plot_trials(p, &steps, "iterations", "Iterations per trial");
}

static fsi_status add_plots(page *p)
{
    const fsi_status steps_status = plot_steps(p);
    if (p->plot_count == 0) {
        fsi_text_add(&p->html, "<p>The run has no history to plot.</p>\n");
        return steps_status;
    }
    const char **svgs = FSI_NEW(&p->pool, const char *, p->plot_count);
    FSI_TRY(fsi_at(fsi_plots_inline(&p->pool, p->plot_count, p->plots, svgs), "No plots"));
    for (int i = 0; i < p->plot_count; i++)
        fsi_text_add(&p->html, "<figure><figcaption>%s</figcaption>\n%s\n</figure>\n",
                     escaped(p, p->captions[i]), svgs[i]);
    return steps_status;
}

static fsi_status add_settings(page *p)
{
    const char *settings = fsi_state_text(&p->checkpoint, "settings");
    if (settings[0] == '\0')
        return fsi_fail(FSI_BAD_INPUT, "The run has no readable checkpoint.nc to take them from.");
    fsi_text_add(&p->html, "<pre>%s</pre>\n", escaped(p, settings));
    return FSI_OK;
}

static void compose(page *p)
{
    const bool titled = fsi_state_read(in_folder(p, "checkpoint.nc"), &p->checkpoint) == FSI_OK &&
                        !fsi_state_is(&p->checkpoint, "title", "");
    const char *title = escaped(p, titled ? fsi_state_text(&p->checkpoint, "title") : "fsikit run");
    fsi_text_add(&p->html,
                 "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width\">\n<title>%s</title>\n"
                 "<style>\n%s</style>\n</head>\n<body>\n<h1>%s</h1>\n",
                 title, style, title);
    add_section(p, "Summary", add_summary);
    add_section(p, "Probes", add_probes);
    add_section(p, "History", add_plots);
    add_section(p, "Settings", add_settings);
    fsi_text_add(&p->html, "</body>\n</html>\n");
}

fsi_status fsi_report_write(const char *folder)
{
    page p = {.folder = folder};
    compose(&p);
    const char *path = fsi_pool_format(&p.pool, "%s/report.html", folder);
    const fsi_status status = fsi_file_replace(path, p.html.data, p.html.length);
    fsi_text_free(&p.html);
    fsi_state_free(&p.checkpoint);
    free(p.plots);
    free(p.captions);
    fsi_pool_free(&p.pool);
    return status;
}
