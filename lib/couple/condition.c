#include "couple/condition.h"

#include <math.h>

enum { LARGEST = 1, SMALLEST = 2 }; /* LAPACK's jobs */

void dlaic1_(const int *job, const int *j, const double *x, const double *estimate, const double *w,
             const double *gamma, double *new_estimate, double *s, double *c);

static void extend(struct fsi_singular *e, int job, int k, const double *above, double diagonal)
{
    double value = fabs(diagonal), s = 0, c = 1;
    if (k > 0)
        dlaic1_(&job, &k, e->vector, &e->value, above, &diagonal, &value, &s, &c);
    for (int i = 0; i < k; i++)
        e->vector[i] *= s;
    e->vector[k] = c;
    e->value = value;
}

void fsi_condition_extend(fsi_condition *self, const double *above, double diagonal)
{
    extend(&self->largest, LARGEST, self->columns, above, diagonal);
    extend(&self->smallest, SMALLEST, self->columns, above, diagonal);
    self->columns++;
}
