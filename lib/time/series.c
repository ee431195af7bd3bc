#include "time/series.h"

#include "base/vector.h"
#include "time/polynomial.h"

#include <math.h>

enum { MOST_SAMPLES = 512 }; /* entries on which the degrees are compared */

struct fsi_series_head {
    double count, newest;
    double points;                   /* used for prediction: the degree plus one */
    double times[FSI_SERIES_DEPTH];  /* newest first */
    double misses[FSI_SERIES_DEPTH]; /* smoothed logarithm of the error of each degree */
};

void fsi_series_init(fsi_keeper *keeper, const char *name, size_t size, int depth,
                     fsi_series *series)
{
    *series = (fsi_series){.size = size, .depth = depth};
    series->head = FSI_KEEP_STRUCT(keeper, fsi_pool_format(&keeper->pool, "%s_head", name),
                                   struct fsi_series_head,
                                   "count, place of the newest, points in use, times, past misses");
    series->values = fsi_keep(keeper, name, size * (size_t)depth, "past values, as a ring");
}

void fsi_series_fix_degree(fsi_series *series, double degree)
{
    series->points = isnan(degree) ? 0 : (int)degree + 1;
}

static int clamp(double value, int most)
{
    return (int)fmin(fmax(value, 0), most);
}

int fsi_series_count(const fsi_series *series)
{
    return clamp(series->head->count, series->depth);
}

static double *past(const fsi_series *series, int age)
{
    const int place = (clamp(series->head->newest, series->depth) + age) % series->depth;
    return series->values + (size_t)place * series->size;
}

const double *fsi_series_newest(const fsi_series *series)
{
    return past(series, 0);
}

static double squared_miss(const fsi_series *series, int points, double time, const double *value,
                           size_t judged)
{
    double weights[FSI_SERIES_DEPTH], sum = 0;
    const double *rows[FSI_SERIES_DEPTH];
    fsi_value_weights(points, series->head->times, time, weights);
    for (int j = 0; j < points; j++)
        rows[j] = past(series, j);
    for (size_t i = 0; i < judged; i += judged / MOST_SAMPLES | 1) {
        double miss = value[i];
        for (int j = 0; j < points; j++)
            miss -= weights[j] * rows[j][i];
        sum += miss * miss;
    }
    return sum;
}

/* A degree whose error we have not seen yet starts out level with the one below it. */
static void choose_degree(fsi_series *series, double time, const double *value, size_t judged)
{
    struct fsi_series_head *head = series->head;
    const int count = fsi_series_count(series);
    int best = 0;
    for (int degree = 0; degree < count; degree++) {
        const double miss = log(squared_miss(series, degree + 1, time, value, judged) + 1e-300);
        head->misses[degree] = (head->misses[degree] + miss) / 2;
        best = head->misses[degree] < head->misses[best] ? degree : best;
    }
    if (count < series->depth)
        head->misses[count] = count > 0 ? head->misses[count - 1] : 0;
    head->points = best + 1;
}

void fsi_series_push(fsi_series *series, double time, const double *value, size_t judged)
{
    struct fsi_series_head *head = series->head;
    choose_degree(series, time, value, judged);
    head->newest = (clamp(head->newest, series->depth) + series->depth - 1) % series->depth;
    head->count = fmin(head->count + 1, series->depth);
    fsi_copy(head->times + 1, head->times, FSI_SERIES_DEPTH - 1);
    head->times[0] = time;
    fsi_copy(past(series, 0), value, series->size);
}

void fsi_series_restart(fsi_series *series)
{
    series->head->count = series->head->points = fmin(series->head->count, 1);
}

void fsi_series_predict(const fsi_series *series, double time, double *value)
{
    const int points =
        clamp(series->points > 0 ? series->points : series->head->points, fsi_series_count(series));
    double weights[FSI_SERIES_DEPTH];
    fsi_value_weights(points, series->head->times, time, weights);
    fsi_zero(value, series->size);
    for (int j = 0; j < points; j++)
        fsi_add_scaled(series->size, weights[j], past(series, j), value);
}

void fsi_series_shift(const fsi_series *series, size_t first, double time, const double *value,
                      double wanted, double *result)
{
    const size_t size = series->size - first;
    if (wanted == time || fsi_series_count(series) == 0 || series->head->times[0] >= time) {
        fsi_copy(result, value, size);
        return;
    }
    const double reach = (wanted - time) / (time - series->head->times[0]);
    fsi_blend(size, 1 + reach, value, -reach, past(series, 0) + first, result);
}
