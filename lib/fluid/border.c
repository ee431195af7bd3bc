#include "fluid/border.h"

#include "fluid/wall.h"

/* Facets whose normals are within about 50° slip as one smooth wall; others meet in a corner. */
static const double SMOOTH_WALL = 0.64;

struct fsi_border {
    double *end_velocity; /* where prescribed */
    int *slip_labels;
    fsi_fluid_wall wall;
};

fsi_flow_loads fsi_fluid_loads(const fsi_fluid *fluid)
{
    const fsi_field *field = &fluid->field;
    return (fsi_flow_loads){&field->model.fluid.boundaries, field->stage_time, field->load};
}

void fsi_border_create(fsi_fluid *fluid)
{
    fsi_field *field = &fluid->field;
    fsi_pool *pool = &field->keeper.pool;
    const fsi_mesh *mesh = fluid->mesh;
    const fsi_boundaries *boundaries = &field->model.fluid.boundaries;
    fsi_constraints *constraints = &field->newton.constraints;
    struct fsi_border *border = fluid->border = FSI_NEW(pool, struct fsi_border, 1);
    border->end_velocity = FSI_NEW(pool, double, fluid->size);
    fsi_boundaries_mark(boundaries, mesh->dim, constraints->fixed);
    fsi_fluid_wall_init(fluid, &border->wall);
    constraints->wall = fluid->flow.w;

    border->slip_labels = FSI_NEW(pool, int, mesh->facet_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        const int b = boundaries->of_facet[f];
        border->slip_labels[f] = b >= 0 && boundaries->items[b].condition == FSI_SLIP ? 0 : -1;
    }
    fsi_constraints_add_sliders(pool, constraints, border->slip_labels);
}

fsi_status fsi_border_start(fsi_fluid *fluid)
{
    (void)fluid;
    return FSI_OK;
}

void fsi_border_prepare(fsi_fluid *fluid)
{
    (void)fluid;
}

static void orient_slip_walls(fsi_fluid *fluid, const double *points)
{
    fsi_constraints_orient(&fluid->field.newton.constraints, points, fluid->border->slip_labels,
                           SMOOTH_WALL);
}

void fsi_border_place(fsi_fluid *fluid)
{
    orient_slip_walls(fluid, fluid->flow.x);
}

/* Boundary values hold exactly at the end of the step; the stage gets what the scheme implies. */
fsi_status fsi_border_apply_loads(fsi_fluid *fluid)
{
    fsi_field *field = &fluid->field;
    struct fsi_border *border = fluid->border;
    FSI_TRY(fsi_boundaries_prescribe(&field->model.fluid.boundaries, fluid->mesh->dim,
                                     fluid->end_points, field->end_time, field->load,
                                     border->end_velocity));
    if (field->model.coupled)
        FSI_TRY(fsi_fluid_wall_read(fluid, &border->wall, border->end_velocity));
    fsi_history_stage_value(&fluid->velocity, &field->stage, border->end_velocity,
                            field->newton.constraints.target);
    return FSI_OK;
}

fsi_status fsi_border_residual(fsi_fluid *fluid, double *residual)
{
    const fsi_flow_loads loads = fsi_fluid_loads(fluid);
    return fluid->field.body->robin ? fsi_fluid_wall_residual(fluid, &fluid->border->wall, residual)
                                    : fsi_flow_add_loads(&fluid->flow, &loads, residual);
}

void fsi_border_tangent(fsi_fluid *fluid, const fsi_flow *flow, const double *point)
{
    fsi_flow_add_load_tangent(flow, &fluid->field.model.fluid.boundaries);
    if (fluid->field.body->robin)
        fsi_fluid_wall_tangent(fluid, &fluid->border->wall, point);
    orient_slip_walls(fluid, flow->x);
}

void fsi_border_finish(fsi_fluid *fluid)
{
    fsi_fluid_wall_publish(fluid, &fluid->border->wall);
}

void fsi_border_accept(fsi_fluid *fluid)
{
    (void)fluid;
}

void fsi_border_drop(fsi_fluid *fluid)
{
    (void)fluid;
}
