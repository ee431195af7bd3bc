/* The solid's side of the interface: the fluid's force as given, or a Robin condition. */
#include "solid/solid.h"

#include "base/vector.h"
#include "model/interface.h"

#include <math.h>

void fsi_solid_wall_init(fsi_solid *solid)
{
    fsi_keeper *keeper = &solid->field.keeper;
    const size_t size = fsi_interface_size(solid->mesh);
    solid->force = FSI_NEW(&keeper->pool, double, solid->size);
    solid->given_velocity = FSI_NEW(&keeper->pool, double, solid->size);
    solid->given_force =
        fsi_keep(keeper, "force", size + 1, "the interface force of the trial, and its time");
    fsi_series_init(keeper, "past_force", size, 1, &solid->past_force);
    fsi_robin_init(&keeper->pool, &solid->field, &solid->robin);
    if (solid->field.model.wall.is_split)
        solid->lagged = fsi_keep(keeper, "lagged", 2 * size + 1,
                                 "the fluid's last accepted force and velocity, and their step");
}

/* The β-scheme loads the wall with the fluid's last force, and starts it from the fluid's last
 * velocity. A trial that is dropped leaves others in the state, so we keep them for the step, and
 * hand the force on to the fluid's Robin condition. */
static fsi_status read_lagged(fsi_solid *solid)
{
    const fsi_field *field = &solid->field;
    const size_t size = fsi_interface_size(solid->mesh);
    static const char *const names[] = {"interface_force", "interface_velocity"};
    if (field->request.watched)
        return fsi_case_fail(field->model.settings, "solid", "beta-scheme",
                             "this makes one pass a step; leave couple-iqn out");
    for (size_t k = 0; k < 2 && solid->lagged[2 * size] != field->request.step + 1; k++) {
        const double *given = NULL;
        FSI_TRY(fsi_interface_read(field->state, names[k], solid->mesh, &given));
        fsi_copy(solid->lagged + k * size, given, size);
    }
    solid->lagged[2 * size] = field->request.step + 1;
    fsi_interface_scatter(solid->mesh, solid->lagged, solid->force);
    fsi_interface_scatter(solid->mesh, solid->lagged + size, solid->given_velocity);
    fsi_interface_publish(field->state, "interface_force", solid->mesh, solid->force);
    return FSI_OK;
}

/* The fluid's force belongs to its own stage, which need not be ours. */
fsi_status fsi_solid_wall_read(fsi_solid *solid)
{
    fsi_field *field = &solid->field;
    if (solid->lagged)
        return read_lagged(solid);
    const size_t size = fsi_interface_size(solid->mesh);
    const double time = fsi_state_number(field->state, "interface_force_time", field->stage.time);
    const double *given = NULL;
    double *shifted = field->newton.step;
    FSI_TRY(fsi_interface_read(field->state, "interface_force", solid->mesh, &given));
    fsi_copy(solid->given_force, given, size);
    solid->given_force[size] = time;
    const bool smooth = field->step->smooth_steps >= 2 && time > field->request.start;
    fsi_series_shift(&solid->past_force, 0, time, given, smooth ? field->stage.time : time,
                     shifted);
    fsi_interface_scatter(solid->mesh, shifted, solid->force);
    if (!field->body->robin)
        return FSI_OK;

    FSI_TRY(fsi_interface_read(field->state, "interface_velocity", solid->mesh, &given));
    fsi_interface_scatter(solid->mesh, given, solid->given_velocity);
    fsi_history_stage_value(&solid->velocity, &field->stage, solid->given_velocity,
                            solid->given_velocity);
    return field->cursor.passes == 1
               ? fsi_robin_choose(field, "fluid", &fsi_solid_now(solid)->alpha)
               : FSI_OK;
}

void fsi_solid_wall_residual(fsi_solid *solid, double *residual)
{
    fsi_add_scaled(solid->size, -solid->field.share, solid->force, residual);
    if (!solid->field.body->robin)
        return;
    fsi_robin_apply(&solid->robin, fsi_solid_now(solid)->alpha, solid->stage_velocity,
                    solid->given_velocity);
    fsi_add_scaled(solid->size, 1, solid->robin.term, residual);
}

static void unit_pressure(const fsi_solid *solid, double *load)
{
    const fsi_mesh *mesh = solid->mesh;
    fsi_zero(load, solid->size);
    for (int k = 0; k < solid->robin.count; k++) {
        for (int q = 0; q < fsi_facet_point_count(mesh); q++) {
            const fsi_point p = fsi_point_on_facet(mesh, mesh->points, solid->robin.facets[k], q);
            fsi_point_add_load(&p, p.normal, load);
        }
    }
    for (size_t i = 0; i < solid->size; i++)
        load[i] = solid->field.newton.constraints.fixed[i] ? 0 : load[i];
}

/* Our impedance to a uniform pressure, which is what an enclosed fluid answers a change of volume
 * with. The response's kinetic energy tells how much of it is mass. */
static void publish_impedance(fsi_solid *solid)
{
    fsi_newton *newton = &solid->field.newton;
    const fsi_solid_conditions *built =
        (const fsi_solid_conditions *)(newton->built_at + 2 * solid->size);
    double *load = newton->start, *response = newton->step;
    unit_pressure(solid, load);
    fsi_copy(response, load, solid->size);
    fsi_solver_solve(newton->solver, response);

    fsi_solid_motion motion = solid->motion;
    motion.v = response;
    const double work = fsi_dot(solid->size, load, response),
                 area = solid->field.model.coupling.area;
    const double mass =
        2 * solid->cells.sums(solid->cells.material, &motion).kinetic_energy * area / (work * work);
    const double stiffness = area / work - built->c * mass - built->a * built->alpha;
    if (work > 0)
        fsi_impedance_publish(solid->field.state, "solid",
                              (fsi_impedance){mass, fmax(stiffness, 0)});
}

/* The velocity is a difference of displacements over the step, so it has their rounding errors. */
static double least_velocity(const fsi_solid *solid)
{
    const fsi_field *field = &solid->field;
    const double noise = 1e-14 * solid->position.a * fsi_rms(solid->size, field->newton.point);
    return fmax(solid->velocity_meter.least,
                noise / (field->model.timing.solve_tolerance * field->request.tightening));
}

void fsi_solid_wall_publish(fsi_solid *solid)
{
    const fsi_field *field = &solid->field;
    fsi_state *state = field->state;
    fsi_interface_publish(state, "interface_displacement", solid->mesh,
                          fsi_history_term(&solid->displacement, FSI_END));
    fsi_interface_publish(state, "interface_velocity", solid->mesh,
                          fsi_history_term(&solid->velocity, FSI_END));
    fsi_state_set_number(state, "scale_interface_displacement", solid->displacement_meter.least);
    fsi_state_set_number(state, "scale_interface_velocity", least_velocity(solid));
    if (field->model.fluid.robin && field->cursor.passes == 1)
        publish_impedance(solid);
    if (!field->body->robin)
        return;

    double *felt = field->newton.step;
    fsi_robin_apply(&solid->robin, fsi_solid_now(solid)->alpha, solid->stage_velocity,
                    solid->given_velocity);
    fsi_interface_scatter(solid->mesh, solid->given_force, felt);
    fsi_add_scaled(solid->size, -1, solid->robin.term, felt);
    fsi_interface_publish(state, "interface_force", solid->mesh, felt);
}
