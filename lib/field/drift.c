#include "field/drift.h"

#include "model/interface.h"

#include <math.h>

fsi_drift *fsi_drift_create(fsi_field *field)
{
    const fsi_model *model = &field->model;
    const bool is_fluid = fsi_field_is(field, "fluid");
    if (!fsi_timing_subcycles(&model->timing) || !(is_fluid || fsi_field_is(field, "solid")))
        return NULL;
    fsi_drift *drift = FSI_NEW(&field->keeper.pool, fsi_drift, 1);
    const size_t size = is_fluid ? fsi_interface_size(&model->fluid.mesh) : 0;
    drift->field = field;
    fsi_history_init(&field->keeper, "wall_travel_history", size, &drift->travel);
    fsi_history_init(&field->keeper, "wall_velocity_history", size, &drift->velocity);
    if (!is_fluid)
        fsi_state_set_number(field->state, "log_drift", 0);
    if (!is_fluid && model->moving)
        fsi_state_set_number(field->state, "log_mesh_gap", 0);
    return drift;
}

fsi_status fsi_drift_start(fsi_drift *drift)
{
    if (drift->travel.size == 0)
        return FSI_OK;
    FSI_TRY(fsi_history_start(&drift->travel, drift->field->state, "interface_displacement"));
    return fsi_history_start(&drift->velocity, drift->field->state, "interface_velocity");
}

void fsi_drift_set_velocity(fsi_drift *drift, const double *velocity)
{
    const fsi_stage *stage = &drift->field->stage;
    fsi_copy(fsi_history_term(&drift->velocity, FSI_END), velocity, drift->velocity.size);
    fsi_history_stage_value(&drift->velocity, stage, velocity, drift->velocity.work);
    fsi_history_integrate(&drift->travel, stage, drift->velocity.work);
}

void fsi_drift_set_travel(fsi_drift *drift, const double *travel)
{
    const fsi_stage *stage = &drift->field->stage;
    fsi_history_differentiate(&drift->travel, stage, travel, drift->velocity.work);
    fsi_history_finish(&drift->velocity, stage, drift->velocity.work);
}

static fsi_status send_wall(fsi_drift *drift)
{
    fsi_state *state = drift->field->state;
    const fsi_mesh *mesh = &drift->field->model.fluid.mesh;
    const double *given = NULL;
    FSI_TRY(fsi_interface_read(state, "interface_velocity", mesh, &given));
    fsi_drift_set_velocity(drift, given);
    fsi_copy(fsi_interface_variable(state, "wall_travel", mesh),
             fsi_history_term(&drift->travel, FSI_END), drift->travel.size);
    if (!drift->field->model.moving)
        return FSI_OK;
    FSI_TRY(fsi_state_doubles(state, "mesh_displacement",
                              (size_t)mesh->node_count * (size_t)mesh->dim, &given));
    fsi_interface_publish(state, "wall_displacement", mesh, given);
    return FSI_OK;
}

/* Another solver in the fluid's place need not send its wall. */
static fsi_status log_distance(const fsi_drift *drift, const char *wall, const char *column)
{
    fsi_state *state = drift->field->state;
    const fsi_mesh *mesh = &drift->field->model.fluid.mesh;
    const double *ours = NULL, *theirs = NULL;
    if (!fsi_state_find(state, wall))
        return FSI_OK;
    FSI_TRY(fsi_interface_read(state, wall, mesh, &theirs));
    FSI_TRY(fsi_interface_read(state, "interface_displacement", mesh, &ours));
    double largest = 0;
    for (int node = 0; node < mesh->interface_count; node++) {
        double square = 0;
        for (int k = node * mesh->dim; k < (node + 1) * mesh->dim; k++)
            square += (ours[k] - theirs[k]) * (ours[k] - theirs[k]);
        largest = fmax(largest, square);
    }
    fsi_state_set_number(state, column, sqrt(largest));
    return FSI_OK;
}

fsi_status fsi_drift_report(fsi_drift *drift)
{
    if (drift->travel.size > 0)
        return send_wall(drift);
    FSI_TRY(log_distance(drift, "wall_travel", "log_drift"));
    return log_distance(drift, "wall_displacement", "log_mesh_gap");
}

void fsi_drift_accept(fsi_drift *drift)
{
    fsi_history_accept(&drift->travel, &drift->field->stage);
    fsi_history_accept(&drift->velocity, &drift->field->stage);
}
