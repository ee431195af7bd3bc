/* The operator of a solid that is all rigid bodies: its cells resist nothing. */
#include "solid/operator.h"

static void residual(const void *material, const fsi_solid_motion *motion, double *r)
{
    (void)material;
    fsi_zero(r, (size_t)motion->space->size);
}

static void tangent(const void *material, const fsi_solid_motion *motion)
{
    (void)material;
    const fsi_sparse *matrix = &motion->space->matrix;
    fsi_zero(matrix->values, (size_t)matrix->row_start[matrix->size]);
}

static double strain_energy(const void *material, const fsi_solid_motion *motion)
{
    (void)material;
    (void)motion;
    return 0;
}

static fsi_kinetic_sums sums(const void *material, const fsi_solid_motion *motion)
{
    (void)material;
    (void)motion;
    return (fsi_kinetic_sums){0};
}

fsi_solid_operator fsi_void_operator(void)
{
    return (fsi_solid_operator){NULL, true, residual, tangent, strain_energy, sums, NULL};
}
