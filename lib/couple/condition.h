/* Incremental estimation of the extreme singular values of a triangular matrix that grows by
 * columns, by LAPACK's dlaic1. */
#ifndef FSI_COUPLE_CONDITION_H
#define FSI_COUPLE_CONDITION_H

#include "couple/qr.h"

typedef struct {
    int columns;
    struct fsi_singular {
        double value, vector[FSI_MOST_COLUMNS];
    } largest, smallest;
} fsi_condition; /* {0} is that of an empty matrix */

/* Adds a column, given as its entries above the diagonal and that on it. */
void fsi_condition_extend(fsi_condition *condition, const double *above, double diagonal);

#endif
