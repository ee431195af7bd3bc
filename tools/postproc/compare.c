/* postproc compare: a run against reference values, or against another run. */
#include "commands.h"

#include "post/markup.h"
#include "post/reference.h"

#include <math.h>
#include <stdio.h>

/* A table that is filled cell by cell. */
typedef struct {
    fsi_pool *pool;
    int columns, count;
    const char **cells;
} sheet;

static void add_text(sheet *s, const char *text)
{
    s->cells[s->count++] = text;
}

static sheet start_sheet(fsi_pool *pool, const char *header, int most_rows)
{
    const fsi_words names = fsi_split(pool, header, ',');
    sheet s = {pool, names.count, 0, FSI_NEW(pool, const char *, (most_rows + 1) * names.count)};
    for (int i = 0; i < names.count; i++)
        add_text(&s, names.items[i]);
    return s;
}

static void print_csv(const sheet *s)
{
    for (int i = 0; i < s->count; i++)
        printf("%s%c", fsi_csv_quote(s->pool, s->cells[i]), (i + 1) % s->columns ? ',' : '\n');
}

static void print_sheet(const sheet *s, bool as_csv)
{
    if (as_csv)
        print_csv(s);
    else
        fsi_markdown_print(s->pool, s->count / s->columns, s->columns, s->cells);
}

static fsi_status compare_with_references(fsi_pool *pool, const fsi_series *run,
                                          const fsi_csv *references, bool as_csv)
{
    if (references->count == 0)
        return fsi_fail(FSI_BAD_INPUT, "%s has no rows", references->path);
    sheet s = start_sheet(pool, FSI_CHECK_HEADER, references->count);
    int misses = 0;
    bool undefined = false;
    for (int i = 0; i < references->count; i++) {
        fsi_check check;
        FSI_TRY(fsi_reference_check(pool, references, i, run, &check));
        fsi_check_describe(pool, &check, s.cells + s.count);
        s.count += FSI_CHECK_CELLS;
        misses += check.missed;
        undefined |= isnan(check.result);
    }
    print_sheet(&s, as_csv);
    if (misses > 0)
        return fsi_fail(FSI_FAILED, "%d of %d quantities miss %s%s", misses, references->count,
                        references->path,
                        undefined ? "; nan means that a probe does not oscillate, or holds a NaN"
                                  : "");
    return FSI_OK;
}

static double relative(double difference, double scale)
{
    return difference == 0 ? 0 : difference / scale;
}

static void add_difference(sheet *s, double difference)
{
    add_text(s, isnan(difference) ? "nan" : fsi_pool_format(s->pool, "%.3g", difference));
}

/* Adds the row of one column, and returns its relative difference. */
static double add_column(sheet *s, const char *name, const fsi_signal *a, const fsi_signal *b)
{
    double of_a[FSI_STATISTIC_COUNT], of_b[FSI_STATISTIC_COUNT];
    fsi_signal_statistics(a, of_a);
    fsi_signal_statistics(b, of_b);
    const double magnitude =
        fmax(fmax(of_a[FSI_MAX], -of_a[FSI_MIN]), fmax(of_b[FSI_MAX], -of_b[FSI_MIN]));
    const double distance = fsi_signal_distance(a, b);

    add_text(s, name);
    add_difference(s, distance);
    add_difference(s, relative(distance, magnitude));
    add_difference(s, relative(of_a[FSI_LAST] - of_b[FSI_LAST], magnitude));
    add_difference(s, relative(of_a[FSI_MEAN] - of_b[FSI_MEAN], magnitude));
    add_difference(s, of_a[FSI_AMPLITUDE] / of_b[FSI_AMPLITUDE] - 1);
    add_difference(s, of_a[FSI_FREQUENCY] / of_b[FSI_FREQUENCY] - 1);
    return relative(distance, magnitude);
}

static fsi_status compare_series(fsi_pool *pool, fsi_series *a, fsi_series *b, double tolerance,
                                 bool as_csv)
{
    FSI_TRY(fsi_series_narrow(b, a->from, a->to));
    FSI_TRY(fsi_series_narrow(a, b->from, b->to));
    sheet s = start_sheet(pool, "probe,difference,relative,last,mean,amplitude,frequency",
                          a->columns.count);
    const char *worst = NULL;
    double largest = -1;
    for (int i = 0; i < a->columns.count; i++) {
        const char *name = a->columns.items[i];
        if (fsi_words_find(b->columns, name) < 0)
            continue;
        fsi_signal in_a, in_b;
        FSI_TRY(fsi_series_signal(pool, a, name, &in_a));
        FSI_TRY(fsi_series_signal(pool, b, name, &in_b));
        const double difference = add_column(&s, name, &in_a, &in_b);
        if (difference > largest || isnan(difference)) {
            worst = name;
            largest = difference;
        }
    }
    if (!worst)
        return fsi_fail(FSI_BAD_INPUT, "%s and %s have no column in common but time", a->table.path,
                        b->table.path);

    if (!as_csv)
        printf("From time %g to %g:\n\n", a->from, a->to);
    print_sheet(&s, as_csv);
    if (!isnan(tolerance) && !(largest <= tolerance))
        return fsi_fail(FSI_FAILED, "%s differs by %.3g of its magnitude; the tolerance is %g",
                        worst, largest, tolerance);
    return FSI_OK;
}

static fsi_status compare(fsi_pool *pool, fsi_series *run, const char *path, double tolerance,
                          bool as_csv)
{
    fsi_csv table;
    FSI_TRY(
        fsi_csv_read(pool, fsi_path_in_run(pool, path, "probes.csv"), "quantity, time", &table));
    if (fsi_words_find(table.names, "quantity") < 0) {
        fsi_series other;
        FSI_TRY(fsi_series_from_table(pool, &table, &other));
        return compare_series(pool, run, &other, tolerance, as_csv);
    }
    if (!isnan(tolerance))
        return fsi_fail(FSI_BAD_INPUT, "--tolerance is for two runs; %s sets its own", path);
    return compare_with_references(pool, run, &table, as_csv);
}

fsi_status postproc_compare(fsi_pool *pool, int argc, char *const *argv)
{
    double from = -INFINITY, to = INFINITY, tolerance = NAN;
    bool as_csv = false;
    const fsi_option options[] = {
        {0, "tolerance", "X", "fail if two runs differ by more than X, relatively",
         .number = &tolerance},
        {0, "csv", NULL, "print CSV instead of Markdown", .flag = &as_csv},
        FSI_OPTIONS_SPAN(&from, &to),
        {0},
    };
    const fsi_usage usage = {
        .name = "postproc compare",
        .synopsis = "RUN_OR_CSV REFERENCE",
        .summary =
            "Prints the results of a run beside reference values, and exits with 3 on a miss.\n"
            "REFERENCE has the columns quantity,probe,statistic,factor,reference,tolerance.\n"
            "If it is a run, or a table with a time column, prints how far each probe moved.",
        .example = "postproc compare run/ cases/turek-hron-fsi3/reference.csv",
        .options = options,
        .least_operands = 2,
        .most_operands = 2,
    };
    fsi_arguments arguments;
    FSI_TRY(fsi_options_parse(pool, &usage, argc, argv, &arguments));
    if (arguments.answered)
        return FSI_OK;

    fsi_series run;
    FSI_TRY(fsi_series_read(pool, arguments.operands.items[0], &run));
    FSI_TRY(fsi_series_narrow(&run, from, to));
    return compare(pool, &run, arguments.operands.items[1], tolerance, as_csv);
}
