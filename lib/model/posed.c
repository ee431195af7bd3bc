#include "model/posed.h"

#include "model/coupling.h"
#include "model/opening.h"

#include <math.h>

/* Whether fluid may cross a facet at a rate that its boundary does not prescribe. */
static bool is_open(const fsi_body *fluid, int facet)
{
    const int index = fluid->boundaries.of_facet[facet];
    const fsi_boundary *boundary = index >= 0 ? &fluid->boundaries.items[index] : NULL;
    if (!boundary || boundary->condition != FSI_PRESCRIBED)
        return boundary ? fsi_boundary_is_natural(boundary) && boundary->condition != FSI_MULTIPLIER
                        : fluid->robin;
    const fsi_point p = fsi_point_on_facet(&fluid->mesh, fluid->mesh.points, facet, 0);
    for (int i = 0; i < p.dim; i++)
        if (boundary->value->is_free[i] && fabs(p.normal[i]) > 1e-6)
            return true;
    return false;
}

static int root_of(int *parent, int v)
{
    while (parent[v] != v)
        v = parent[v] = parent[parent[v]];
    return v;
}

/* Joins the vertices of each cell, and those on open facets with one more that stands for outside.
 */
static fsi_chambers find_chambers(fsi_pool *pool, const fsi_body *fluid)
{
    const fsi_mesh *mesh = &fluid->mesh;
    const int outside = mesh->vertex_count;
    int *parent = FSI_NEW(pool, int, outside + 1);
    for (int v = 0; v <= outside; v++)
        parent[v] = v;
    for (const int *cell = mesh->cells;
         cell < mesh->cells + (long)mesh->cell_count * mesh->cell_nodes; cell += mesh->cell_nodes)
        for (int v = 1; v <= mesh->dim; v++)
            parent[root_of(parent, cell[v])] = root_of(parent, cell[0]);
    for (int f = 0; f < mesh->facet_count; f++)
        if (is_open(fluid, f))
            parent[root_of(parent, fsi_facet_node(mesh, f, 0))] = root_of(parent, outside);

    fsi_chambers chambers = {.of_vertex = FSI_NEW(pool, int, outside + 1)};
    for (int v = 0; v <= outside; v++)
        if (parent[v] == v)
            chambers.of_vertex[v] = v == root_of(parent, outside) ? -1 : chambers.count++;
    for (int v = 0; v < outside; v++)
        chambers.of_vertex[v] = chambers.of_vertex[root_of(parent, v)];
    return chambers;
}

static int chamber_of(const fsi_model *model, int facet)
{
    return model->chambers.of_vertex[fsi_facet_node(&model->fluid.mesh, facet, 0)];
}

/* What flows into a closed domain must flow out. A mismatch as small as that of interpolation is
 * spread over the domain by the solver; a larger one is a mistake in the case. */
static fsi_status check_net_flow(fsi_model *model, int chamber, double time)
{
    const fsi_mesh *mesh = &model->fluid.mesh;
    const fsi_boundaries *all = &model->fluid.boundaries;
    double net = 0, gross = 0, speed = 0;
    for (int f = 0; f < mesh->facet_count; f++) {
        const fsi_boundary *b =
            chamber_of(model, f) == chamber ? &all->items[all->of_facet[f]] : NULL;
        if (b && b->condition == FSI_INLET && b->facets[0] == f) {
            double rate = 0;
            FSI_TRY(fsi_opening_value(b, time, &rate));
            net -= rate;
            gross += fabs(rate);
        }
        fsi_expression *velocity = b && b->condition == FSI_PRESCRIBED ? b->value : NULL;
        for (int q = 0; velocity && q < fsi_facet_point_count(mesh); q++) {
            const fsi_point p = fsi_point_on_facet(mesh, mesh->points, f, q);
            double u[FSI_MAX_DIM], outflow = 0;
            FSI_TRY(fsi_expression_evaluate(velocity, mesh->dim, p.position, time, u));
            for (int i = 0; i < mesh->dim; i++) {
                outflow += p.measure * u[i] * p.normal[i];
                speed += p.measure * fabs(u[i]);
            }
            net += outflow;
            gross += fabs(outflow);
        }
    }
    if (fabs(net) > 0.02 * gross + 1e-3 * speed)
        return fsi_case_fail(model->settings, "fluid", "",
                             "the velocities carry a net %s of %.3g, but the fluid is "
                             "incompressible and has no opening; give one boundary a pressure",
                             net < 0 ? "inflow" : "outflow", fabs(net));
    return FSI_OK;
}

/* A facet of the interface that lies in a chamber, or -1. */
static int enclosed_facet(const fsi_model *model)
{
    for (int f = 0; f < model->fluid.mesh.facet_count; f++)
        if (model->fluid.boundaries.on_interface[f] && chamber_of(model, f) >= 0)
            return f;
    return -1;
}

/* A Robin condition opens the interface, so the chambers are found once more. */
static fsi_status check_coupling(fsi_model *model)
{
    FSI_TRY(fsi_model_choose_coupling(model, enclosed_facet(model) >= 0));
    model->chambers = find_chambers(&model->settings->pool, &model->fluid);
    if (enclosed_facet(model) < 0)
        return FSI_OK;
    double centre[FSI_MAX_DIM];
    fsi_facet_centre(&model->fluid.mesh, enclosed_facet(model), centre);
    return fsi_case_fail(
        model->settings, "fluid", "",
        "the fluid at %s is enclosed, so it cannot take the solid's motion as given; %s",
        fsi_point_text(model->dim, centre),
        model->timing.steady ? "give one of its boundaries a pressure, or run it as a transient"
                             : "use coupling.conditions = robin-neumann");
}

static fsi_status check_multipliers(fsi_model *model)
{
    const fsi_boundaries *all = &model->fluid.boundaries;
    for (const fsi_boundary *b = all->items; b < all->items + all->count; b++)
        if (b->condition == FSI_MULTIPLIER && chamber_of(model, b->facets[0]) >= 0)
            return fsi_case_fail(model->settings, b->section, "profile",
                                 "a multiplier needs another opening to set the level of the "
                                 "pressure; give one boundary a pressure or a resistance");
    return FSI_OK;
}

static fsi_status check_fluid(fsi_model *model)
{
    const fsi_timing *timing = &model->timing;
    model->chambers = find_chambers(&model->settings->pool, &model->fluid);
    if (model->coupled)
        FSI_TRY(check_coupling(model));
    FSI_TRY(check_multipliers(model));
    const int samples = model->mass_source || model->mesh_motion ? 0 : timing->steady ? 1 : 8;
    for (int chamber = 0; chamber < model->chambers.count; chamber++)
        for (int k = 0; k < samples; k++)
            FSI_TRY(check_net_flow(model, chamber,
                                   timing->steady ? timing->steady_time
                                                  : (k + M_SQRT1_2) / samples * timing->end));
    return FSI_OK;
}

/* A thin wall's C₀ is a spring, which holds it in one direction. */
static fsi_status check_steady_solid(fsi_model *model)
{
    const int dim = model->dim, size = model->solid.mesh.node_count * dim;
    bool *marks = FSI_NEW(&model->settings->pool, bool, size), held[FSI_MAX_DIM] = {0};
    fsi_boundaries_mark(&model->solid.boundaries, dim, marks);
    for (int k = 0; k < size; k++)
        held[k % dim] |= marks[k];
    for (int i = 0, springs = model->wall.c0 > 0; i < dim; i++)
        if (!held[i] && springs-- == 0)
            return fsi_case_fail(model->settings, "solid", "",
                                 "nothing holds the solid in %c, so it has no steady state; "
                                 "give a boundary a displacement",
                                 "xyz"[i]);
    return FSI_OK;
}

fsi_status fsi_model_check_posed(fsi_model *model)
{
    if (model->fluid.present)
        FSI_TRY(check_fluid(model));
    return model->solid.present && model->timing.steady ? check_steady_solid(model) : FSI_OK;
}
