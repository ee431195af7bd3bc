/* Forces and probes of the fluid. Forces exist at the stage's time; a probe's belong to the end of
 * the step, so where the two differ they are carried there along a line. */
#include "fluid/fluid.h"

#include "base/clock.h"

#include "model/interface.h"
#include "time/polynomial.h"

fsi_flow_loads fsi_fluid_loads(const fsi_fluid *fluid)
{
    const fsi_field *field = &fluid->field;
    return (fsi_flow_loads){&field->model.fluid.boundaries, field->stage_time, field->load};
}

void fsi_fluid_readings_init(fsi_fluid *fluid)
{
    fsi_keeper *keeper = &fluid->field.keeper;
    fsi_pool *pool = &keeper->pool;
    const fsi_model *model = &fluid->field.model;
    const fsi_probes *probes = &model->probes;
    fsi_fluid_readings *r = &fluid->readings;

    bool *touched = FSI_NEW(pool, bool, fluid->mesh->node_count);
    r->interface =
        fsi_patch_create(pool, fluid->mesh, model->fluid.boundaries.on_interface, touched);
    r->patches = FSI_NEW(pool, fsi_patch, probes->count);
    for (int k = 0; k < probes->count; k++)
        if (probes->items[k].quantity == FSI_PROBE_FORCE)
            r->patches[k] = fsi_patch_create(pool, fluid->mesh, probes->items[k].facets, touched);
    r->skin = fsi_batches_create(pool, fluid->mesh, touched);
    r->residual = FSI_NEW(pool, double, fluid->field.newton.space.size);
    r->forces = FSI_NEW(pool, double, fluid->size);
    r->nodal = FSI_NEW(pool, double, fluid->size);
    r->stage_values = fsi_keep(keeper, "forces", (size_t)probes->columns, "forces of the trial");
    r->end_values = FSI_NEW(pool, double, probes->columns);
    fsi_series_init(keeper, "past_forces", (size_t)probes->columns, 1, &r->past);
}

const double *fsi_fluid_nodal_pressure(const fsi_fluid *fluid)
{
    const fsi_mesh *mesh = fluid->mesh;
    double *nodal = fluid->readings.nodal;
    fsi_copy(nodal, fsi_history_term(&fluid->pressure, FSI_END), (size_t)mesh->vertex_count);
    fsi_mesh_fill_edges(mesh, 1, nodal);
    return nodal;
}

static fsi_status read_forces(fsi_fluid *fluid)
{
    fsi_field *field = &fluid->field;
    fsi_fluid_readings *r = &fluid->readings;
    const fsi_flow_loads loads = fsi_fluid_loads(fluid);
    const int dim = fluid->mesh->dim;
    fsi_assemble_vector(&field->newton.space, r->skin, fsi_flow_residual, &fluid->flow,
                        r->residual);
    if (field->model.coupled) {
        FSI_TRY(fsi_patch_forces(&r->interface, &fluid->flow, &loads, r->residual, r->forces));
        fsi_interface_publish(field->state, "interface_force", fluid->mesh, r->forces);
        fsi_state_set_number(field->state, "interface_force_time", field->stage.time);
    }
    for (int k = 0; k < field->model.probes.count; k++) {
        const fsi_probe *probe = &field->model.probes.items[k];
        double *total = r->stage_values + probe->first;
        FSI_TRY(fsi_patch_forces(&r->patches[k], &fluid->flow, &loads, r->residual, r->forces));
        fsi_zero(total, (size_t)probe->columns);
        for (int n = 0; n < r->patches[k].node_count; n++)
            for (int i = 0; i < dim; i++)
                total[i] += r->forces[r->patches[k].nodes[n] * dim + i];
    }
    return FSI_OK;
}

/* ẏ of the scheme is the rate at the stage; the slope of a parabola gives it at the step's end. */
static const double *mesh_velocity(const fsi_fluid *fluid)
{
    const fsi_field *field = &fluid->field;
    if (!fluid->moving || field->stage.fraction == 1)
        return fluid->flow.w;
    double weights[FSI_TERMS] = {0};
    fsi_slope_weights(field->step->smooth_steps > 0 ? 3 : 2, field->step->times, weights);
    fsi_history_combine(&fluid->displacement, weights, fluid->readings.nodal);
    return fluid->readings.nodal;
}

static fsi_status read_probe(fsi_fluid *fluid, const fsi_probe *probe, const double *forces,
                             double *values)
{
    const double *u = fsi_history_term(&fluid->velocity, FSI_END), *x = fluid->end_points;
    const double time = fluid->field.end_time;
    switch (probe->quantity) {
    case FSI_PROBE_FORCE:
        fsi_copy(values + probe->first, forces + probe->first, (size_t)probe->columns);
        return FSI_OK;
    case FSI_PROBE_FLOW_RATE:
        values[probe->first] = fsi_flow_rate(fluid->mesh, probe->facets, x, u);
        return FSI_OK;
    case FSI_PROBE_PRESSURE:
        return fsi_probe_measure(probe, x, fsi_fluid_nodal_pressure(fluid), time, values);
    case FSI_PROBE_MESH_VELOCITY:
        return fsi_probe_measure(probe, x, mesh_velocity(fluid), time, values);
    default:
        return fsi_probe_measure(probe, x, u, time, values);
    }
}

fsi_status fsi_fluid_read(fsi_fluid *fluid)
{
    const double started = fsi_clock();
    fsi_field *field = &fluid->field;
    fsi_fluid_readings *r = &fluid->readings;
    const fsi_probes *probes = &field->model.probes;
    FSI_TRY(read_forces(fluid));

    double *values = fsi_field_probes(field);
    fsi_series_shift(&r->past, 0, field->stage.time, r->stage_values, field->request.end,
                     r->end_values);
    for (const fsi_probe *probe = probes->items; probe < probes->items + probes->count; probe++)
        if (probe->mesh == fluid->mesh)
            FSI_TRY(read_probe(fluid, probe, r->end_values, values));
    fsi_profile_add("forces-and-probes", started);
    return FSI_OK;
}
