#include "post/reference.h"

#include <math.h>
#include <string.h>

enum { QUANTITY, PROBE, STATISTIC, FACTOR, REFERENCE, TOLERANCE, COLUMN_COUNT };
static const char *const column_names[] = {"quantity", "probe",     "statistic",
                                           "factor",   "reference", "tolerance"};

static fsi_status read_finite(const fsi_csv *table, const char *text, double *value)
{
    FSI_TRY(fsi_csv_number(table, text, value));
    if (!isfinite(*value))
        return fsi_fail(FSI_BAD_INPUT, "a finite number is needed, not '%s'", text);
    return FSI_OK;
}

static fsi_status read_tolerance(fsi_pool *pool, const fsi_csv *table, const char *text,
                                 fsi_check *check)
{
    const int length = (int)strlen(text);
    if (length == 0)
        return FSI_OK;
    if (check->is_bound && text[length - 1] != '%' && text[0] != '-')
        return read_finite(table, text, &check->tolerance);
    if (text[length - 1] != '%' || text[0] == '-')
        return fsi_fail(FSI_BAD_INPUT, "a percentage such as 2%% is needed, or nothing; not '%s'",
                        text);
    if (check->is_bound)
        return fsi_fail(FSI_BAD_INPUT, "it is relative, so the reference must not be 0");
    return read_finite(table, fsi_pool_format(pool, "%.*s", length - 1, text), &check->tolerance);
}

static fsi_status measure(fsi_pool *pool, const fsi_series *series, const char *statistic,
                          fsi_check *check)
{
    const fsi_words names = {FSI_STATISTIC_COUNT, fsi_statistic_names};
    const int chosen = fsi_words_find(names, statistic);
    if (chosen < 0)
        return fsi_unknown("statistic", statistic, names);

    fsi_signal signal;
    double statistics[FSI_STATISTIC_COUNT];
    FSI_TRY(fsi_series_signal(pool, series, check->probe, &signal));
    fsi_signal_statistics(&signal, statistics);
    check->statistic = (fsi_statistic)chosen;
    check->result = check->factor * statistics[chosen];
    return FSI_OK;
}

static fsi_status check_cells(fsi_pool *pool, const fsi_csv *table, const char *const *cells,
                              const fsi_series *series, fsi_check *check)
{
    *check = (fsi_check){.quantity = cells[QUANTITY],
                         .probe = cells[PROBE],
                         .from = series->from,
                         .to = series->to,
                         .factor = 1,
                         .tolerance = NAN};
    if (cells[FACTOR][0] != '\0')
        FSI_TRY(fsi_at(read_finite(table, cells[FACTOR], &check->factor), "factor"));
    FSI_TRY(fsi_at(read_finite(table, cells[REFERENCE], &check->reference), "reference"));
    check->is_bound = check->reference == 0;
    FSI_TRY(fsi_at(read_tolerance(pool, table, cells[TOLERANCE], check), "tolerance"));
    FSI_TRY(measure(pool, series, cells[STATISTIC], check));

    check->error = check->is_bound ? check->result
                                   : 100 * (check->result - check->reference) / check->reference;
    check->missed = isnan(check->result) || fabs(check->error) > check->tolerance;
    return FSI_OK;
}

/* Leaves `time` as it is if the table lacks the column, or the row's cell is empty. */
static fsi_status read_time(const fsi_csv *table, int row, const char *name, double *time)
{
    const int column = fsi_words_find(table->names, name);
    if (column < 0 || table->rows[row].cells[column][0] == '\0')
        return FSI_OK;
    return fsi_at(read_finite(table, table->rows[row].cells[column], time), name);
}

static fsi_status narrow(const fsi_csv *table, int row, fsi_series *series)
{
    double from = -INFINITY, to = INFINITY;
    FSI_TRY(read_time(table, row, "from", &from));
    FSI_TRY(read_time(table, row, "to", &to));
    return fsi_series_narrow(series, from, to);
}

fsi_status fsi_reference_check(fsi_pool *pool, const fsi_csv *references, int row,
                               const fsi_series *series, fsi_check *check)
{
    const char *cells[COLUMN_COUNT];
    for (int i = 0; i < COLUMN_COUNT; i++) {
        int column = 0;
        FSI_TRY(fsi_csv_column(references, column_names[i], &column));
        cells[i] = references->rows[row].cells[column];
    }
    fsi_series span = *series;
    FSI_TRY(fsi_csv_at(narrow(references, row, &span), references, row));
    return fsi_csv_at(check_cells(pool, references, cells, &span, check), references, row);
}

void fsi_check_describe(fsi_pool *pool, const fsi_check *check, const char *cells[FSI_CHECK_CELLS])
{
    const bool judged = !isnan(check->tolerance);
    *cells++ = check->quantity;
    *cells++ = fsi_pool_format(pool, "%.6g", check->result);
    *cells++ = fsi_pool_format(pool, "%.7g", check->reference);
    *cells++ = isfinite(check->error) && !check->is_bound
                   ? fsi_pool_format(pool, "%+.2f", check->error)
                   : "";
    *cells++ =
        judged ? fsi_pool_format(pool, "%g%s", check->tolerance, check->is_bound ? "" : "%") : "";
    *cells = check->missed ? "FAIL" : judged ? "ok" : "";
}
