#include "case/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { POINT = 1, COMMA = 2, LINES_TO_SNIFF = 200 };

typedef struct {
    fsi_pool *pool;
    fsi_words lines;
    const char *source;
    char separator;
    int marks; /* the decimal marks seen so far */
} reader;

/* A comment starts at #, but a spreadsheet's #N/A or #DIV/0! is a value. */
static int uncommented_length(const char *line)
{
    const char *mark = line + strcspn(line, "#");
    const bool is_value =
        fsi_starts_with(mark, "#N/A") ||
        (mark[0] && mark[1 + strspn(mark + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")] == '!');
    return (int)(is_value ? strlen(line) : (size_t)(mark - line));
}

/* Splits outside double quotes, and drops comments, quotes and empty fields at the end. Spaces in a
 * row count as one. */
static fsi_words split(fsi_pool *pool, const char *line, char separator)
{
    char *text = fsi_pool_format(pool, "%.*s", uncommented_length(line), line), *to = text;
    fsi_words fields = {.items = FSI_NEW(pool, const char *, strlen(text) + 1)};
    if (text[0] == '%' || fsi_starts_with(text, "//"))
        return fields;
    char *start = text;
    for (bool quoted = false, ended = false; !ended; text++) {
        ended = *text == '\0';
        if (*text == '"') {
            quoted = !quoted;
        } else if (fsi_starts_with(text, "\u2212")) {
            *to++ = '-';
            text += strlen("\u2212") - 1;
        } else if (fsi_starts_with(text, "\u00a0")) {
            text++;
        } else if (ended ||
                   (!quoted && (*text == '\t' && separator == ' ' ? ' ' : *text) == separator)) {
            *to++ = '\0';
            if (separator != ' ' || *start)
                fields.items[fields.count++] = fsi_trim(start);
            start = to;
        } else {
            *to++ = *text;
        }
    }
    while (fields.count > 0 && fields.items[fields.count - 1][0] == '\0')
        fields.count--;
    return fields;
}

/* NaN unless the whole field is a finite number, with a decimal point or comma. */
static double number_of(fsi_pool *pool, const char *field)
{
    char *text = fsi_pool_format(pool, "%s", field), *end = NULL, *comma = strchr(text, ',');
    if (comma && comma != text && comma[1] != '\0')
        *comma = '.';
    const double value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(value) ? value : NAN;
}

static int count_numbers(fsi_pool *pool, fsi_words fields)
{
    int count = 0;
    for (int k = 0; k < fields.count; k++)
        count += !isnan(number_of(pool, fields.items[k]));
    return count;
}

/* The one that gives most lines two numbers. Of equals, a comma is the last to be believed. */
static char find_separator(const reader *r)
{
    char best = ' ';
    int most = 0;
    for (const char *s = ";\t| ,"; *s; s++) {
        int rows = 0;
        for (int i = 0; i < r->lines.count && i < LINES_TO_SNIFF; i++)
            rows += count_numbers(r->pool, split(r->pool, r->lines.items[i], *s)) >= 2;
        if (rows > most) {
            most = rows;
            best = *s;
        }
    }
    return best;
}

static fsi_words fields_of(const reader *r, int line)
{
    return split(r->pool, r->lines.items[line], r->separator);
}

/* Whether a field that is no number was meant for one. */
static bool is_spoilt(const char *field)
{
    static const char *gaps[] = {"", "-", "nan", "na", "n/a", "null", "inf", "-inf", "infinity"};
    return field[0] == '#' || strpbrk(field, "0123456789") ||
           fsi_words_find((fsi_words){FSI_COUNT(gaps), gaps}, field) >= 0;
}

/* Titles and headers have words; a row with a gap in it is still a row. */
static bool is_row(const reader *r, fsi_words fields)
{
    const int numbers = count_numbers(r->pool, fields);
    if (r->separator == ' ' && fields.count > 2)
        return numbers >= 2 && !isnan(number_of(r->pool, fields.items[0]));
    return numbers >= 2 || (numbers == 1 && is_spoilt(fields.items[0]));
}

/* A name may stand in any line above the rows, a comment too. */
static fsi_status find_column(const reader *r, int first_row, const char *name, int *column)
{
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    const int width = fields_of(r, first_row).count;
    if (*end == '\0' && (number < 1 || number > width))
        return fsi_fail(FSI_BAD_INPUT, "%s has no column %s; it has %d", r->source, name, width);
    *column = *end == '\0' ? (int)number - 1 : -1;
    const fsi_words plain = split(r->pool, name, '\n');
    fsi_words header = {0};
    for (int i = first_row - 1; i >= 0 && *column < 0 && plain.count > 0; i--) {
        const char *line = r->lines.items[i];
        const fsi_words names = split(r->pool, line + strspn(line, "#%/"), r->separator);
        *column = fsi_words_find(names, plain.items[0]);
        header = header.count > 0 ? header : names;
    }
    return *column >= 0 ? FSI_OK : fsi_at(fsi_unknown("column", name, header), r->source);
}

static fsi_status read_number(reader *r, int line, fsi_words fields, int column, double *value)
{
    const char *field = column < fields.count ? fields.items[column] : "";
    *value = number_of(r->pool, field);
    if (isnan(*value))
        return fsi_fail(FSI_BAD_INPUT, "%s:%d: column %d holds '%s', which is not a number",
                        r->source, line + 1, column + 1, field);
    r->marks |= (strchr(field, '.') ? POINT : 0) | (strchr(field, ',') ? COMMA : 0);
    if (r->marks == (POINT | COMMA))
        return fsi_fail(FSI_BAD_INPUT,
                        "%s:%d: '%s' is unclear, since the numbers have both points and commas; "
                        "write them without separators of thousands",
                        r->source, line + 1, field);
    return FSI_OK;
}

static fsi_status read_rows(reader *r, int first_row, const int *columns, fsi_samples *s)
{
    const int width = count_numbers(r->pool, fields_of(r, first_row));
    for (int i = first_row; i < r->lines.count; i++) {
        const fsi_words fields = fields_of(r, i);
        if (fields.count == 0)
            continue;
        double *time = s->times + s->count;
        FSI_TRY(read_number(r, i, fields, columns[0], time));
        FSI_TRY(read_number(r, i, fields, columns[1], s->values + s->count));
        if (width == 2 && count_numbers(r->pool, fields) > width)
            return fsi_fail(FSI_BAD_INPUT, "%s:%d: this row has more numbers than the first",
                            r->source, i + 1);
        if (s->count++ > 0 && !(time[0] > time[-1]))
            return fsi_fail(
                FSI_BAD_INPUT,
                "%s:%d: times must ascend, but %.9g follows %.9g; is 'time-column' right?",
                r->source, i + 1, time[0], time[-1]);
    }
    return FSI_OK;
}

/* Some programs start with a line that gives the number of rows. */
static int find_first_row(const reader *r)
{
    int found[2] = {-1, -1}, count = 0;
    for (int i = 0; i < r->lines.count; i++)
        if (is_row(r, fields_of(r, i)) && count++ < 2)
            found[count - 1] = i;
    if (count < 2)
        return found[0];
    const double first = number_of(r->pool, fields_of(r, found[0]).items[0]);
    return found[first == count - 1 && first > number_of(r->pool, fields_of(r, found[1]).items[0])];
}

fsi_status fsi_samples_parse(fsi_pool *pool, fsi_words lines, const char *source,
                             const char *time_column, const char *value_column,
                             fsi_samples *samples)
{
    reader r = {.pool = pool, .lines = lines, .source = source};
    r.separator = find_separator(&r);
    const int first_row = find_first_row(&r);
    if (first_row < 0)
        return fsi_fail(FSI_BAD_INPUT, "%s has no rows of a time and a value", source);

    int columns[2] = {0};
    const int width = count_numbers(pool, fields_of(&r, first_row));
    FSI_TRY(find_column(&r, first_row, time_column, &columns[0]));
    columns[1] = columns[0] == 0;
    if (value_column[0])
        FSI_TRY(find_column(&r, first_row, value_column, &columns[1]));
    else if (width > 2)
        return fsi_fail(FSI_BAD_INPUT,
                        "%s:%d: there are %d columns of numbers; choose one with the key 'column'",
                        source, first_row + 1, width);
    if (columns[0] == columns[1])
        return fsi_fail(FSI_BAD_INPUT, "%s: column %d cannot be both the times and the values",
                        source, columns[0] + 1);
    *samples = (fsi_samples){.times = FSI_NEW(pool, double, lines.count + 1),
                             .values = FSI_NEW(pool, double, lines.count + 1)};
    return read_rows(&r, first_row, columns, samples);
}
