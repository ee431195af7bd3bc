/* The factors of frontal.c and the two sweeps of a solve. frontal.c includes this once for each
 * precision, with REAL as the type and NAME(x) as a name of that precision's own.
 *
 * The factors are dense blocks, stored in the order in which they are read, by columns that are
 * padded to whole vectors. They are too large for the cache, so each read also fetches ahead. */

typedef REAL NAME(vector) __attribute__((vector_size(VECTOR_BYTES), may_alias));
#define VECTOR NAME(vector)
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

/* y = A x for the block at `a`; returns the next block. */
FSI_INLINE const VECTOR *NAME(multiply)(const VECTOR *a, int rows, int columns, const REAL *x,
                                        VECTOR *y)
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
    return a;
}

/* y −= Aᵀ x likewise; x is padded with zeros. */
FSI_INLINE const VECTOR *NAME(subtract)(const VECTOR *a, int rows, int columns, const VECTOR *x,
                                        REAL *y)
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
    return a;
}

/* Dividing by its `size` keeps the right side within the range of either precision. */
FSI_KERNEL static void NAME(sweep)(const fsi_frontal *lu, double size, double *b)
{
    const VECTOR *factors = lu->factors;
    REAL *x = lu->permuted, *work = lu->work;
    const fsi_front *first = lu->tree.fronts, *last = first + lu->tree.count;
    const double reciprocal = 1 / size;
    for (int p = 0; p < lu->size; p++)
        x[p] = (REAL)(reciprocal * b[lu->tree.order[p]]);
    for (const fsi_front *f = first; f < last; f++) {
        REAL *own = x + f->rows[0];
        factors = NAME(multiply)(factors, f->size, f->pivots, own, lu->work);
        for (int i = 0; i < f->pivots; i++)
            own[i] = work[i];
        for (int i = f->pivots; i < f->size; i++)
            x[f->rows[i]] -= work[i];
    }
    for (const fsi_front *f = last; f-- > first;) {
        const int rest = f->size - f->pivots;
        ((VECTOR *)lu->work)[rest / WIDTH] = (VECTOR){0};
        for (int i = 0; i < rest; i++)
            work[i] = x[f->rows[f->pivots + i]];
        factors = NAME(subtract)(factors, rest, f->pivots, lu->work, x + f->rows[0]);
    }
    for (int p = 0; p < lu->size; p++)
        b[lu->tree.order[p]] = size * x[p];
}

#undef VECTOR
#undef WIDTH
#undef REAL
#undef NAME
