/* Least squares that trust a secant less the older it is: α minimises
 *
 *     ‖D (V α − b)‖² + Σ ((ρ ageⱼ ‖D vⱼ‖)² + ε²) αⱼ².
 *
 * The map changes from step to step, so an old secant is wrong by about ρ age of its length; and
 * any is wrong by the noise ε of the answers. Without the second term, nearly dependent secants
 * amplify that. ρ follows the run: it moves to whichever side would have predicted the newest
 * secant better from the others. */
#ifndef FSI_COUPLE_RIDGE_H
#define FSI_COUPLE_RIDGE_H

#include "couple/least_squares.h"
#include "couple/secants.h"

typedef struct {
    double noise;  /* ε, for the caller to set */
    double *drift; /* the logarithm of ρ over its first value */
    double *gram, *factor, *block, *miss;
} fsi_ridge;

/* The caller keeps `drift`, which starts as 0. */
void fsi_ridge_init(fsi_pool *pool, const fsi_secants *secants, double *drift, fsi_ridge *ridge);

/* The age beyond which a secant no longer pays for its cost. */
double fsi_ridge_oldest(const fsi_ridge *ridge);

fsi_basic_solution fsi_ridge_solve(const fsi_ridge *ridge, const fsi_secants *secants,
                                   const double *weights, const double *b);

#endif
