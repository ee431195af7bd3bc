/* Reduces min ‖D (V α − b)‖, with many rows, to R α = c, with as many as V has columns
 * (Shayegan, §3.3). The right side is factorised as one more column, D [V b] = Q [R c], so that Q
 * is never applied, and Gram–Schmidt's loss of orthogonality does not reach α. */
#ifndef FSI_COUPLE_QR_H
#define FSI_COUPLE_QR_H

#include <stddef.h>

enum { FSI_MOST_COLUMNS = 512 };

typedef struct {
    size_t rows;
    int columns;
    const double *weights;                      /* the diagonal of D */
    const double *column[FSI_MOST_COLUMNS + 1]; /* those of V, and then b */
} fsi_tall_system;

/* [R c], or any other matrix with a right side as its last column. */
typedef struct {
    size_t rows;
    int columns;     /* without the right side */
    double *entries; /* by columns; room for (columns + 1)² if it is to take a triangle */
} fsi_system;

static inline double *fsi_system_column(const fsi_system *system, int index)
{
    return system->entries + (size_t)index * system->rows;
}

/* Copies D [V b] as it is. */
void fsi_qr_gather(const fsi_tall_system *tall, fsi_system *copy);

/* Takes the rows in blocks that fit the cache, and needs no copy of V. */
void fsi_qr_householder(const fsi_tall_system *tall, fsi_system *triangle);

/* Modified Gram–Schmidt (Algorithms 2 and 3), on a copy of V. */
void fsi_qr_gram_schmidt(const fsi_tall_system *tall, fsi_system *triangle);

/* Takes a column out, and restores the triangle by Givens rotations (§3.3.3). */
void fsi_qr_remove(fsi_system *triangle, int index);

/* Solves R α = c, and overwrites c. */
void fsi_qr_solve(const fsi_system *triangle, double *alpha);

#endif
