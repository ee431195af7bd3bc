/* Elastodynamics on the reference mesh, with linear or quadratic elements:
 *
 *     ∫ ρ (c d − b)·φ + k P(∇d):∇φ = 0,
 *
 * where c d − b is the acceleration less gravity, and k is a factor on a cell's stiffness. In 2D
 * the strain out of the plane is zero, or for plane stress whatever makes that stress zero.
 *
 * A large λ would lock the cells, so a part λ₁ of it may act on means over the vertices instead. It
 * gives the stress p ∂g/∂H, with the dilatation g of law.h and the linear field p = Σ pₐ ψₐ, where
 * pₐ = ∫ ψₐ g / ∫ ψₐ / λ₁. The space then has pressures. They serve only to keep the tangent
 * sparse: their residual is zero, and eliminating them gives the derivative of the forces.
 *
 * A prestrained body has been stretched by F₀ = I + sym ∇u₀ on its way to the mesh. Its law sees
 * F = (I + ∇d) F₀, and its energy per meshed volume is W(F) / det F₀. F₀ has no rotation, so
 * finding u₀ is a problem without geometric nonlinearity. */
#ifndef FSI_ELASTIC_ELASTICITY_H
#define FSI_ELASTIC_ELASTICITY_H

#include "elastic/law.h"
#include "fem/space.h"

typedef struct {
    const fsi_space *space;
    const fsi_law *law;
    fsi_moduli moduli;
    bool plane_stress;
    const double *stiffness; /* k of each cell; 1 if NULL */
    double averaged;         /* λ₁, on top of the moduli; may be 0 */
    const double *pressure;  /* pₐ, [vertex] */
    const int *home;         /* [cell][corner]: the corner whose ψ has this one's shape function */
    double density, c;
    const double *d;
    const double *b;         /* zero if NULL */
    const double *prestrain; /* u₀, or NULL; not for plane stress */
    bool holds_shape;        /* d stands for u₀, and the body stays as it is meshed */
} fsi_elasticity;

/* Cell kernels; their context is an fsi_elasticity. */
void fsi_elastic_residual(const void *context, const fsi_batch *batch, fsi_lanes *local);
void fsi_elastic_tangent(const void *context, const fsi_batch *batch, fsi_lanes *local);

/* A kernel for fsi_integrate: the strain energy. */
void fsi_elastic_energy(const void *context, const fsi_batch *batch, fsi_lanes *local);

/* A kernel that adds ∫ ψₐ g and ∫ ψₐ / λ₁ to the first two components of each vertex. */
void fsi_elastic_dilatation(const void *context, const fsi_batch *batch, fsi_lanes *local);

/* Cauchy's stress at one point of each cell. */
void fsi_elastic_cauchy(const fsi_elasticity *body, const fsi_batch *batch, const fsi_basis *at,
                        fsi_tensor *stress);

#endif
