#include "elastic/elasticity.h"

#include <math.h>

/* The change of P for a unit change of H at (j, l). */
FSI_INLINE fsi_tensor stress_slope(const fsi_elasticity *body, const fsi_tensor *h, int j, int l)
{
    fsi_tensor dh = {0}, dp;
    dh.c[j][l] = fsi_broadcast(1);
    body->law->tangent(&body->moduli, h, &dh, &dp);
    return dp;
}

/* Finds H₃₃ for P₃₃ = 0 by Newton's method. No step takes more than half the thickness. */
FSI_KERNEL static void relax_thickness(const fsi_elasticity *body, fsi_tensor *h)
{
    for (int step = 0, open = 1; open && step < 30; step++) {
        fsi_tensor p;
        body->law->stress(&body->moduli, h, &p);
        const fsi_lanes change = p.c[2][2] / stress_slope(body, h, 2, 2).c[2][2];
        open = 0;
        for (int lane = 0; lane < FSI_LANES; lane++) {
            const double room = body->law->is_linear ? INFINITY : (1 + h->c[2][2][lane]) / 2;
            h->c[2][2][lane] -= change[lane] > room ? room : change[lane];
            open |= fabs(change[lane]) > 1e-9;
        }
    }
}

typedef struct {
    fsi_vec x[FSI_MAX_CELL_NODES], d[FSI_MAX_CELL_NODES];
    fsi_lanes stiffness;
} cell_state;

FSI_INLINE void gather_cell(int dim, int nodes, const fsi_elasticity *body, const fsi_batch *batch,
                            cell_state *cell)
{
    fsi_gather(dim, nodes, batch, body->space->mesh->points, cell->x);
    fsi_gather(dim, nodes, batch, body->d, cell->d);
    cell->stiffness = fsi_broadcast(1);
    for (int lane = 0; lane < FSI_LANES && body->stiffness; lane++)
        cell->stiffness[lane] = body->stiffness[batch->cells[lane]];
}

FSI_INLINE fsi_tensor displacement_gradient(int dim, int nodes, const fsi_elasticity *body,
                                            const fsi_basis *q, const fsi_map *map,
                                            const fsi_vec *d)
{
    fsi_tensor h = fsi_gradient(dim, nodes, q, map, d);
    if (dim == 2 && body->plane_stress)
        relax_thickness(body, &h);
    return h;
}

FSI_INLINE void residual_in(int dim, int degree, const fsi_elasticity *body, const fsi_batch *batch,
                            fsi_lanes *local)
{
    const int nodes = fsi_element_nodes(dim, degree);
    cell_state cell;
    fsi_vec inertia[FSI_MAX_CELL_NODES];
    gather_cell(dim, nodes, body, batch, &cell);
    FSI_EACH (n, nodes)
        inertia[n] = (fsi_vec){0};
    if (body->b)
        fsi_gather(dim, nodes, batch, body->b, inertia);
    FSI_EACH (n, nodes)
        FSI_EACH (i, dim)
            inertia[n].c[i] = body->density * (body->c * cell.d[n].c[i] - inertia[n].c[i]);

    const fsi_rule *rule = &body->space->rule;
    for (const fsi_basis *q = rule->points; q < rule->points + rule->count; q++) {
        const fsi_map map = fsi_map_at(dim, nodes, q, cell.x);
        const fsi_tensor h = displacement_gradient(dim, nodes, body, q, &map, cell.d);
        fsi_tensor p;
        body->law->stress(&body->moduli, &h, &p);
        const fsi_vec source = fsi_interpolate(dim, nodes, q->value, inertia);
        fsi_test(dim, nodes, q, &map, source, fsi_scaled(dim, cell.stiffness, p), local);
    }
}

/* slopes[j][l] = scale × ∂P/∂Hⱼₗ; in plane stress, with the thickness following. */
FSI_INLINE void find_slopes(int dim, const fsi_elasticity *body, const fsi_tensor *h,
                            fsi_lanes scale, fsi_tensor slopes[3][3])
{
    const bool condensed = dim == 2 && body->plane_stress;
    const fsi_tensor thinning = condensed ? stress_slope(body, h, 2, 2) : (fsi_tensor){0};
    for (int j = 0; j < dim; j++) {
        for (int l = 0; l < dim; l++) {
            fsi_tensor slope = stress_slope(body, h, j, l);
            if (condensed)
                slope = fsi_sum(dim, slope,
                                fsi_scaled(dim, -slope.c[2][2] / thinning.c[2][2], thinning));
            slopes[j][l] = fsi_scaled(dim, scale, slope);
        }
    }
}

FSI_INLINE void tangent_in(int dim, int degree, const fsi_elasticity *body, const fsi_batch *batch,
                           fsi_lanes *local)
{
    const int nodes = fsi_element_nodes(dim, degree), size = nodes * dim;
    cell_state cell;
    gather_cell(dim, nodes, body, batch, &cell);

    const fsi_rule *rule = &body->space->rule;
    for (const fsi_basis *q = rule->points; q < rule->points + rule->count; q++) {
        const fsi_map map = fsi_map_at(dim, nodes, q, cell.x);
        const fsi_tensor h = displacement_gradient(dim, nodes, body, q, &map, cell.d);
        const fsi_lanes mass = body->density * body->c * map.volume;
        fsi_tensor slopes[3][3];
        fsi_vec grad[FSI_MAX_CELL_NODES];
        find_slopes(dim, body, &h, cell.stiffness * map.volume, slopes);
        fsi_shape_gradients(dim, nodes, q, &map, grad);

        for (int column = 0; column < size; column++) {
            const int b = column / dim, j = column % dim;
            fsi_tensor dp = {0};
            FSI_EACH (l, dim)
                dp = fsi_sum(dim, dp, fsi_scaled(dim, grad[b].c[l], slopes[j][l]));
            for (int a = 0; a < nodes; a++) {
                FSI_EACH (i, dim)
                    FSI_EACH (k, dim)
                        local[(a * dim + i) * size + column] += dp.c[i][k] * grad[a].c[k];
                local[(a * dim + j) * size + column] += q->value[a] * q->value[b] * mass;
            }
        }
    }
}

FSI_INLINE void energy_in(int dim, int degree, const fsi_elasticity *body, const fsi_batch *batch,
                          fsi_lanes *sum)
{
    const int nodes = fsi_element_nodes(dim, degree);
    cell_state cell;
    gather_cell(dim, nodes, body, batch, &cell);
    const fsi_rule *rule = &body->space->rule;
    for (const fsi_basis *q = rule->points; q < rule->points + rule->count; q++) {
        const fsi_map map = fsi_map_at(dim, nodes, q, cell.x);
        const fsi_tensor h = displacement_gradient(dim, nodes, body, q, &map, cell.d);
        fsi_lanes w;
        body->law->energy(&body->moduli, &h, &w);
        *sum += map.volume * cell.stiffness * w;
    }
}

FSI_ELEMENT_KERNEL(extern, fsi_elastic_residual, fsi_elasticity, residual_in)
FSI_ELEMENT_KERNEL(extern, fsi_elastic_tangent, fsi_elasticity, tangent_in)
FSI_ELEMENT_KERNEL(extern, fsi_elastic_energy, fsi_elasticity, energy_in)
