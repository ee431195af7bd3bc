#include "fluid/integrals.h"

#include "fluid/viscosity.h"

#include <math.h>

FSI_INLINE void content_in(int dim, int degree, const fsi_flow *flow, const fsi_batch *batch,
                           fsi_lanes *sums)
{
    const int nodes = fsi_element_nodes(dim, degree);
    fsi_vec x[FSI_MAX_CELL_NODES], u[FSI_MAX_CELL_NODES];
    fsi_gather(dim, nodes, batch, flow->x, x);
    fsi_gather(dim, nodes, batch, flow->u, u);
    const fsi_rule *rule = &flow->space->rule;
    for (const fsi_basis *q = rule->points; q < rule->points + rule->count; q++) {
        const fsi_lanes mass = flow->density * fsi_map_at(dim, nodes, q, x).volume;
        const fsi_vec velocity = fsi_interpolate(dim, nodes, q->value, u);
        sums[0] += mass / 2 * fsi_inner(dim, velocity, velocity);
        sums[1] += mass;
    }
}

/* Here b is gravity. What a source adds brings its pressure and kinetic energy with it. */
FSI_INLINE void rates_in(int dim, int degree, const fsi_flow *flow, const fsi_batch *batch,
                         fsi_lanes *sums)
{
    const int nodes = fsi_element_nodes(dim, degree);
    fsi_vec x[FSI_MAX_CELL_NODES], u[FSI_MAX_CELL_NODES], g[FSI_MAX_CELL_NODES];
    fsi_gather(dim, nodes, batch, flow->x, x);
    fsi_gather(dim, nodes, batch, flow->u, u);
    fsi_gather(dim, nodes, batch, flow->b, g);
    const fsi_rule *rule = &flow->space->rule;
    for (const fsi_basis *q = rule->points; q < rule->points + rule->count; q++) {
        const fsi_map map = fsi_map_at(dim, nodes, q, x);
        const fsi_vec velocity = fsi_interpolate(dim, nodes, q->value, u);
        const fsi_tensor shear = fsi_twice_symmetric(dim, fsi_gradient(dim, nodes, q, &map, u));
        sums[0] += map.volume * flow->density *
                   fsi_inner(dim, velocity, fsi_interpolate(dim, nodes, q->value, g));
        sums[1] += map.volume * fsi_viscosity_at(dim, flow, shear).value / 2 *
                   fsi_contract(dim, shear, shear);
        if (!flow->s)
            continue;
        fsi_vec s[FSI_MAX_CELL_NODES], p[FSI_MAX_DIM + 1];
        fsi_gather(1, nodes, batch, flow->s, s);
        fsi_gather(1, dim + 1, batch, flow->p, p);
        const fsi_lanes added = map.volume * fsi_interpolate(1, nodes, q->value, s).c[0];
        sums[0] +=
            added * (fsi_interpolate(1, dim + 1, q->linear, p).c[0] +
                     flow->convection * flow->density / 2 * fsi_inner(dim, velocity, velocity));
        sums[2] += added * flow->density;
    }
}

/* With c = |u·∇u| at the cell's centre: ∫ c², ∫ c |u| and ∫ c. */
FSI_INLINE void turning_in(int dim, int degree, const fsi_flow *flow, const fsi_batch *batch,
                           fsi_lanes *sums)
{
    const int nodes = fsi_element_nodes(dim, degree);
    const fsi_basis *centre = &flow->space->centre;
    fsi_vec x[FSI_MAX_CELL_NODES], u[FSI_MAX_CELL_NODES], c = {0};
    fsi_gather(dim, nodes, batch, flow->x, x);
    fsi_gather(dim, nodes, batch, flow->u, u);
    const fsi_map map = fsi_map_at(dim, nodes, centre, x);
    const fsi_tensor grad = fsi_gradient(dim, nodes, centre, &map, u);
    const fsi_vec velocity = fsi_interpolate(dim, nodes, centre->value, u);
    FSI_EACH (i, dim)
        FSI_EACH (j, dim)
            c.c[i] += flow->convection * grad.c[i][j] * velocity.c[j];
    const fsi_lanes c2 = fsi_inner(dim, c, c), u2 = fsi_inner(dim, velocity, velocity);
    sums[0] = map.volume * c2;
    FSI_EACH (lane, FSI_LANES) {
        sums[1][lane] = map.volume[lane] * sqrt(c2[lane] * u2[lane]);
        sums[2][lane] = map.volume[lane] * sqrt(c2[lane]);
    }
}

FSI_ELEMENT_KERNEL(static, content, fsi_flow, content_in)
FSI_ELEMENT_KERNEL(static, rates, fsi_flow, rates_in)
FSI_ELEMENT_KERNEL(static, turning, fsi_flow, turning_in)

fsi_content fsi_flow_content(const fsi_flow *flow)
{
    double sums[2];
    fsi_integrate(flow->space, content, flow, FSI_COUNT(sums), sums);
    return (fsi_content){sums[0], sums[1]};
}

fsi_rates fsi_flow_rates(const fsi_flow *flow, const double *gravity)
{
    fsi_flow loaded = *flow;
    double sums[3];
    loaded.b = gravity;
    fsi_integrate(flow->space, rates, &loaded, FSI_COUNT(sums), sums);
    return (fsi_rates){sums[0], sums[1], sums[2]};
}

fsi_turning fsi_flow_turning(const fsi_flow *flow)
{
    double sums[3];
    fsi_integrate(flow->space, turning, flow, FSI_COUNT(sums), sums);
    return sums[1] > 0 ? (fsi_turning){sums[0] / sums[1], sums[1] / sums[2]} : (fsi_turning){0};
}
