#include "field/meter.h"

#include "base/simd.h"
#include "fem/point.h"

#include <math.h>
#include <stdlib.h>

void fsi_meter_init(fsi_keeper *keeper, const char *name, const fsi_history *history,
                    const fsi_mesh *mesh, const bool *fixed, double least, fsi_meter *meter)
{
    *meter = (fsi_meter){
        .history = history,
        .least = least,
        .gauge = FSI_KEEP_STRUCT(keeper, name, fsi_gauge, "largest size so far, and recent change"),
        .weights = FSI_NEW(&keeper->pool, double, history->size),
        .past_error = FSI_NEW(&keeper->pool, double, history->size)};

    double *volumes = fsi_alloc((size_t)mesh->node_count, sizeof *volumes), total = 0;
    fsi_node_volumes(mesh, volumes);
    for (size_t i = 0; i < history->size; i++) {
        meter->weights[i] = fixed[i] ? 0 : volumes[i / (size_t)mesh->dim];
        total += meter->weights[i] / mesh->dim;
    }
    for (size_t i = 0; i < history->size && total > 0; i++)
        meter->weights[i] /= total;
    free(volumes);
}

/* The norm of a x + b y. */
FSI_KERNEL static double norm(const fsi_meter *meter, double a, const double *x, double b,
                              const double *y)
{
    const double *weights = meter->weights;
    const size_t size = meter->history->size;
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
    for (size_t i = 0; i < size; i++)
        sum += weights[i] * (a * x[i] + b * y[i]) * (a * x[i] + b * y[i]);
    return sqrt(sum);
}

static double size_of(const fsi_meter *meter, const double *value)
{
    return norm(meter, 1, value, 0, value);
}

static double change_of(const fsi_meter *meter, const double *value)
{
    return norm(meter, 1, value, -1, fsi_history_term(meter->history, FSI_PAST));
}

void fsi_meter_begin(fsi_meter *meter, const fsi_stage *stage, const fsi_step *step)
{
    double weights[FSI_TERMS];
    fsi_stage_error_weights(stage, step, weights);
    meter->end_weight = weights[FSI_END];
    weights[FSI_END] = 0;
    fsi_history_combine(meter->history, weights, meter->past_error);
}

void fsi_meter_accept(fsi_meter *meter)
{
    const double *end = fsi_history_term(meter->history, FSI_END);
    fsi_gauge_record(meter->gauge, size_of(meter, end), change_of(meter, end));
}

double fsi_meter_resolution(const fsi_meter *meter, const double *value)
{
    return fsi_gauge_resolution(meter->gauge, size_of(meter, value), change_of(meter, value),
                                meter->least);
}

double fsi_meter_error(const fsi_meter *meter)
{
    const double *end = fsi_history_term(meter->history, FSI_END);
    return norm(meter, meter->end_weight, end, 1, meter->past_error) /
           fsi_gauge_size(meter->gauge, size_of(meter, end), meter->least);
}
