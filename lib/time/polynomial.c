#include "time/polynomial.h"

void fsi_value_weights(int count, const double *times, double time, double *weights)
{
    for (int j = 0; j < count; j++) {
        weights[j] = 1;
        for (int k = 0; k < count; k++)
            if (k != j)
                weights[j] *= (time - times[k]) / (times[j] - times[k]);
    }
}

void fsi_slope_weights(int count, const double *times, double *weights)
{
    fsi_value_weights(count - 1, times + 1, times[0], weights + 1);
    weights[0] = 0;
    for (int j = 1; j < count; j++) {
        weights[j] /= times[j] - times[0];
        weights[0] += 1 / (times[0] - times[j]);
    }
}

void fsi_highest_derivative_weights(int count, const double *times, double *weights)
{
    for (int j = 0; j < count; j++) {
        weights[j] = 1;
        for (int k = 0, factor = 1; k < count; k++)
            if (k != j)
                weights[j] *= factor++ / (times[j] - times[k]);
    }
}
