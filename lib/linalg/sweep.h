/* The factors of frontal.c and the two sweeps of a solve. frontal.c includes this once for each
 * precision, with REAL as the type and NAME(x) as a name of that precision's own.
 *
 * The factors are dense blocks, stored in the order in which they are read, by columns that are
 * padded to whole vectors. They are too large for the cache, so each read also fetches ahead. */

typedef REAL NAME(vector) __attribute__((vector_size(VECTOR_BYTES), may_alias));
#define VECTOR NAME(vector)
#define IS_SINGLE (sizeof(REAL) == sizeof(float))
#define WIDTH ((int)(VECTOR_BYTES / sizeof(REAL)))

FSI_KERNEL static void NAME(store)(int rows, int columns, const double *block, void *place)
{
    REAL *to = place;
    const int padded = (rows + WIDTH - 1) / WIDTH * WIDTH;
    for (int j = 0; j < columns && rows > 0; j++, to += padded, block += rows) {
        *(VECTOR *)(to + padded - WIDTH) = (VECTOR){0};
        for (int i = 0; i < rows; i++)
            to[i] = (REAL)block[i];
    }
}

/* y = A x for the block at `a`. */
FSI_INLINE void NAME(multiply)(const VECTOR *a, int rows, int columns, const REAL *x, VECTOR *y)
{
    const long m = (rows + WIDTH - 1) / WIDTH;
    int j = 0;
    for (long i = 0; i < m; i++)
        y[i] = (VECTOR){0};
    for (; j + 4 <= columns; j += 4, a += 4 * m) {
        const REAL x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
        for (long i = 0; i < m; i++) {
            __builtin_prefetch(a + FETCH_AHEAD + 4 * i);
            __builtin_prefetch(a + FETCH_AHEAD + 4 * i + 2);
            y[i] += x0 * a[i] + x1 * a[m + i] + x2 * a[2 * m + i] + x3 * a[3 * m + i];
        }
    }
    for (; j < columns; j++, a += m) {
        const REAL x0 = x[j];
        for (long i = 0; i < m; i++) {
            __builtin_prefetch(a + FETCH_AHEAD + i);
            y[i] += x0 * a[i];
        }
    }
}

/* y −= Aᵀ x likewise; x is padded with zeros. */
FSI_INLINE void NAME(subtract)(const VECTOR *a, int rows, int columns, const VECTOR *x, REAL *y)
{
    const long m = (rows + WIDTH - 1) / WIDTH;
    for (int j = 0; j < columns; j++, a += m) {
        VECTOR sum = {0};
        for (long i = 0; i < m; i++) {
            __builtin_prefetch(a + FETCH_AHEAD + i);
            sum += a[i] * x[i];
        }
        REAL total = 0;
        for (int lane = 0; lane < WIDTH / 2; lane++)
            total += sum[lane] + sum[lane + WIDTH / 2];
        y[j] -= total;
    }
}

/* What falls on positions from `limit` on is left in the workshop's share. */
FSI_KERNEL static void NAME(forward)(const fsi_frontal *lu, int first, int end, int limit)
{
    const workshop *w = &lu->workshops[1 + lu->tree.fronts[first].branch];
    REAL *x = lu->permuted, *share = w->share;
    const REAL *work = w->work;
    for (int index = first; index < end; index++) {
        const fsi_front *f = &lu->tree.fronts[index];
        REAL *own = x + f->rows[0];
        NAME(multiply)
        ((const VECTOR *)(lu->factors + lu->places[index].lower[IS_SINGLE]), f->size, f->pivots,
         own, w->work);
        int i = 0;
        for (; i < f->pivots; i++)
            own[i] = work[i];
        for (; i < f->size && f->rows[i] < limit; i++)
            x[f->rows[i]] -= work[i];
        for (; i < f->size; i++)
            share[f->rows[i]] += work[i];
    }
}

FSI_KERNEL static void NAME(backward)(const fsi_frontal *lu, int first, int end)
{
    const workshop *w = &lu->workshops[1 + lu->tree.fronts[first].branch];
    REAL *x = lu->permuted, *work = w->work;
    for (int index = end; index-- > first;) {
        const fsi_front *f = &lu->tree.fronts[index];
        const int rest = f->size - f->pivots;
        ((VECTOR *)w->work)[rest / WIDTH] = (VECTOR){0};
        for (int i = 0; i < rest; i++)
            work[i] = x[f->rows[f->pivots + i]];
        NAME(subtract)
        ((const VECTOR *)(lu->factors + lu->places[index].upper[IS_SINGLE]), rest, f->pivots,
         w->work, x + f->rows[0]);
    }
}

static void NAME(sweep_trunk)(const fsi_frontal *lu)
{
    REAL *x = lu->permuted;
    for (int k = 0; k < lu->tree.branch_count; k++) {
        const fsi_front *root = &lu->tree.fronts[lu->tree.branches[k].end - 1];
        REAL *share = lu->workshops[1 + k].share;
        for (int i = root->pivots; i < root->size; i++) {
            x[root->rows[i]] -= share[root->rows[i]];
            share[root->rows[i]] = 0;
        }
    }
    for (int k = 0; k < lu->trunk_count; k++)
        NAME(forward)(lu, lu->trunk[k], lu->trunk[k] + 1, lu->size);
    for (int k = lu->trunk_count; k-- > 0;)
        NAME(backward)(lu, lu->trunk[k], lu->trunk[k] + 1);
}

/* Dividing by its `size` keeps the right side within the range of either precision. */
static void NAME(sweep)(const fsi_frontal *lu, double size, double *b)
{
    const fsi_branch *branches = lu->tree.branches;
    const int count = lu->tree.branch_count;
    const double reciprocal = 1 / size;
    REAL *x = lu->permuted;
    for (int p = 0; p < lu->size; p++)
        x[p] = (REAL)(reciprocal * b[lu->tree.order[p]]);
#pragma omp parallel for schedule(dynamic) if (count > 0)
    for (int k = 0; k < count; k++)
        NAME(forward)(lu, branches[k].first, branches[k].end, branches[k].end_position);
    NAME(sweep_trunk)(lu);
#pragma omp parallel for schedule(dynamic) if (count > 0)
    for (int k = 0; k < count; k++)
        NAME(backward)(lu, branches[k].first, branches[k].end);
    for (int p = 0; p < lu->size; p++)
        b[lu->tree.order[p]] = size * x[p];
}

#undef IS_SINGLE
#undef VECTOR
#undef WIDTH
#undef REAL
#undef NAME
