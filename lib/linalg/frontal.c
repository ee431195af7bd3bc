/* A front [A B; C D] keeps A⁻¹, C and U = A⁻¹B, and hands D − C U to its parent. Then a solve is
 * only products with dense columns:
 *
 *     forward:  y₁ = A⁻¹ b₁,  b₂ ← b₂ − C y₁        backward:  x₁ = y₁ − U x₂ */
#include "linalg/frontal.h"

#include "base/simd.h"
#include "linalg/dense.h"
#include "linalg/fronts.h"

#include <cblas.h>
#include <stdlib.h>

/* An entry of U above this means that a pivot block was all but singular. */
static const double LARGEST_GROWTH = 1e7;

struct fsi_frontal {
    int size;
    fsi_fronts tree;
    size_t factor_size;
    double flops;
    double *lower; /* A⁻¹ and C of each front, by columns */
    double *upper; /* Uᵀ of each front, by columns */
    double *front, *stack, *permuted, *work;
    int *waiting; /* the fronts whose updates are on the stack */
    fsi_pool pool;
};

static size_t square(int n)
{
    return (size_t)n * (size_t)n;
}

static void allocate(fsi_frontal *lu)
{
    size_t lower = 0, upper = 0, stack = 0, deepest = 0;
    int largest = 0, waiting = 0;
    lu->waiting = FSI_NEW(&lu->pool, int, lu->tree.count);
    for (int f = 0; f < lu->tree.count; f++) {
        const fsi_front *front = &lu->tree.fronts[f];
        const int k = front->pivots, rest = front->size - k;
        for (int c = 0; c < front->children; c++) {
            const fsi_front *child = &lu->tree.fronts[lu->waiting[--waiting]];
            stack -= square(child->size - child->pivots);
        }
        if (rest > 0)
            lu->waiting[waiting++] = f;
        stack += square(rest);
        deepest = stack > deepest ? stack : deepest;
        largest = front->size > largest ? front->size : largest;
        lower += (size_t)k * (size_t)front->size;
        upper += (size_t)k * (size_t)rest;
        lu->flops += 2.0 * k * ((double)square(k) + (double)rest * front->size);
    }
    lu->factor_size = lower + upper;
    lu->lower = FSI_NEW(&lu->pool, double, lower);
    lu->upper = FSI_NEW(&lu->pool, double, upper);
    lu->front = FSI_NEW(&lu->pool, double, square(largest));
    lu->stack = FSI_NEW(&lu->pool, double, deepest);
    lu->work = FSI_NEW(&lu->pool, double, largest);
    lu->permuted = FSI_NEW(&lu->pool, double, lu->size);
}

fsi_frontal *fsi_frontal_create(const fsi_sparse *matrix, int primal_count)
{
    fsi_frontal *lu = fsi_alloc(1, sizeof *lu);
    lu->size = matrix->size;
    if (!fsi_fronts_analyse(&lu->pool, matrix, primal_count, &lu->tree)) {
        fsi_frontal_destroy(lu);
        return NULL;
    }
    allocate(lu);
    openblas_set_num_threads(1); /* so that results do not depend on the number of cores */
    return lu;
}

void fsi_frontal_destroy(fsi_frontal *lu)
{
    if (lu)
        fsi_pool_free(&lu->pool);
    free(lu);
}

/* Dense products run about ten times faster than a solve, which waits for memory; assembling the
 * fronts costs some ten solves. */
double fsi_frontal_factor_cost(const fsi_frontal *lu)
{
    return 10 + 0.1 * lu->flops / (2.0 * (double)lu->factor_size);
}

static void add_update(const fsi_front *child, const double *update, int size, double *front)
{
    const int rest = child->size - child->pivots;
    for (int j = 0; j < rest; j++, update += rest) {
        double *column = front + (size_t)size * (size_t)child->in_parent[j];
        for (int i = 0; i < rest; i++)
            column[child->in_parent[i]] += update[i];
    }
}

static void copy_block(int rows, int columns, const double *from, int stride, double *to)
{
    for (size_t j = 0; j < (size_t)columns; j++)
        fsi_copy(to + j * (size_t)rows, from + j * (size_t)stride, (size_t)rows);
}

static bool eliminate(const fsi_front *f, const double *front, double *lower, double *upper,
                      double *update)
{
    const int m = f->size, k = f->pivots, rest = m - k;
    const double *right = front + (size_t)m * (size_t)k;
    double *inverse = lower, *below = lower + square(k);
    copy_block(k, k, front, m, inverse);
    if (!fsi_dense_invert(k, inverse))
        return false;
    if (rest == 0)
        return true;

    copy_block(rest, k, front + k, m, below);
    copy_block(rest, rest, right + k, m, update);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasTrans, rest, k, k, 1, right, m, inverse, k, 0,
                upper, rest);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rest, rest, k, -1, below, rest, upper,
                rest, 1, update, rest);
    return cblas_dasum(rest * k, upper, 1) < LARGEST_GROWTH;
}

bool fsi_frontal_factor(fsi_frontal *lu, const fsi_sparse *matrix)
{
    double *lower = lu->lower, *upper = lu->upper, *top = lu->stack;
    for (int f = 0, waiting = 0; f < lu->tree.count; f++) {
        const fsi_front *front = &lu->tree.fronts[f];
        const int k = front->pivots, rest = front->size - k;
        fsi_zero(lu->front, square(front->size));
        const fsi_front_entry *entries = lu->tree.entries + front->first_entry;
        for (int e = 0; e < front->entry_count; e++)
            lu->front[entries[e].target] = matrix->values[entries[e].source];
        for (int c = 0; c < front->children; c++) {
            const fsi_front *child = &lu->tree.fronts[lu->waiting[--waiting]];
            top -= square(child->size - child->pivots);
            add_update(child, top, front->size, lu->front);
        }

        if (!eliminate(front, lu->front, lower, upper, top))
            return false;
        if (rest > 0)
            lu->waiting[waiting++] = f;
        top += square(rest);
        lower += (size_t)k * (size_t)front->size;
        upper += (size_t)k * (size_t)rest;
    }
    return true;
}

static void sweep(fsi_frontal *lu, double *x)
{
    const double *lower = lu->lower, *upper = lu->upper;
    double *work = lu->work;
    for (const fsi_front *f = lu->tree.fronts; f < lu->tree.fronts + lu->tree.count; f++) {
        const int k = f->pivots, rest = f->size - k;
        double *own = x + f->rows[0];
        cblas_dgemv(CblasColMajor, CblasNoTrans, k, k, 1, lower, k, own, 1, 0, work, 1);
        fsi_copy(own, work, (size_t)k);
        if (rest > 0)
            cblas_dgemv(CblasColMajor, CblasNoTrans, rest, k, 1, lower + square(k), rest, own, 1, 0,
                        work, 1);
        for (int i = 0; i < rest; i++)
            x[f->rows[k + i]] -= work[i];
        lower += (size_t)k * (size_t)f->size;
        upper += (size_t)k * (size_t)rest;
    }
    for (const fsi_front *f = lu->tree.fronts + lu->tree.count; f-- > lu->tree.fronts;) {
        const int k = f->pivots, rest = f->size - k;
        upper -= (size_t)k * (size_t)rest;
        for (int i = 0; i < rest; i++)
            work[i] = x[f->rows[k + i]];
        if (rest > 0)
            cblas_dgemv(CblasColMajor, CblasTrans, rest, k, -1, upper, rest, work, 1, 1,
                        x + f->rows[0], 1);
    }
}

void fsi_frontal_solve(fsi_frontal *lu, double *b)
{
    for (int p = 0; p < lu->size; p++)
        lu->permuted[p] = b[lu->tree.order[p]];
    sweep(lu, lu->permuted);
    for (int p = 0; p < lu->size; p++)
        b[lu->tree.order[p]] = lu->permuted[p];
}
