#include "model/coupling.h"

#include <string.h>

static double area_of(const fsi_body *body, bool interface_only)
{
    const fsi_mesh *mesh = &body->mesh;
    double area = 0;
    for (int f = 0; f < mesh->facet_count; f++)
        for (int q = 0; q < fsi_facet_point_count(mesh); q++)
            if (!interface_only || body->boundaries.on_interface[f])
                area += fsi_point_on_facet(mesh, mesh->points, f, q).measure;
    return area;
}

static double volume_of(fsi_pool *pool, const fsi_mesh *mesh)
{
    return fsi_node_volumes(mesh, FSI_NEW(pool, double, mesh->node_count));
}

/* A vessel's wall must push the fluid along the whole vessel, an added mass that is far above its
 * own. A body within the flow is slender or heavy, and no one coefficient describes it. */
static const char *choose(fsi_model *model, bool enclosed)
{
    fsi_coupling *c = &model->coupling;
    const bool is_vessel = c->area > area_of(&model->fluid, false) / 2;
    const bool is_light = model->solid.density * c->solid_depth <
                          model->fluid.density * fsi_mesh_diameter(&model->fluid.mesh);
    c->why = model->timing.steady ? "a steady case has no added mass"
             : enclosed           ? "the fluid is enclosed"
             : !is_vessel         ? "the solid bounds only a small part of the fluid"
             : is_light           ? "the solid is a vessel, and lighter than its added mass"
                                  : "the solid is heavier than its added mass";
    return !model->timing.steady && (enclosed || (is_vessel && is_light)) ? "robin-neumann"
                                                                          : "dirichlet-neumann";
}

static fsi_status check_side(fsi_case *settings, const char *key, bool is_robin)
{
    if (!is_robin && fsi_case_find(settings, "coupling", key))
        return fsi_case_fail(settings, "coupling", key,
                             "that side has no Robin condition in %s; set coupling.conditions",
                             fsi_case_text(settings, "coupling", "conditions"));
    return FSI_OK;
}

fsi_status fsi_model_choose_coupling(fsi_model *model, bool enclosed)
{
    fsi_case *settings = model->settings;
    fsi_coupling *c = &model->coupling;
    const fsi_mesh *solid = &model->solid.mesh;
    c->area = area_of(&model->fluid, true);
    c->fluid_depth = volume_of(&settings->pool, &model->fluid.mesh) / c->area;
    c->solid_depth = volume_of(&settings->pool, solid) / c->area;
    c->why = "the case asks for it";
    if (!fsi_case_find(settings, "coupling", "conditions"))
        fsi_case_set(settings, "coupling", "conditions", choose(model, enclosed), settings->source);

    const char *conditions = fsi_case_text(settings, "coupling", "conditions");
    model->fluid.robin = fsi_starts_with(conditions, "robin");
    model->solid.robin = strstr(conditions, "-robin") != NULL;
    FSI_TRY(check_side(settings, "fluid-robin", model->fluid.robin));
    FSI_TRY(check_side(settings, "solid-robin", model->solid.robin));
    if (model->timing.steady && (model->fluid.robin || model->solid.robin))
        return fsi_case_fail(settings, "coupling", "conditions",
                             "Robin conditions act on velocities, so they need a transient case");

    bool *marks = FSI_NEW(&settings->pool, bool, solid->node_count * solid->dim);
    fsi_boundaries_mark(&model->solid.boundaries, solid->dim, marks);
    c->held = FSI_NEW(&settings->pool, bool, fsi_interface_size(solid));
    for (int k = 0; k < solid->interface_count * solid->dim; k++)
        c->held[k] = marks[fsi_interface_unknown(solid, k)];
    return FSI_OK;
}

fsi_impedance fsi_model_ring_impedance(const fsi_model *model)
{
    const fsi_coupling *c = &model->coupling;
    const double poisson = fsi_case_number(model->settings, "solid", "poisson");
    return (fsi_impedance){.mass = model->solid.density * c->solid_depth,
                           .stiffness =
                               c->solid_depth * model->young /
                               ((1 - poisson * poisson) * c->fluid_depth * c->fluid_depth)};
}

void fsi_model_guess_impedances(const fsi_model *model, fsi_state *state)
{

    fsi_impedance_publish(state, "solid", fsi_model_ring_impedance(model));
    fsi_impedance_publish(state, "fluid", (fsi_impedance){0});
}
