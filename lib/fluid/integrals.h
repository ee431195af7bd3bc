/* Integrals over the fluid, for its balances and its step limit. */
#ifndef FSI_FLUID_INTEGRALS_H
#define FSI_FLUID_INTEGRALS_H

#include "field/balance.h"
#include "fluid/navier_stokes.h"

/* Kinetic energy and mass. */
fsi_content fsi_flow_content(const fsi_flow *flow);

/* What gravity and sources supply, and viscosity dissipates. `gravity` is a nodal vector. */
fsi_rates fsi_flow_rates(const fsi_flow *flow, const double *gravity);

/* The rate at which the flow turns, and a speed typical of where it does. Vortex shedding and
 * flutter have about twice this rate, in radians per time; it is 0 for a parallel flow. */
typedef struct {
    double rate, speed;
} fsi_turning;

fsi_turning fsi_flow_turning(const fsi_flow *flow);

#endif
