/* Reference values of a case: a table of quantity, probe, statistic, factor, reference, tolerance.
 * A quantity is factor * statistic of a probe. Optional columns `from` and `to` narrow the span of
 * time for a row. */
#ifndef FSI_POST_REFERENCE_H
#define FSI_POST_REFERENCE_H

#include "post/series.h"

typedef struct {
    const char *quantity, *probe;
    fsi_statistic statistic;
    double from, to; /* the span of time */
    double factor, result, reference;
    double error, tolerance; /* in per cent of the reference; the tolerance is NaN if none is set */
    bool is_bound;           /* the reference is 0, and those two are plain numbers */
    bool missed;             /* the error is above the tolerance, or the result is NaN */
} fsi_check;

/* Holds a series against one row of the table. */
fsi_status fsi_reference_check(fsi_pool *pool, const fsi_csv *references, int row,
                               const fsi_series *series, fsi_check *check);

enum { FSI_CHECK_CELLS = 6 };
#define FSI_CHECK_HEADER "quantity,result,reference,error %,tolerance,verdict"

/* A check as a row of a table with that header. */
void fsi_check_describe(fsi_pool *pool, const fsi_check *check, const char *cells[FSI_CHECK_CELLS]);

#endif
