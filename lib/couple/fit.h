/* The least-squares step of the quasi-Newton methods: α that minimises ‖D (V α − b)‖, on those
 * secants that are worth keeping. With automatic history (Shayegan, ch. 4) they are scaled by their
 * age and chosen by pivoting; otherwise they keep their order and meet a filter (ch. 3). */
#ifndef FSI_COUPLE_FIT_H
#define FSI_COUPLE_FIT_H

#include "case/case.h"
#include "couple/filter.h"
#include "couple/secants.h"

typedef struct {
    bool automatic, scaled;
    double tolerance;
    const fsi_criterion *criterion;
    void (*factorise)(const fsi_tall_system *tall, fsi_system *triangle);
    double *work;
} fsi_fit;

void fsi_fit_init(fsi_pool *pool, const fsi_case *settings, const fsi_secants *secants,
                  fsi_fit *fit);

/* Uses the secants from number `first` on. The solution names them by their index among all. */
fsi_basic_solution fsi_fit_solve(const fsi_fit *fit, const fsi_secants *secants, int first,
                                 const double *weights, const double *b);

#endif
