/* A front [A B; C D] keeps L = [A⁻¹; C A⁻¹] and U = A⁻¹B, and hands D − C U to its parent. Then a
 * solve is only products with dense blocks:
 *
 *     forward:  y₁ = A⁻¹ b₁,  b₂ ← b₂ − C A⁻¹ b₁        backward:  x₁ = y₁ − U x₂ */
#include "linalg/frontal.h"

#include "base/simd.h"
#include "base/vector.h"
#include "linalg/dense.h"
#include "linalg/fronts.h"

#include <cblas.h>
#include <stdlib.h>

enum { VECTOR_BYTES = 32, FETCH_AHEAD = 128 /* vectors */ };

struct fsi_frontal {
    int size;
    fsi_fronts tree;
    double entries, flops;
    size_t factor_bytes[2]; /* in double and in single precision */
    bool single, indefinite;
    void *factors; /* every L from the first front on, and then every Uᵀ from the last */
    void *permuted, *work;
    double *front, *stack, *lower, *upper;
    int *waiting; /* the fronts whose updates are on the stack */
    fsi_pool pool;
};

#define REAL float
#define NAME(name) name##_single
#include "linalg/sweep.h"

#define REAL double
#define NAME(name) name##_double
#include "linalg/sweep.h"

static size_t block_bytes(bool single, int rows, int columns)
{
    const size_t bytes = (size_t)rows * (single ? sizeof(float) : sizeof(double));
    return (bytes + VECTOR_BYTES - 1) / VECTOR_BYTES * VECTOR_BYTES * (size_t)columns;
}

static size_t area(int rows, int columns)
{
    return (size_t)rows * (size_t)columns;
}

static size_t update_size(const fsi_front *front)
{
    return area(front->size - front->pivots, front->size - front->pivots);
}

static void allocate(fsi_frontal *lu)
{
    size_t stack = 0, deepest = 0;
    int largest = 0, widest = 0, waiting = 0;
    lu->waiting = FSI_NEW(&lu->pool, int, lu->tree.count);
    for (int f = 0; f < lu->tree.count; f++) {
        const fsi_front *front = &lu->tree.fronts[f];
        const int m = front->size, k = front->pivots;
        for (int c = 0; c < front->children; c++)
            stack -= update_size(&lu->tree.fronts[lu->waiting[--waiting]]);
        if (m > k)
            lu->waiting[waiting++] = f;
        stack += update_size(front);
        deepest = stack > deepest ? stack : deepest;
        largest = m > largest ? m : largest;
        widest = k > widest ? k : widest;
        for (int single = 0; single < 2; single++)
            lu->factor_bytes[single] += block_bytes(single, m, k) + block_bytes(single, m - k, k);
        lu->entries += (double)area(2 * m - k, k);
        lu->flops += 2.0 * k * (double)area(m, m);
    }
    /* Pages that single precision never touches take no memory. */
    lu->factors = FSI_NEW(&lu->pool, char, lu->factor_bytes[false]);
    lu->front = FSI_NEW(&lu->pool, double, area(largest, largest));
    lu->stack = FSI_NEW(&lu->pool, double, deepest);
    lu->lower = FSI_NEW(&lu->pool, double, area(largest, widest));
    lu->upper = FSI_NEW(&lu->pool, double, area(largest, widest));
    lu->work = FSI_NEW(&lu->pool, double, largest + VECTOR_BYTES);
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

/* Dense products run about five times faster than a solve, which waits for memory; assembling the
 * matrix and its fronts costs some ten solves. */
double fsi_frontal_factor_cost(const fsi_frontal *lu)
{
    return 10 + 0.1 * lu->flops / lu->entries;
}

static void add_update(const fsi_front *child, const double *update, int size, double *front)
{
    const int rest = child->size - child->pivots;
    for (int j = 0; j < rest; j++, update += rest) {
        double *column = front + area(size, child->in_parent[j]);
        for (int i = 0; i < rest; i++)
            column[child->in_parent[i]] += update[i];
    }
}

static void copy_block(int rows, int columns, const double *from, int from_stride, double *to,
                       int to_stride)
{
    for (int j = 0; j < columns; j++)
        fsi_copy(to + area(to_stride, j), from + area(from_stride, j), (size_t)rows);
}

/* From lu->front to lu->lower, lu->upper and `update`. */
static bool eliminate(fsi_frontal *lu, const fsi_front *f, double *update)
{
    const int m = f->size, k = f->pivots, rest = m - k;
    const double *b = lu->front + area(m, k), *c = lu->front + k, *d = b + k;
    copy_block(k, k, lu->front, m, lu->upper, k);
    const int sign = fsi_dense_invert(k, lu->upper);
    if (sign == 0)
        return false;
    for (int i = 0; i < k; i++)
        lu->indefinite |= sign < 0 || lu->upper[area(k, i) + (size_t)i] < 0;
    copy_block(k, k, lu->upper, k, lu->lower, m);
    if (rest == 0)
        return true;
    copy_block(rest, rest, d, m, update, rest);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rest, k, k, 1, c, m, lu->upper, k, 0,
                lu->lower + k, m);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasTrans, rest, k, k, 1, b, m, lu->lower, m, 0,
                lu->upper, rest);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rest, rest, k, -1, c, m, lu->upper, rest,
                1, update, rest);
    return true;
}

bool fsi_frontal_factor(fsi_frontal *lu, const fsi_sparse *matrix, bool single)
{
    double *top = lu->stack;
    char *lower = lu->factors, *upper = lower + lu->factor_bytes[single];
    void (*store)(int, int, const double *, void *) = single ? store_single : store_double;
    lu->single = single;
    lu->indefinite = false;
    for (int f = 0, waiting = 0; f < lu->tree.count; f++) {
        const fsi_front *front = &lu->tree.fronts[f];
        const int m = front->size, k = front->pivots;
        const fsi_front_entry *entries = lu->tree.entries + front->first_entry;
        fsi_zero(lu->front, area(m, m));
        for (int e = 0; e < front->entry_count; e++)
            lu->front[entries[e].target] = matrix->values[entries[e].source];
        for (int c = 0; c < front->children; c++) {
            const fsi_front *child = &lu->tree.fronts[lu->waiting[--waiting]];
            top -= update_size(child);
            add_update(child, top, m, lu->front);
        }

        if (!eliminate(lu, front, top))
            return false;
        if (m > k)
            lu->waiting[waiting++] = f;
        top += update_size(front);
        upper -= block_bytes(single, m - k, k);
        store(m - k, k, lu->upper, upper);
        store(m, k, lu->lower, lower);
        lower += block_bytes(single, m, k);
    }
    return true;
}

void fsi_frontal_solve(fsi_frontal *lu, double *b)
{
    const double size = fsi_rms((size_t)lu->size, b);
    if (size != 0)
        (lu->single ? sweep_single : sweep_double)(lu, size, b);
}

bool fsi_frontal_is_indefinite(const fsi_frontal *lu)
{
    return lu->indefinite;
}
