/* A front [A B; C D] keeps L = [A⁻¹; C A⁻¹] and U = A⁻¹B, and hands D − C U to its parent. Then a
 * solve is only products with dense blocks:
 *
 *     forward:  y₁ = A⁻¹ b₁,  b₂ ← b₂ − C A⁻¹ b₁        backward:  x₁ = y₁ − U x₂
 *
 * Threads share the branches of the tree. The sums are the same for any number of them. */
#include "linalg/frontal.h"

#include "base/simd.h"
#include "base/vector.h"
#include "linalg/dense.h"
#include "linalg/fronts.h"

#include <cblas.h>
#include <stdlib.h>

enum { VECTOR_BYTES = 32, FETCH_AHEAD = 128 /* vectors */ };
enum { PRODUCTS_WORTH_A_THREAD = 10000000 };

/* Where a front's parts are. Those of the factors are offsets, in double and in single precision.
 */
typedef struct {
    size_t lower[2], upper[2];
    double *update;
} front_places;

/* What the trunk, or one branch, works in. */
typedef struct {
    double *front, *lower, *upper;
    void *work;
    void *share; /* [position]: what a branch's forward sweep subtracts in the trunk */
} workshop;

struct fsi_frontal {
    int size;
    fsi_fronts tree;
    double entries, flops;
    bool single, indefinite;
    char *factors; /* every L from the first front on, and then every Uᵀ from the last */
    front_places *places;
    int trunk_count, *trunk;
    workshop workshops[1 + FSI_MOST_BRANCHES]; /* the trunk's first */
    void *permuted;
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

/* A front's update takes the place of its children's, on a stack. */
static void equip(fsi_frontal *lu, int branch)
{
    const fsi_front *fronts = lu->tree.fronts;
    size_t *heights = fsi_alloc((size_t)lu->tree.count, sizeof *heights), height = 0, highest = 0;
    size_t largest = 0, widest = 0;
    for (int f = 0; f < lu->tree.count; f++) {
        const int m = fronts[f].size;
        if (fronts[f].branch != branch)
            continue;
        for (int c = fronts[f].last_child; c >= 0; c = fronts[c].sibling)
            height -= fronts[c].branch == branch ? update_size(&fronts[c]) : 0;
        heights[f] = height;
        height += update_size(&fronts[f]);
        highest = height > highest ? height : highest;
        largest = (size_t)m > largest ? (size_t)m : largest;
        widest = area(m, fronts[f].pivots) > widest ? area(m, fronts[f].pivots) : widest;
    }
    double *stack = FSI_NEW(&lu->pool, double, highest);
    for (int f = 0; f < lu->tree.count; f++)
        if (fronts[f].branch == branch)
            lu->places[f].update = stack + heights[f];
    free(heights);
    lu->workshops[1 + branch] =
        (workshop){.front = FSI_NEW(&lu->pool, double, largest *largest),
                   .lower = FSI_NEW(&lu->pool, double, widest),
                   .upper = FSI_NEW(&lu->pool, double, widest),
                   .work = FSI_NEW(&lu->pool, double, largest + VECTOR_BYTES),
                   .share = FSI_NEW(&lu->pool, double, lu->size)};
}

/* Returns the bytes of all factors. */
static size_t place_factors(fsi_frontal *lu, bool single)
{
    const fsi_front *fronts = lu->tree.fronts;
    size_t bytes = 0;
    for (int f = 0; f < lu->tree.count; f++) {
        lu->places[f].lower[single] = bytes;
        bytes += block_bytes(single, fronts[f].size, fronts[f].pivots);
    }
    for (int f = lu->tree.count; f-- > 0;) {
        lu->places[f].upper[single] = bytes;
        bytes += block_bytes(single, fronts[f].size - fronts[f].pivots, fronts[f].pivots);
    }
    return bytes;
}

static void allocate(fsi_frontal *lu)
{
    lu->places = FSI_NEW(&lu->pool, front_places, lu->tree.count);
    lu->trunk = FSI_NEW(&lu->pool, int, lu->tree.count);
    for (int f = 0; f < lu->tree.count; f++) {
        const int m = lu->tree.fronts[f].size, k = lu->tree.fronts[f].pivots;
        if (lu->tree.fronts[f].branch < 0)
            lu->trunk[lu->trunk_count++] = f;
        lu->entries += (double)area(2 * m - k, k);
        lu->flops += 2.0 * k * (double)area(m, m);
    }
    for (int branch = -1; branch < lu->tree.branch_count; branch++)
        equip(lu, branch);
    place_factors(lu, true); /* pages that single precision never touches take no memory */
    lu->factors = FSI_NEW(&lu->pool, char, place_factors(lu, false));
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

/* C = α op(A) Bᵀ + β C, where op transposes A if `turned`. A large product is made in two halves,
 * which two threads can share. */
static void multiply(bool turned, int m, int n, int k, double alpha, const double *a, int a_stride,
                     const double *b, int b_stride, double beta, double *c)
{
    const CBLAS_TRANSPOSE op = turned ? CblasTrans : CblasNoTrans;
    if ((double)m * n * k < PRODUCTS_WORTH_A_THREAD) {
        cblas_dgemm(CblasColMajor, op, CblasTrans, m, n, k, alpha, a, a_stride, b, b_stride, beta,
                    c, m);
        return;
    }
#pragma omp parallel for
    for (int part = 0; part < 2; part++) {
        const int first = part * n / 2, end = (part + 1) * n / 2;
        cblas_dgemm(CblasColMajor, op, CblasTrans, m, end - first, k, alpha, a, a_stride, b + first,
                    b_stride, beta, c + area(m, first), m);
    }
}

enum { SINGULAR = 1, INDEFINITE = 2 }; /* what may be found of a pivot block */

/* From the workshop's front to its `lower` and `upper`, and `update`. */
static int eliminate(const workshop *w, const fsi_front *f, double *update)
{
    const int m = f->size, k = f->pivots, rest = m - k;
    const double *b = w->front + area(m, k), *c = w->front + k, *d = b + k;
    copy_block(k, k, w->front, m, w->upper, k);
    const int sign = fsi_dense_invert(k, w->upper);
    if (sign == 0)
        return SINGULAR;
    int found = 0;
    for (int i = 0; i < k; i++)
        found |= sign < 0 || w->upper[area(k, i) + (size_t)i] < 0 ? INDEFINITE : 0;
    copy_block(k, k, w->upper, k, w->lower, m);
    if (rest == 0)
        return found;
    copy_block(rest, rest, d, m, update, rest);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rest, k, k, 1, c, m, w->upper, k, 0,
                w->lower + k, m);
    multiply(true, rest, k, k, 1, b, m, w->lower, m, 0, w->upper);
    multiply(false, rest, rest, k, -1, c, m, w->upper, rest, 1, update);
    return found;
}

static int factor_front(const fsi_frontal *lu, const fsi_sparse *matrix, int f)
{
    const fsi_front *fronts = lu->tree.fronts, *front = &fronts[f];
    const workshop *w = &lu->workshops[1 + front->branch];
    const int m = front->size, k = front->pivots;
    const fsi_front_entry *entries = lu->tree.entries + front->first_entry;
    fsi_zero(w->front, area(m, m));
    for (int e = 0; e < front->entry_count; e++)
        w->front[entries[e].target] = matrix->values[entries[e].source];
    for (int c = front->last_child; c >= 0; c = fronts[c].sibling)
        add_update(&fronts[c], lu->places[c].update, m, w->front);

    const int found = eliminate(w, front, lu->places[f].update);
    void (*store)(int, int, const double *, void *) = lu->single ? store_single : store_double;
    store(m - k, k, w->upper, lu->factors + lu->places[f].upper[lu->single]);
    store(m, k, w->lower, lu->factors + lu->places[f].lower[lu->single]);
    return found;
}

bool fsi_frontal_factor(fsi_frontal *lu, const fsi_sparse *matrix, bool single)
{
    const int branches = lu->tree.branch_count;
    int found = 0;
    lu->single = single;
#pragma omp parallel for schedule(dynamic) reduction(| : found) if (branches > 0)
    for (int k = 0; k < branches; k++)
        for (int f = lu->tree.branches[k].first; f < lu->tree.branches[k].end; f++)
            found |= factor_front(lu, matrix, f);
    for (int k = 0; k < lu->trunk_count && !(found & SINGULAR); k++)
        found |= factor_front(lu, matrix, lu->trunk[k]);
    lu->indefinite = found & INDEFINITE;
    return !(found & SINGULAR);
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
