/* Reference values of a case: a table of quantity, probe, statistic, factor, reference, tolerance.
 * A quantity is factor * statistic of a probe. Optional columns `from` and `to` narrow the span of
 * time for a row. */
#ifndef FSI_POST_REFERENCE_H
#define FSI_POST_REFERENCE_H

#include "post/series.h"

typedef struct {
    const char *quantity;
    double result, reference;
    double error, tolerance; /* in per cent of the reference; the tolerance is NaN if none is set */
    bool is_bound;           /* the reference is 0, and those two are plain numbers */
    bool missed;             /* the error is above the tolerance, or the result is NaN */
} fsi_check;

/* Holds a series against one row of the table. */
fsi_status fsi_reference_check(fsi_pool *pool, const fsi_csv *references, int row,
                               const fsi_series *series, fsi_check *check);

#endif
