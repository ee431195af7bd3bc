#include "field/robin.h"

#include "model/coupling.h"

#include <math.h>
#include <stdio.h>

static void add_facet(fsi_robin *robin, const fsi_mesh *mesh, int facet)
{
    const int n = mesh->facet_nodes, *local = fsi_facet_places(mesh, mesh->facets[facet]);
    double *mass = robin->masses + (long)robin->count * n * n;
    robin->facets[robin->count++] = facet;
    for (int q = 0; q < fsi_facet_point_count(mesh); q++) {
        const fsi_point p = fsi_point_on_facet(mesh, mesh->points, facet, q);
        for (int k = 0; k < n * n; k++)
            mass[k] += p.measure * p.basis->value[local[k / n]] * p.basis->value[local[k % n]];
    }
    for (int a = 0; a < n; a++)
        robin->nodal_area += mass[a * n + a] / mesh->interface_count;
}

void fsi_robin_init(fsi_pool *pool, const fsi_field *field, fsi_robin *robin)
{
    const fsi_mesh *mesh = &field->body->mesh;
    *robin = (fsi_robin){
        .field = field,
        .facets = FSI_NEW(pool, int, mesh->facet_count),
        .masses = FSI_NEW(pool, double, mesh->facet_count * mesh->facet_nodes * mesh->facet_nodes),
        .slip = FSI_NEW(pool, double, mesh->node_count * mesh->dim),
        .term = FSI_NEW(pool, double, mesh->node_count * mesh->dim)};
    for (int f = 0; f < mesh->facet_count; f++)
        if (field->body->boundaries.on_interface[f])
            add_facet(robin, mesh, f);
}

fsi_status fsi_robin_choose(fsi_field *field, const char *other, double *alpha)
{
    const fsi_case *settings = field->model.settings;
    const bool follows_step = fsi_case_is(settings, "coupling", "robin", "step");
    const double a = follows_step ? 1 / fsi_step_length(field->step, 0) : field->stage.a;
    fsi_impedance impedance = fsi_model_ring_impedance(&field->model);
    const bool is_inertia = fsi_case_is(settings, "coupling", "robin", "inertia");
    if (!follows_step && !(is_inertia && field->body == &field->model.fluid))
        FSI_TRY(fsi_impedance_read(field->state, other, &impedance));
    if (is_inertia)
        impedance.stiffness = 0;

    char key[FSI_NAME_SIZE];
    snprintf(key, sizeof key, "%s-robin", field->physics->name);
    const double wanted =
        fsi_case_number_or(settings, "coupling", key, impedance.mass * a + impedance.stiffness / a);
    const bool has_moved = fabs(wanted - *alpha) > 0.2 * *alpha;
    if (has_moved)
        fsi_newton_outdate(&field->newton);
    if (has_moved || is_inertia)
        *alpha = wanted;
    return FSI_OK;
}

void fsi_robin_apply(const fsi_robin *robin, double alpha, const double *own, const double *given)
{
    const fsi_mesh *mesh = &robin->field->body->mesh;
    const int dim = mesh->dim, n = mesh->facet_nodes;
    for (int k = 0; k < mesh->interface_count * dim; k++) {
        const int i = fsi_interface_unknown(mesh, k);
        robin->slip[i] = robin->field->model.coupling.held[k] ? 0 : own[i] - given[i];
        robin->term[i] = 0;
    }
    const double *mass = robin->masses;
    for (int f = 0; f < robin->count; f++) {
        int first[FSI_MAX_FACET_NODES] = {0};
        for (int a = 0; a < n; a++)
            first[a] = fsi_facet_node(mesh, robin->facets[f], a) * dim;
        for (int a = 0; a < n; a++)
            for (int b = 0; b < n; b++, mass++)
                for (int i = 0; i < dim; i++)
                    robin->term[first[a] + i] += alpha * *mass * robin->slip[first[b] + i];
    }
}

void fsi_robin_add_tangent(const fsi_robin *robin, double factor)
{
    const fsi_newton *newton = &robin->field->newton;
    const fsi_mesh *mesh = newton->space.mesh;
    const int dim = mesh->dim, n = mesh->facet_nodes;
    for (int f = 0; f < robin->count; f++) {
        const fsi_facet facet = mesh->facets[robin->facets[f]];
        const int *local = fsi_facet_places(mesh, facet);
        for (int k = 0; k < n * n * dim; k++) {
            const int i = k % dim, a = k / dim / n, b = k / dim % n;
            if (!newton->constraints.fixed[fsi_facet_node(mesh, robin->facets[f], b) * dim + i])
                fsi_space_block(&newton->space, facet.cell, local[a], i, local[b])[i] +=
                    factor * robin->masses[(f * n + a) * n + b];
        }
    }
}
