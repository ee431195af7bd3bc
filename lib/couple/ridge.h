/* Least squares that trust a secant less the older it is: α minimises
 *
 *     ‖D (V α − b)‖² + Σ ((ρ ageⱼ ‖D vⱼ‖)² + (ε / g)²) αⱼ².
 *
 * The map changes from step to step, so an old secant is wrong by about ρ age of its length; and
 * any is wrong by the noise ε of the answers. Without the second term, nearly dependent secants
 * amplify both. But what the fit leaves is amplified by up to the map's gain g, so that weighs
 * against ε. ρ follows the run, to whichever side would have predicted the newest secant better. */
#ifndef FSI_COUPLE_RIDGE_H
#define FSI_COUPLE_RIDGE_H

#include "couple/gram.h"
#include "couple/least_squares.h"

typedef struct {
    double drift; /* the logarithm of ρ over its first value */
    double gain;  /* g: the most by which the map has lately amplified a change */
} fsi_ridge_record;

typedef struct {
    double noise; /* ε, for the caller to set */
    fsi_ridge_record *record;
    fsi_gram products;
    double *gram, *factor, *miss;
} fsi_ridge;

/* The caller keeps the record, which starts as zeros. */
void fsi_ridge_init(fsi_pool *pool, const fsi_secants *secants, fsi_ridge_record *record,
                    fsi_ridge *ridge);

/* The age beyond which a secant no longer pays for its cost. */
double fsi_ridge_oldest(const fsi_ridge *ridge);

fsi_basic_solution fsi_ridge_solve(fsi_ridge *ridge, const fsi_secants *secants,
                                   const double *weights, const double *b);

#endif
