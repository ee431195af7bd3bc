/* The tables that a run writes, read a row at a time, so that their length does not matter. */
#ifndef FSI_POST_ROWS_H
#define FSI_POST_ROWS_H

#include "post/series.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    double size, position; /* in bytes: of the file when it was opened, and of the row's start */
    fsi_words names;
    char *line; /* with its line end */
    size_t length, capacity;
    const char **cells; /* where each starts in the line; "" if the row is short */
} fsi_rows;

/* Reads the header. Close after a failure too. */
fsi_status fsi_rows_open(fsi_pool *pool, const char *path, fsi_rows *rows);
void fsi_rows_close(fsi_rows *rows);

/* False at the end, or at a torn row. */
bool fsi_rows_next(fsi_rows *rows);

/* NaN and "" if the column is -1, or the cell is empty. A word holds until the next row. */
double fsi_rows_number(const fsi_rows *rows, int column);
const char *fsi_rows_word(fsi_rows *rows, int column);

/* Reads a probes.csv into bounded memory. Of a long one, that is the end in full, and before it the
 * rows in which a column has its extremes over each stretch; `series->sparse` counts those. */
fsi_status fsi_series_read_bounded(fsi_pool *pool, const char *path, fsi_series *series);

#endif
