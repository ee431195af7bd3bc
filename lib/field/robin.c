#include "field/robin.h"

#include "model/coupling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void add_facet(fsi_robin *robin, const fsi_mesh *mesh, const int *row_of, int facet)
{
    const int n = mesh->facet_nodes, *local = fsi_facet_places(mesh, mesh->facets[facet]);
    double *mass = robin->masses + (long)robin->count * n * n;
    for (int q = 0; q < fsi_facet_point_count(mesh); q++) {
        const fsi_point p = fsi_point_on_facet(mesh, mesh->points, facet, q);
        for (int k = 0; k < n * n; k++)
            mass[k] += p.measure * p.basis->value[local[k / n]] * p.basis->value[local[k % n]];
    }
    for (int a = 0; a < n; a++) {
        robin->rows[robin->count * n + a] = row_of[fsi_facet_node(mesh, facet, a)];
        robin->nodal_area += mass[a * n + a] / mesh->interface_count;
    }
    robin->count++;
}

void fsi_robin_init(fsi_pool *pool, const fsi_field *field, fsi_robin *robin)
{
    const fsi_body *fluid = &field->model.fluid;
    const fsi_mesh *mesh = &fluid->mesh, *own = &field->body->mesh;
    const int n = mesh->facet_nodes;
    *robin = (fsi_robin){.field = field,
                         .transfer = own == mesh ? fsi_transfer_select(pool, mesh)
                                                 : field->model.coupling.transfer,
                         .nodes = n,
                         .rows = FSI_NEW(pool, int, mesh->facet_count *n),
                         .masses = FSI_NEW(pool, double, mesh->facet_count *n *n),
                         .slip = FSI_NEW(pool, double, fsi_interface_size(mesh)),
                         .felt = FSI_NEW(pool, double, fsi_interface_size(mesh)),
                         .term = FSI_NEW(pool, double, own->node_count * own->dim)};
    int *row_of = fsi_alloc((size_t)mesh->node_count, sizeof *row_of);
    for (int k = 0; k < mesh->interface_count; k++)
        row_of[mesh->interface_nodes[k]] = k;
    for (int f = 0; f < mesh->facet_count; f++)
        if (fluid->boundaries.on_interface[f])
            add_facet(robin, mesh, row_of, f);
    free(row_of);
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
    /* The passes hardly feel a derived α, unless it is far off. */
    const bool is_derived =
        !follows_step && !is_inertia && !fsi_case_find(settings, "coupling", key);
    const double slack = is_derived && !fsi_newton_is_outdated(&field->newton) ? 0.5 : 0.2;
    const bool has_moved = fabs(wanted - *alpha) > slack * *alpha;
    if (has_moved)
        fsi_newton_outdate(&field->newton);
    if (has_moved || is_inertia)
        *alpha = wanted;
    return FSI_OK;
}

void fsi_robin_resist(const fsi_robin *robin, double alpha, const double *own, const double *given)
{
    const int dim = robin->transfer.dim, n = robin->nodes;
    fsi_transfer_motion(&robin->transfer, own, robin->slip);
    for (int k = 0; k < robin->transfer.rows * dim; k++) {
        robin->slip[k] = robin->field->model.coupling.held[k] ? 0 : robin->slip[k] - given[k];
        robin->felt[k] = 0;
    }
    const double *mass = robin->masses;
    for (const int *rows = robin->rows; rows < robin->rows + (long)robin->count * n; rows += n)
        for (int a = 0; a < n; a++)
            for (int b = 0; b < n; b++, mass++)
                for (int i = 0; i < dim; i++)
                    robin->felt[rows[a] * dim + i] +=
                        alpha * *mass * robin->slip[rows[b] * dim + i];
}

void fsi_robin_apply(const fsi_robin *robin, double alpha, const double *own, const double *given)
{
    fsi_transfer_motion(&robin->transfer, given, robin->felt);
    fsi_robin_resist(robin, alpha, own, robin->felt);
    fsi_interface_scatter(&robin->field->body->mesh, robin->felt, robin->term);
}

/* Adds one entry of M, between two rows of the interface. */
static void add_entry(const fsi_robin *robin, int row, int column, double value)
{
    const fsi_transfer *t = &robin->transfer;
    for (int i = 0; i < t->dim; i++) {
        if (robin->field->model.coupling.held[column * t->dim + i])
            continue;
        for (const fsi_link *a = t->links + t->start[row]; a < t->links + t->start[row + 1]; a++)
            for (const fsi_link *b = t->links + t->start[column];
                 b < t->links + t->start[column + 1]; b++)
                *fsi_sparse_entry(&robin->field->newton.space.matrix, a->node * t->dim + i,
                                  b->node * t->dim + i) += a->weight * value * b->weight;
    }
}

void fsi_robin_add_tangent(const fsi_robin *robin, double factor)
{
    const int n = robin->nodes;
    for (int k = 0; k < robin->count * n * n; k++)
        add_entry(robin, robin->rows[k / n], robin->rows[k / (n * n) * n + k % n],
                  factor * robin->masses[k]);
}
