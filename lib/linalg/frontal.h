/* Multifrontal block LU on a fixed pivot order.
 *
 * A time step refactorises one pattern again and again. UMFPACK searches for pivots each time,
 * which on 2D meshes costs several times the arithmetic. Here CHOLMOD plans once, and rows are
 * exchanged only within a front's pivot block. */
#ifndef FSI_LINALG_FRONTAL_H
#define FSI_LINALG_FRONTAL_H

#include "linalg/sparse.h"

#include <stdbool.h>

typedef struct fsi_frontal fsi_frontal;

/* Returns NULL if the matrix is empty or too large. */
fsi_frontal *fsi_frontal_create(const fsi_sparse *matrix, int primal_count);
void fsi_frontal_destroy(fsi_frontal *lu);

/* Computes in double precision, and with `single` keeps the factors in single. Returns false at a
 * zero pivot; whether the order was stable is for the caller to find out. */
bool fsi_frontal_factor(fsi_frontal *lu, const fsi_sparse *matrix, bool single);

/* Replaces b by x. */
void fsi_frontal_solve(fsi_frontal *lu, double *b);

/* Whether a pivot block was seen not to be positive definite. */
bool fsi_frontal_is_indefinite(const fsi_frontal *lu);

double fsi_frontal_factor_cost(const fsi_frontal *lu);

#endif
