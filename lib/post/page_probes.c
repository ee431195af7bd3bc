/* The report's probes: their plots and statistics, and the references that they are held against.
 */
#include "post/page.h"
#include "post/reference.h"
#include "post/rows.h"

#include <math.h>
#include <string.h>

enum { MOST_PLOTTED = 36, MOST_LEVELS = 8, FIRST_OTHER_CURVE = 2, MOST_MARKED_POINTS = 50 };

typedef struct {
    fsi_page *page;
    fsi_pool *pool;
    fsi_series run;
    bool finished;
    fsi_text checks; /* a growing array */
    int curve_count;
    fsi_series curves[FSI_MAX_CURVES - FIRST_OTHER_CURVE];
} review;

static int check_count(const review *r)
{
    return (int)(r->checks.length / sizeof(fsi_check));
}

static const fsi_check *check_at(const review *r, int index)
{
    return (const fsi_check *)(const void *)r->checks.data + index;
}

static fsi_status take_curves(review *r, const fsi_csv *table)
{
    if (r->curve_count == FSI_COUNT(r->curves))
        return fsi_fail(FSI_BAD_INPUT, "%s: a plot holds only %d tables of curves", table->path,
                        r->curve_count);
    fsi_series *curves = &r->curves[r->curve_count];
    FSI_TRY(fsi_series_from_table(r->pool, table, curves));
    bool is_used = false;
    for (int i = 0; i < curves->columns.count; i++) {
        fsi_signal signal;
        if (fsi_words_find(r->run.columns, curves->columns.items[i]) < 0)
            continue;
        FSI_TRY(fsi_series_signal(r->pool, curves, curves->columns.items[i], &signal));
        is_used = true;
    }
    r->curve_count += is_used;
    return is_used ? FSI_OK
                   : fsi_fail(FSI_BAD_INPUT, "%s: no column is named like a probe, such as '%s'",
                              table->path, r->run.columns.items[0]);
}

/* Goes on after a row that cannot be checked, and returns the last such failure. An unfinished run
 * need not have reached a row's span of time. */
static fsi_status take_table(review *r, const fsi_csv *table)
{
    if (fsi_words_find(table->names, "quantity") < 0)
        return take_curves(r, table);
    fsi_status outcome = FSI_OK;
    for (int row = 0; row < table->count; row++) {
        fsi_check check;
        const fsi_status status = fsi_reference_check(r->pool, table, row, &r->run, &check);
        if (status == FSI_OK)
            fsi_text_append(&r->checks, &check, sizeof check);
        else if (r->finished)
            outcome = status;
    }
    return outcome;
}

static fsi_status read_references(review *r)
{
    const char *const keys = "quantity, time";
    const fsi_state *kept = &r->page->checkpoint.state;
    const fsi_words files = r->page->options->references;
    const fsi_words names = fsi_split(r->pool, fsi_state_text(kept, "reference_names"), '\n');
    fsi_csv table;
    for (int i = 0; i < files.count; i++) {
        FSI_TRY(fsi_csv_read(r->pool, fsi_path_in_run(r->pool, files.items[i], "probes.csv"), keys,
                             &table));
        FSI_TRY(take_table(r, &table));
    }
    for (int i = 0; files.count == 0 && i < names.count && names.items[i][0]; i++) {
        const char *text = fsi_state_text(kept, fsi_pool_format(r->pool, "reference_%d", i));
        if (fsi_csv_parse(r->pool, fsi_pool_format(r->pool, "%s", text), names.items[i], keys,
                          &table) != FSI_OK ||
            take_table(r, &table) != FSI_OK)
            fsi_page_warn(r->page, "A reference cannot be used: %s.", fsi_message());
    }
    return FSI_OK;
}

static void add_checks(review *r)
{
    fsi_page *p = r->page;
    int misses = 0;
    fsi_text_add(&p->html,
                 "<h3>Against the reference values%s</h3>\n<div class=\"scroll\"><table>\n",
                 r->finished ? "" : ", so far");
    fsi_page_row(p, fsi_split(r->pool, FSI_CHECK_HEADER, ','), true, NULL);
    for (int i = 0; i < check_count(r); i++) {
        const char *cells[FSI_CHECK_CELLS];
        const fsi_check *check = check_at(r, i);
        fsi_check_describe(r->pool, check, cells);
        if (!r->finished)
            cells[FSI_CHECK_CELLS - 1] = "";
        misses += r->finished && check->missed;
        fsi_page_row(p, (fsi_words){FSI_CHECK_CELLS, cells}, false,
                     r->finished && check->missed ? "bad" : "good");
    }
    fsi_text_add(&p->html, "</table></div>\n");
    const char *overrides = fsi_state_text(&p->checkpoint.state, "case_overrides");
    if (overrides[0] != '\0')
        fsi_text_add(&p->html,
                     "<p>The references may not hold for this run, which changed the case:</p>\n"
                     "<pre>%s</pre>\n",
                     fsi_page_escape(p, overrides));
    if (misses > 0)
        fsi_page_warn(p, "%d of %d quantities miss their reference values%s.", misses,
                      check_count(r), overrides[0] ? ", but the case was changed with --set" : "");
}

static bool is_about(const review *r, const fsi_check *check, int column)
{
    return fsi_words_find(r->run.columns, check->probe) == column && check->factor != 0;
}

/* The reference for the mean of a column, or else `fallback`. */
static double reference_mean(const review *r, int column, double fallback)
{
    for (int i = 0; i < check_count(r); i++)
        if (is_about(r, check_at(r, i), column) && check_at(r, i)->statistic == FSI_MEAN)
            return check_at(r, i)->reference / check_at(r, i)->factor;
    return fallback;
}

/* A level line for each reference value. An amplitude has two, around the mean. */
static fsi_curve reference_levels(review *r, int column, double mean)
{
    double *x = FSI_NEW(r->pool, double, 2 * MOST_LEVELS);
    double *y = FSI_NEW(r->pool, double, 2 * MOST_LEVELS);
    int count = 0;
    for (int i = 0; i < check_count(r); i++) {
        const fsi_check *c = check_at(r, i);
        const bool swings = c->statistic == FSI_AMPLITUDE;
        if (!is_about(r, c, column) || c->statistic > FSI_AMPLITUDE)
            continue;
        for (int side = swings ? -1 : 1; side <= 1 && count < 2 * MOST_LEVELS; side += 2) {
            x[count] = c->from;
            x[count + 1] = c->to;
            y[count] = y[count + 1] =
                (swings ? reference_mean(r, column, mean) : 0) + side * c->reference / c->factor;
            count += 2;
        }
    }
    return (fsi_curve){"reference values", count, x, y, FSI_DASHES};
}

static fsi_curve curve_of(const char *label, const fsi_signal *s, fsi_curve_style if_few)
{
    return (fsi_curve){label, s->count, s->time, s->value,
                       s->count > MOST_MARKED_POINTS ? FSI_LINES : if_few};
}

static void add_plot(review *r, int column, const fsi_signal *signal, const double *statistics)
{
    const char *name = r->run.columns.items[column];
    fsi_plot *plot = fsi_page_plot(r->page, name, "");
    plot->curves[0] = curve_of(NULL, signal, FSI_LINES_AND_POINTS);
    plot->curves[1] = reference_levels(r, column, statistics[FSI_MEAN]);
    plot->x_from = fmin(0, signal->from);
    plot->x_to = signal->to;
    for (int k = 0; k < r->curve_count; k++) {
        fsi_signal other;
        if (fsi_words_find(r->curves[k].columns, name) < 0 ||
            fsi_series_signal(r->pool, &r->curves[k], name, &other) != FSI_OK)
            continue;
        plot->curves[FIRST_OTHER_CURVE + k] = curve_of(r->curves[k].table.path, &other, FSI_POINTS);
        plot->curves[0].label = "this run";
        plot->x_to = fmax(plot->x_to, r->finished && other.from < signal->to ? 0 : other.to);
    }
}

static void warn_of_gaps(review *r, const char *name, const fsi_signal *signal)
{
    for (int i = 0; i < signal->count; i++) {
        if (isfinite(signal->value[i]))
            continue;
        fsi_page_warn(r->page,
                      "The probe %s has no value at t = %.6g; the solid may have moved over it.",
                      name, signal->time[i]);
        return;
    }
}

/* A phase shift needs two probes. */
static void add_statistics(review *r, double (*statistics)[FSI_STATISTIC_COUNT])
{
    const char *cells[1 + FSI_PHASE_SHIFT] = {"probe"};
    const fsi_words row = {FSI_COUNT(cells), cells};
    memcpy(cells + 1, fsi_statistic_names, FSI_PHASE_SHIFT * sizeof *cells);
    fsi_text_add(&r->page->html, "<h3>Statistics</h3>\n<div class=\"scroll\"><table>\n");
    fsi_page_row(r->page, row, true, NULL);
    for (int i = 0; i < r->run.columns.count; i++) {
        cells[0] = r->run.columns.items[i];
        for (int k = 0; k < FSI_PHASE_SHIFT; k++)
            cells[1 + k] =
                isnan(statistics[i][k]) ? "–" : fsi_pool_format(r->pool, "%.6g", statistics[i][k]);
        fsi_page_row(r->page, row, false, NULL);
    }
    fsi_text_add(&r->page->html,
                 "</table></div>\n<p><small>Mean and amplitude are (max &plusmn; min)/2 over the "
                 "last full period, for a probe that oscillates.%s%s</small></p>\n",
                 r->run.sparse > 0 ? " This long table was thinned; postproc stats reads every row."
                                   : "",
                 r->run.columns.count > MOST_PLOTTED ? " Only the first probes are plotted." : "");
}

static fsi_status add_probes(review *r)
{
    const int count = r->run.columns.count;
    fsi_signal *signals = FSI_NEW(r->pool, fsi_signal, count);
    double(*statistics)[FSI_STATISTIC_COUNT] =
        fsi_pool_alloc(r->pool, (size_t)count, sizeof *statistics);
    for (int i = 0; i < count; i++) {
        FSI_TRY(fsi_series_signal(r->pool, &r->run, r->run.columns.items[i], &signals[i]));
        fsi_signal_statistics(&signals[i], statistics[i]);
        warn_of_gaps(r, r->run.columns.items[i], &signals[i]);
    }
    fsi_text_add(&r->page->html, "<div class=\"grid\">\n");
    for (int i = 0; i < count && i < MOST_PLOTTED && signals[i].count > 1; i++)
        add_plot(r, i, &signals[i], statistics[i]);
    fsi_text_add(&r->page->html, "</div>\n");
    if (check_count(r) > 0)
        add_checks(r);
    add_statistics(r, statistics);
    return FSI_OK;
}

static fsi_status read_and_add(review *r)
{
    FSI_TRY(fsi_series_read_bounded(r->pool, fsi_page_file(r->page, "probes.csv"), &r->run));
    if (r->run.columns.count == 0)
        return fsi_fail(FSI_BAD_INPUT, "The case has no probes.");
    FSI_TRY(read_references(r));
    return add_probes(r);
}

fsi_status fsi_page_probes(fsi_page *page)
{
    review r = {.page = page,
                .pool = &page->pool,
                .finished = strcmp(fsi_page_summary(page, "status"), "finished") == 0};
    const fsi_status status = read_and_add(&r);
    page->refused = status != FSI_OK && page->options->references.count > 0;
    fsi_text_free(&r.checks);
    return status;
}
