/* The basic solution of min ‖V α − b‖, which also selects the columns of V that are worth keeping
 * (Shayegan, §4.2): Householder QR with threshold pivoting by cyclic shifts, within a window of the
 * columns, stopped by incremental condition estimation. */
#ifndef FSI_COUPLE_LEAST_SQUARES_H
#define FSI_COUPLE_LEAST_SQUARES_H

#include "couple/qr.h"

typedef struct {
    size_t rows;
    int columns;
    int window;    /* only this many columns, from the first, may move to the front */
    double filter; /* the least reciprocal condition number of the columns that are kept */
    double *v;     /* by columns, the most valued first; overwritten */
    double *b;     /* overwritten */
} fsi_least_squares;

typedef struct {
    int rank;
    double condition;
    int kept[FSI_MOST_COLUMNS];     /* the columns in use */
    double alpha[FSI_MOST_COLUMNS]; /* their coefficients */
} fsi_basic_solution;

fsi_basic_solution fsi_least_squares_solve(const fsi_least_squares *problem);

#endif
