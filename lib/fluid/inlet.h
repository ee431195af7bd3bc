/* The velocities of an inlet whose flow rate Q is given: a profile v along the inward normal, plus
 * the harmonic extension of the rim's velocity, plus what then makes the discrete flux exact.
 *
 * The profile is that of a long straight duct with this section, ρ ∂v/∂t − μ Δv = G(t) with
 * ∫ v = Q. Womersley's is integrated with the fluid's scheme; the parabolic one leaves out ∂v/∂t.
 */
#ifndef FSI_FLUID_INLET_H
#define FSI_FLUID_INLET_H

#include "fluid/fluid.h"
#include "fluid/section.h"

typedef struct {
    const fsi_boundary *boundary;
    fsi_section section;
    double *shape;        /* the steady profile of unit flow rate */
    double *laplacian;    /* its factors */
    fsi_history unsteady; /* Womersley's v; else empty */
    double *factors, *work;

    double rate; /* at the end of the step, as all below */
    double area;
    double *normals, *directions; /* nodal vectors: ∫ φ n, and the unit normal */
} fsi_inlet;

void fsi_inlet_init(fsi_fluid *fluid, const fsi_boundary *boundary, fsi_inlet *inlet);
void fsi_inlet_start(const fsi_fluid *fluid, fsi_inlet *inlet);

/* Advances the profile to the end of the trial. */
fsi_status fsi_inlet_advance(const fsi_fluid *fluid, fsi_inlet *inlet);

/* Fills in a nodal vector of end velocities, which must have those of the rim. */
void fsi_inlet_prescribe(const fsi_fluid *fluid, fsi_inlet *inlet, double *velocity);

/* Restores the flow rate after a change of the rim's velocities. */
void fsi_inlet_correct(const fsi_fluid *fluid, const fsi_inlet *inlet, double *velocity);

#endif
