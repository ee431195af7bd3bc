#include "model/posed.h"

#include <math.h>

/* Whether fluid may cross this boundary at a rate that the boundary does not prescribe. */
static bool is_open(const fsi_mesh *mesh, const fsi_boundary *boundary)
{
    if (boundary->condition != FSI_PRESCRIBED)
        return boundary->condition != FSI_SLIP;
    for (int k = 0; k < boundary->facet_count; k++) {
        const fsi_point p = fsi_point_on_facet(mesh, mesh->points, boundary->facets[k], 0);
        for (int i = 0; i < mesh->dim; i++)
            if (boundary->value->is_free[i] && fabs(p.normal[i]) > 1e-6)
                return true;
    }
    return false;
}

/* What flows into a closed domain must flow out. A mismatch as small as that of interpolation is
 * spread over the domain by the solver; a larger one is a mistake in the case. */
static fsi_status check_net_flow(fsi_model *model, double time)
{
    const fsi_mesh *mesh = &model->fluid.mesh;
    const fsi_boundaries *all = &model->fluid.boundaries;
    double net = 0, gross = 0, speed = 0;
    for (const fsi_boundary *b = all->items; b < all->items + all->count; b++) {
        for (int k = 0; b->value && k < b->facet_count * fsi_facet_point_count(mesh); k++) {
            const fsi_point p = fsi_point_on_facet(
                mesh, mesh->points, b->facets[k % b->facet_count], k / b->facet_count);
            double u[FSI_MAX_DIM], outflow = 0;
            FSI_TRY(fsi_expression_evaluate(b->value, mesh->dim, p.position, time, u));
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

static fsi_status check_fluid(fsi_model *model)
{
    const fsi_boundaries *all = &model->fluid.boundaries;
    model->closed = true;
    for (int b = 0; b < all->count; b++)
        model->closed = model->closed && !is_open(&model->fluid.mesh, &all->items[b]);
    if (model->closed && model->coupled)
        return fsi_case_fail(model->settings, "fluid", "",
                             "the fluid is enclosed, and then Dirichlet-Neumann coupling has no "
                             "solution; give one boundary a pressure or a traction");
    if (!model->closed || model->mass_source || model->mesh_motion)
        return FSI_OK;
    if (model->timing.steady)
        return check_net_flow(model, model->timing.steady_time);
    for (int k = 0; k < 8; k++)
        FSI_TRY(check_net_flow(model, (k + M_SQRT1_2) / 8 * model->timing.end));
    return FSI_OK;
}

static fsi_status check_steady_solid(fsi_model *model)
{
    const fsi_boundaries *all = &model->solid.boundaries;
    for (int i = 0; i < model->dim; i++) {
        bool held = false;
        for (const fsi_boundary *b = all->items; b < all->items + all->count; b++)
            held = held || (b->condition == FSI_PRESCRIBED && !b->value->is_free[i]);
        if (!held)
            return fsi_case_fail(model->settings, "solid", "",
                                 "nothing holds the solid in %c, so it has no steady state; "
                                 "give a boundary a displacement",
                                 "xyz"[i]);
    }
    return FSI_OK;
}

fsi_status fsi_model_check_posed(fsi_model *model)
{
    if (model->fluid.present)
        FSI_TRY(check_fluid(model));
    return model->solid.present && model->timing.steady ? check_steady_solid(model) : FSI_OK;
}
