#include "linalg/solver.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/simd.h"
#include "base/team.h"
#include "base/vector.h"
#include "linalg/frontal.h"

#include <math.h>
#include <stdlib.h>
#include <umfpack.h>

enum { FITS_THE_CACHE = 1500 }; /* unknowns; up to here single precision gains nothing */

enum { MOST_ITERATIONS = 40 };
static const double ITERATED_TO = 0.01;

enum { ROWS_WORTH_A_THREAD = 2000 };

/* An entry of the full matrix in a free row and a fixed column. */
typedef struct {
    int row, entry;
    double value;
} fixed_entry;

/* Vectors have a place for every unknown, the fixed ones too. */
struct fsi_solver {
    const fsi_sparse *full;
    fsi_sparse reduced;
    int primal_count; /* in the reduced matrix */
    int *unknown;     /* the full index of each reduced one, and then of each fixed one */
    int *source;      /* the full entry of each reduced one */
    int *fixed_start; /* [fixed unknown], into `fixed` */
    fixed_entry *fixed;
    double *scale; /* 0 for a fixed unknown */
    double *trial; /* a right side whose solution is known */
    double *work, *packed;

    fsi_operator remainder;

    fsi_frontal *frontal;
    void *symbolic, *numeric; /* UMFPACK's; `numeric` only while it stands in */
    double control[UMFPACK_CONTROL];
    fsi_pool pool;
};

static void reduce_pattern(fsi_solver *s, const int *rank)
{
    const fsi_sparse *full = s->full;
    for (int i = 0, count = 0; i < s->reduced.size; i++) {
        for (int k = full->row_start[s->unknown[i]]; k < full->row_start[s->unknown[i] + 1]; k++) {
            if (rank[full->columns[k]] < s->reduced.size) {
                s->source[count] = k;
                s->reduced.columns[count++] = rank[full->columns[k]];
            }
        }
        s->reduced.row_start[i + 1] = count;
    }
}

/* The pattern is symmetric, so a column has the rows that its row has as columns. */
static void list_fixed_columns(fsi_solver *s, const bool *fixed)
{
    const fsi_sparse *full = s->full;
    const int *column = s->unknown + s->reduced.size, columns = full->size - s->reduced.size;
    int count = 0;
    for (int j = 0; j < columns; j++)
        count += full->row_start[column[j] + 1] - full->row_start[column[j]];
    s->fixed = FSI_NEW(&s->pool, fixed_entry, count);
    s->fixed_start = FSI_NEW(&s->pool, int, columns + 1);
    for (int j = 0, placed = 0; j < columns; s->fixed_start[++j] = placed) {
        for (int k = full->row_start[column[j]]; k < full->row_start[column[j] + 1]; k++) {
            const int row = full->columns[k];
            if (!fixed[row])
                s->fixed[placed++] = (fixed_entry){
                    row, (int)(fsi_sparse_entry(full, row, column[j]) - full->values), 0};
        }
    }
}

fsi_solver *fsi_solver_create(const fsi_sparse *matrix, const bool *fixed, int primal_count)
{
    fsi_solver *s = fsi_alloc(1, sizeof *s);
    const int n = matrix->size, entries = matrix->row_start[n];
    for (int i = 0; i < n; i++) {
        s->reduced.size += !fixed[i];
        s->primal_count += !fixed[i] && i < primal_count;
    }
    int *rank = fsi_alloc((size_t)n, sizeof *rank), next[2] = {0, s->reduced.size};
    s->full = matrix;
    s->unknown = FSI_NEW(&s->pool, int, n);
    for (int i = 0; i < n; i++)
        s->unknown[rank[i] = next[fixed[i]]++] = i;

    s->reduced.row_start = FSI_NEW(&s->pool, int, n + 1);
    s->reduced.columns = FSI_NEW(&s->pool, int, entries);
    s->reduced.values = FSI_NEW(&s->pool, double, entries);
    s->source = FSI_NEW(&s->pool, int, entries);
    s->scale = FSI_NEW(&s->pool, double, n);
    s->trial = FSI_NEW(&s->pool, double, n);
    s->work = FSI_NEW(&s->pool, double, n);
    s->packed = FSI_NEW(&s->pool, double, 2 * n);
    reduce_pattern(s, rank);
    list_fixed_columns(s, fixed);
    free(rank);

    s->frontal = fsi_frontal_create(&s->reduced, s->primal_count, s->unknown);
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

/* Rows and columns are scaled alike: a primal unknown by its diagonal, and a multiplier by the norm
 * of its row, which gives its Schur complement a size near 1. The scales are left in `packed` too.
 */
static void find_scales(fsi_solver *s)
{
    const fsi_sparse *a = &s->reduced;
    for (int i = 0; i < a->size; i++) {
        double size = fabs(*fsi_sparse_entry(s->full, s->unknown[i], s->unknown[i]));
        for (int k = a->row_start[i]; i >= s->primal_count && k < a->row_start[i + 1]; k++) {
            const double value = s->full->values[s->source[k]] * s->packed[a->columns[k]];
            size += a->columns[k] < s->primal_count ? value * value : 0;
        }
        s->scale[s->unknown[i]] = s->packed[i] = size > 0 ? 1 / sqrt(size) : 1;
    }
}

/* A solution to try factors on. It has smooth and rough parts, since rounding shows in the
 * first and an unstable pivot in both. */
static double known_value(size_t i)
{
    return 1 + (double)(i * i % 7) / 7;
}

/* Also finds the right side that has the known solution. */
static void scale_rows(void *context, int first, int end)
{
    const fsi_solver *s = context;
    const fsi_sparse *a = &s->reduced;
    const double *scale = s->packed, *known = s->packed + a->size;
    for (int i = first; i < end; i++) {
        double sum = 0;
        for (int k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            a->values[k] = scale[i] * s->full->values[s->source[k]] * scale[a->columns[k]];
            sum += a->values[k] * known[a->columns[k]];
        }
        s->trial[s->unknown[i]] = sum / scale[i];
    }
}

static void equilibrate(fsi_solver *s)
{
    const int n = s->reduced.size;
    find_scales(s);
    for (int i = 0; i < n; i++)
        s->packed[n + i] = known_value((size_t)i);
    fsi_share_range(n, ROWS_WORTH_A_THREAD, scale_rows, s);
    for (fixed_entry *f = s->fixed; f < s->fixed + s->fixed_start[s->full->size - n]; f++)
        f->value = s->full->values[f->entry];
}

FSI_KERNEL static double scaled_size(int n, const double *scale, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
    for (int i = 0; i < n; i++)
        sum += fabs(scale[i] * b[i]);
    return sum / n;
}

/* Replaces the free entries of b by the solution in which the fixed unknowns are 0. */
static void solve_free(fsi_solver *s, double *b)
{
    const int n = s->reduced.size;
    if (!s->numeric) {
        if (n > 0)
            fsi_frontal_solve(s->frontal, s->scale, scaled_size(s->full->size, s->scale, b), b);
        return;
    }
    for (int i = 0; i < n; i++)
        s->packed[i] = s->scale[s->unknown[i]] * b[s->unknown[i]];
    umfpack_di_solve(UMFPACK_At, NULL, NULL, NULL, s->packed + n, s->packed, s->numeric, s->control,
                     NULL);
    for (int i = 0; i < n; i++)
        b[s->unknown[i]] = s->scale[s->unknown[i]] * s->packed[n + i];
}

static double trial_error(fsi_solver *s)
{
    fsi_copy(s->work, s->trial, (size_t)s->full->size);
    solve_free(s, s->work);
    for (int i = 0; i < s->reduced.size; i++)
        s->packed[i] = s->work[s->unknown[i]] / s->scale[s->unknown[i]] - known_value((size_t)i);
    return fsi_rms((size_t)s->reduced.size, s->packed);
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
}

/* The scaled rows of the remainder R at x. */
static void apply_remainder(const fsi_solver *s, const double *x, double *result)
{
    s->remainder.apply(s->remainder.context, x, result);
    for (int i = 0; i < s->full->size; i++)
        result[i] *= s->scale[i];
}

/* Solves for a scaled right side, into `work`. */
static void solve_scaled(fsi_solver *s, const double *y)
{
    for (int i = 0; i < s->full->size; i++)
        s->work[i] = s->scale[i] > 0 ? y[i] / s->scale[i] : 0;
    solve_free(s, s->work);
}

/* y + R A⁻¹ y */
static void apply_preconditioned(void *context, const double *y, double *result)
{
    fsi_solver *s = context;
    solve_scaled(s, y);
    apply_remainder(s, s->work, result);
    fsi_add_scaled((size_t)s->full->size, 1, y, result);
}

/* Turns the solution without the remainder into that with it. */
static void correct(fsi_solver *s, double *x)
{
    const size_t n = (size_t)s->full->size;
    double *defect = fsi_alloc(n, sizeof *defect);
    apply_remainder(s, x, defect);
    fsi_krylov_solve((fsi_operator){apply_preconditioned, s}, n, ITERATED_TO, MOST_ITERATIONS,
                     defect);
    solve_scaled(s, defect);
    fsi_add_scaled(n, -1, s->work, x);
    free(defect);
}

void fsi_solver_solve(fsi_solver *solver, double *b)
{
    const double started = fsi_clock();
    const int n = solver->reduced.size, *start = solver->fixed_start;
    for (int j = 0; j < solver->full->size - n; j++) {
        const double value = b[solver->unknown[n + j]];
        for (int k = start[j]; value != 0 && k < start[j + 1]; k++)
            b[solver->fixed[k].row] -= solver->fixed[k].value * value;
    }
    solve_free(solver, b);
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

double fsi_solver_bytes(const fsi_solver *solver)
{
    return solver->frontal ? fsi_frontal_bytes(solver->frontal) : 0;
}
