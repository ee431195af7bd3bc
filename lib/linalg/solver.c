#include "linalg/solver.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/vector.h"
#include "linalg/frontal.h"

#include <math.h>
#include <stdlib.h>
#include <umfpack.h>

enum { FITS_THE_CACHE = 1500 }; /* unknowns; up to here single precision gains nothing */

enum { MOST_ITERATIONS = 40 };
static const double ITERATED_TO = 0.01;

typedef struct {
    int row, column, entry; /* reduced row; fixed column and entry of the full matrix */
    double value;
} fixed_entry;

struct fsi_solver {
    const fsi_sparse *full;
    fsi_sparse reduced;
    int primal_count; /* in the reduced matrix */
    int *unknown;     /* the full index of each reduced one */
    int *source;      /* the full entry of each reduced one */
    int fixed_count;
    fixed_entry *fixed;
    double *scale, *right, *solution;
    fsi_operator remainder;
    double *spread, *image; /* its argument and its result */

    fsi_frontal *frontal;
    void *symbolic, *numeric; /* UMFPACK's; `numeric` only while it stands in */
    double control[UMFPACK_CONTROL];
    fsi_pool pool;
};

static void reduce_pattern(fsi_solver *s, const int *reduced_index)
{
    const fsi_sparse *full = s->full;
    int count = 0;
    for (int i = 0; i < s->reduced.size; i++) {
        for (int k = full->row_start[s->unknown[i]]; k < full->row_start[s->unknown[i] + 1]; k++) {
            const int j = reduced_index[full->columns[k]];
            if (j < 0) {
                s->fixed[s->fixed_count++] = (fixed_entry){i, full->columns[k], k, 0};
            } else {
                s->source[count] = k;
                s->reduced.columns[count++] = j;
            }
        }
        s->reduced.row_start[i + 1] = count;
    }
}

fsi_solver *fsi_solver_create(const fsi_sparse *matrix, const bool *fixed, int primal_count)
{
    fsi_solver *s = fsi_alloc(1, sizeof *s);
    const int n = matrix->size, entries = matrix->row_start[n];
    int *reduced_index = fsi_alloc((size_t)n, sizeof(int)), fixed_entries = 0;
    s->full = matrix;
    s->unknown = FSI_NEW(&s->pool, int, n);
    for (int i = 0; i < n; i++) {
        reduced_index[i] = fixed[i] ? -1 : s->reduced.size;
        if (fixed[i])
            fixed_entries += matrix->row_start[i + 1] - matrix->row_start[i];
        else
            s->unknown[s->reduced.size++] = i;
        s->primal_count += !fixed[i] && i < primal_count;
    }

    s->reduced.row_start = FSI_NEW(&s->pool, int, n + 1);
    s->reduced.columns = FSI_NEW(&s->pool, int, entries);
    s->reduced.values = FSI_NEW(&s->pool, double, entries);
    s->source = FSI_NEW(&s->pool, int, entries);
    s->fixed = FSI_NEW(&s->pool, fixed_entry, fixed_entries);
    s->scale = FSI_NEW(&s->pool, double, n);
    s->right = FSI_NEW(&s->pool, double, n);
    s->solution = FSI_NEW(&s->pool, double, n);
    reduce_pattern(s, reduced_index);
    free(reduced_index);

    s->frontal = fsi_frontal_create(&s->reduced, s->primal_count);
    umfpack_di_defaults(s->control);
    s->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    s->control[UMFPACK_IRSTEP] = 0; /* Newton's method refines */
    return s;
}

void fsi_solver_destroy(fsi_solver *solver)
{
    if (!solver)
        return;
    fsi_frontal_destroy(solver->frontal);
    umfpack_di_free_numeric(&solver->numeric);
    umfpack_di_free_symbolic(&solver->symbolic);
    fsi_pool_free(&solver->pool);
    free(solver);
}

/* Scales rows and columns alike: a primal unknown by its diagonal, and a multiplier by the norm of
 * its row, which gives its Schur complement a size near 1. */
static void equilibrate(fsi_solver *s)
{
    const fsi_sparse *a = &s->reduced;
    const double *values = s->full->values;
    for (int i = 0; i < a->size; i++) {
        double size = 0;
        for (int k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            const int j = a->columns[k];
            if (j == i)
                size += fabs(values[s->source[k]]);
            else if (i >= s->primal_count && j < s->primal_count)
                size += pow(values[s->source[k]] * s->scale[j], 2);
        }
        s->scale[i] = size > 0 ? 1 / sqrt(size) : 1;
    }
    for (int i = 0; i < a->size; i++)
        for (int k = a->row_start[i]; k < a->row_start[i + 1]; k++)
            a->values[k] = s->scale[i] * values[s->source[k]] * s->scale[a->columns[k]];
}

/* Solves the reduced system for `right`, and returns where the solution is. */
static double *solve_reduced(fsi_solver *s)
{
    if (s->numeric) {
        umfpack_di_solve(UMFPACK_At, NULL, NULL, NULL, s->solution, s->right, s->numeric,
                         s->control, NULL);
        return s->solution;
    }
    if (s->reduced.size > 0)
        fsi_frontal_solve(s->frontal, s->right);
    return s->right;
}

/* A solution to try factors on. It has smooth and rough parts, since rounding shows in the
 * first and an unstable pivot in both. */
static double known_value(size_t i)
{
    return 1 + (double)(i * i % 7) / 7;
}

static double trial_error(fsi_solver *s)
{
    const size_t n = (size_t)s->reduced.size;
    for (size_t i = 0; i < n; i++)
        s->solution[i] = known_value(i);
    fsi_sparse_multiply(&s->reduced, s->solution, s->right);
    double *found = solve_reduced(s);
    for (size_t i = 0; i < n; i++)
        found[i] -= known_value(i);
    return fsi_rms(n, found);
}

/* UMFPACK takes our rows for columns, so it factorises the transpose. */
static fsi_status factor_with_pivoting(fsi_solver *s)
{
    const fsi_sparse *a = &s->reduced;
    int code = UMFPACK_OK;
    if (!s->symbolic)
        code = umfpack_di_symbolic(a->size, a->size, a->row_start, a->columns, NULL, &s->symbolic,
                                   s->control, NULL);
    if (code == UMFPACK_OK)
        code = umfpack_di_numeric(a->row_start, a->columns, a->values, s->symbolic, &s->numeric,
                                  s->control, NULL);
    if (code == UMFPACK_WARNING_singular_matrix || (code == UMFPACK_OK && !(trial_error(s) < 0.03)))
        return fsi_fail(FSI_FAILED, "the equations are singular; do the boundary conditions "
                                    "determine the solution?");
    if (code != UMFPACK_OK)
        return fsi_fail(FSI_IO, "UMFPACK could not factorise %d unknowns: %s", a->size,
                        code == UMFPACK_ERROR_out_of_memory ? "out of memory" : "internal error");
    return FSI_OK;
}

static bool factor_as_planned(fsi_solver *s, bool single)
{
    return s->frontal && fsi_frontal_factor(s->frontal, &s->reduced, single) &&
           trial_error(s) < 1e-3;
}

fsi_status fsi_solver_factor(fsi_solver *solver)
{
    const double started = fsi_clock();
    umfpack_di_free_numeric(&solver->numeric);
    if (solver->reduced.size == 0)
        return FSI_OK;
    equilibrate(solver);
    for (fixed_entry *f = solver->fixed; f < solver->fixed + solver->fixed_count; f++)
        f->value = solver->full->values[f->entry];
    const bool stable =
        (solver->reduced.size > FITS_THE_CACHE && factor_as_planned(solver, true)) ||
        factor_as_planned(solver, false);
    const fsi_status status = stable ? FSI_OK : factor_with_pivoting(solver);
    fsi_profile_add(stable ? "factor" : "factor-with-pivoting", started);
    return status;
}

void fsi_solver_add_remainder(fsi_solver *solver, fsi_operator remainder)
{
    solver->remainder = remainder;
    if (solver->spread)
        return;
    solver->spread = FSI_NEW(&solver->pool, double, solver->full->size);
    solver->image = FSI_NEW(&solver->pool, double, solver->full->size);
}

/* Solves for `right` with the factors, and sets the unknowns of x that are not fixed. */
static void solve_into(fsi_solver *s, double *x)
{
    const double *solution = solve_reduced(s);
    for (int i = 0; i < s->reduced.size; i++)
        x[s->unknown[i]] = s->scale[i] * solution[i];
}

/* The reduced and scaled rows of the remainder R at x. */
static void apply_remainder(fsi_solver *s, const double *x, double *result)
{
    s->remainder.apply(s->remainder.context, x, s->image);
    for (int i = 0; i < s->reduced.size; i++)
        result[i] = s->scale[i] * s->image[s->unknown[i]];
}

/* y + R A⁻¹ y */
static void apply_preconditioned(void *context, const double *y, double *result)
{
    fsi_solver *s = context;
    fsi_copy(s->right, y, (size_t)s->reduced.size);
    solve_into(s, s->spread);
    apply_remainder(s, s->spread, result);
    fsi_add_scaled((size_t)s->reduced.size, 1, y, result);
}

/* Turns the solution without the remainder into that with it. */
static void correct(fsi_solver *s, double *x)
{
    const size_t n = (size_t)s->reduced.size;
    double *defect = fsi_alloc(n, sizeof *defect);
    apply_remainder(s, x, defect);
    fsi_krylov_solve((fsi_operator){apply_preconditioned, s}, n, ITERATED_TO, MOST_ITERATIONS,
                     defect);
    fsi_copy(s->right, defect, n);
    solve_into(s, s->spread);
    fsi_add_scaled((size_t)s->full->size, -1, s->spread, x);
    free(defect);
}

void fsi_solver_solve(fsi_solver *solver, double *b)
{
    const double started = fsi_clock();
    const int n = solver->reduced.size;
    double *right = solver->right;
    for (int i = 0; i < n; i++)
        right[i] = b[solver->unknown[i]];
    for (const fixed_entry *f = solver->fixed; f < solver->fixed + solver->fixed_count; f++)
        right[f->row] -= f->value * b[f->column];
    for (int i = 0; i < n; i++)
        right[i] *= solver->scale[i];

    solve_into(solver, b);
    if (solver->remainder.apply)
        correct(solver, b);
    fsi_profile_add("back-solve", started);
}

double fsi_solver_factor_cost(const fsi_solver *solver)
{
    return solver->frontal ? fsi_frontal_factor_cost(solver->frontal) : 1;
}

bool fsi_solver_is_indefinite(const fsi_solver *solver)
{
    return solver->frontal && fsi_frontal_is_indefinite(solver->frontal);
}
