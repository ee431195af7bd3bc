/* The viscosity at a point of each cell in a batch. */
#ifndef FSI_FLUID_VISCOSITY_H
#define FSI_FLUID_VISCOSITY_H

#include "fluid/navier_stokes.h"

#include <math.h>

/* A change δ of the velocity's gradient changes `value` by slope (shear : δ). */
typedef struct {
    fsi_lanes value, slope;
} fsi_viscosity;

/* `shear` is ∇u + ∇uᵀ. */
FSI_INLINE fsi_viscosity fsi_viscosity_at(int dim, const fsi_flow *flow, fsi_tensor shear)
{
    const fsi_rheology *law = &flow->law;
    fsi_viscosity mu = {.value = fsi_broadcast(flow->viscosity)};
    if (law->excess == 0)
        return mu;
    const fsi_lanes squared_rate = fsi_contract(dim, shear, shear) / 2;
    FSI_EACH (lane, FSI_LANES) {
        const double squared = law->time * law->time * squared_rate[lane];
        const double z = law->transition == 2 ? squared : pow(squared, law->transition / 2);
        const double excess = law->excess * pow(1 + z, (law->index - 1) / law->transition);
        mu.value[lane] += excess;
        mu.slope[lane] = z > 0 ? excess * (law->index - 1) * z / ((1 + z) * squared_rate[lane]) : 0;
    }
    return mu;
}

#endif
