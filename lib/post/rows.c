#include "post/rows.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Of a long table, about this many bytes are kept from its end, and as many from the rest. */
static const double kept_bytes = 2e6;

static bool read_line(fsi_rows *rows)
{
    rows->position += (double)rows->length;
    const ssize_t length = getline(&rows->line, &rows->capacity, rows->file);
    rows->length = length > 0 ? (size_t)length : 0;
    return length > 0 && rows->line[length - 1] == '\n' && rows->position < rows->size;
}

fsi_status fsi_rows_open(fsi_pool *pool, const char *path, fsi_rows *rows)
{
    struct stat about;
    *rows = (fsi_rows){.file = fopen(path, "re")};
    if (!rows->file || fstat(fileno(rows->file), &about) != 0)
        return fsi_fail(FSI_BAD_INPUT, "cannot open %s: %s", path, strerror(errno));
    rows->size = (double)about.st_size;
    if (!read_line(rows))
        return fsi_fail(FSI_BAD_INPUT, "%s has no header", path);
    rows->names = fsi_split_list(pool, rows->line);
    rows->cells = FSI_NEW(pool, const char *, rows->names.count);
    return FSI_OK;
}

void fsi_rows_close(fsi_rows *rows)
{
    if (rows->file)
        fclose(rows->file);
    free(rows->line);
    *rows = (fsi_rows){0};
}

bool fsi_rows_next(fsi_rows *rows)
{
    if (!read_line(rows))
        return false;
    const char *rest = rows->line;
    for (int i = 0; i < rows->names.count; i++) {
        rows->cells[i] = rest;
        rest = strchrnul(rest, ',');
        rest += *rest == ',';
    }
    return true;
}

double fsi_rows_number(const fsi_rows *rows, int column)
{
    char *end = NULL;
    const double value = column < 0 ? NAN : strtod(rows->cells[column], &end);
    return column < 0 || end == rows->cells[column] ? NAN : value;
}

const char *fsi_rows_word(fsi_rows *rows, int column)
{
    if (column < 0)
        return "";
    char *word = rows->line + (rows->cells[column] - rows->line);
    word[strcspn(word, ",\n")] = '\0';
    return word;
}

/* The row with a column's lowest or highest value so far. A NaN outdoes all numbers. */
typedef struct {
    double value, position;
    fsi_text line;
} record;

static void offer(record *r, double value, const fsi_rows *rows)
{
    if (r->line.length > 0 && (value <= r->value || isnan(r->value)))
        return;
    r->value = value;
    r->position = rows->position;
    r->line.length = 0;
    fsi_text_append(&r->line, rows->line, rows->length);
}

static int by_position(const void *a, const void *b)
{
    const double x = ((const record *)a)->position, y = ((const record *)b)->position;
    return (x > y) - (x < y);
}

/* Keeps the record rows up to the position `end`, and returns their number. */
static int thin_stretch(fsi_rows *rows, double end, fsi_text *kept)
{
    const size_t count = 2 * (size_t)rows->names.count;
    record *records = fsi_alloc(count, sizeof *records);
    while (rows->position < end && fsi_rows_next(rows)) {
        for (long i = 0; i < rows->names.count; i++) {
            const double value = fsi_rows_number(rows, (int)i);
            offer(&records[2 * i], value, rows);
            offer(&records[2 * i + 1], -value, rows);
        }
    }
    qsort(records, count, sizeof *records, by_position);
    int added = 0;
    for (size_t i = 0; i < count; i++) {
        if (records[i].line.data && (i == 0 || records[i].position > records[i - 1].position)) {
            fsi_text_append(kept, records[i].line.data, records[i].line.length);
            added++;
        }
        fsi_text_free(&records[i].line);
    }
    free(records);
    return added;
}

static int thin(fsi_rows *rows, fsi_text *kept)
{
    const double cell_bytes = 20, columns = rows->names.count;
    const int stretches =
        (int)fmax(20, fmin(2000, kept_bytes / (2 * cell_bytes * columns * columns)));
    int sparse = 0;
    fsi_text_append(kept, rows->line, rows->length);
    for (int k = 1; k <= stretches; k++)
        sparse += thin_stretch(rows, (rows->size - kept_bytes) * k / stretches, kept);
    while (fsi_rows_next(rows))
        fsi_text_append(kept, rows->line, rows->length);
    return sparse;
}

fsi_status fsi_series_read_bounded(fsi_pool *pool, const char *path, fsi_series *series)
{
    fsi_rows rows;
    fsi_text kept = {0};
    const bool is_long = fsi_rows_open(pool, path, &rows) == FSI_OK && rows.size > 2 * kept_bytes;
    const int sparse = is_long ? thin(&rows, &kept) : 0;
    fsi_rows_close(&rows);
    if (!is_long)
        return fsi_series_read(pool, path, series);

    fsi_csv table;
    const fsi_status status = fsi_csv_parse(pool, kept.data, path, "time", &table);
    fsi_text_free(&kept);
    FSI_TRY(status);
    FSI_TRY(fsi_series_from_table(pool, &table, series));
    series->sparse = sparse;
    return FSI_OK;
}
