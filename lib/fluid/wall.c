#include "fluid/wall.h"

#include "model/interface.h"

#include <math.h>

/* α is the last entry of a point. */
static size_t alpha_place(const fsi_fluid *fluid)
{
    return fluid->field.newton.point_size - 1;
}

void fsi_fluid_wall_init(fsi_fluid *fluid, fsi_fluid_wall *wall)
{
    fsi_field *field = &fluid->field;
    const fsi_mesh *mesh = fluid->mesh;
    for (int k = 0; k < mesh->interface_count * mesh->dim; k++)
        field->newton.constraints.fixed[fsi_interface_unknown(mesh, k)] =
            !field->body->robin || field->model.coupling.held[k];
    fsi_robin_init(&field->keeper.pool, field, &wall->robin);
    wall->force = FSI_NEW(&field->keeper.pool, double, fsi_interface_size(mesh));
}

fsi_status fsi_fluid_wall_read(fsi_fluid *fluid, fsi_fluid_wall *wall, double *end_velocity)
{
    fsi_field *field = &fluid->field;
    const double *given = NULL;
    FSI_TRY(fsi_interface_read(field->state, "interface_velocity", fluid->mesh, &given));
    fsi_interface_scatter(fluid->mesh, given, end_velocity);
    if (!field->body->robin)
        return FSI_OK;
    FSI_TRY(fsi_interface_read(field->state, "interface_force", fluid->mesh, &given));
    fsi_copy(wall->force, given, fsi_interface_size(fluid->mesh));
    return field->cursor.passes == 1
               ? fsi_robin_choose(field, "solid", &field->newton.point[alpha_place(fluid)])
               : FSI_OK;
}

fsi_status fsi_fluid_wall_residual(fsi_fluid *fluid, fsi_fluid_wall *wall, double *residual)
{
    const fsi_newton *newton = &fluid->field.newton;
    const fsi_flow_loads loads = fsi_fluid_loads(fluid);
    const fsi_mesh *mesh = fluid->mesh;
    double *forces = fluid->readings.forces;
    FSI_TRY(fsi_patch_forces(&fluid->readings.interface, &fluid->flow, &loads, residual, forces));
    FSI_TRY(fsi_flow_add_loads(&fluid->flow, &loads, residual));
    fsi_robin_apply(&wall->robin, newton->point[alpha_place(fluid)], fluid->flow.u,
                    newton->constraints.target);
    for (int k = 0; k < mesh->interface_count * mesh->dim; k++) {
        const int i = fsi_interface_unknown(mesh, k);
        residual[i] = wall->force[k] + wall->robin.term[i] +
                      (fluid->field.model.coupling.held[k] ? residual[i] : -forces[i]);
    }
    return FSI_OK;
}

void fsi_fluid_wall_tangent(const fsi_fluid *fluid, const fsi_fluid_wall *wall, const double *point)
{
    fsi_robin_add_tangent(&wall->robin, point[alpha_place(fluid)]);
}

/* Our impedance to the motion of single nodes, from the diagonal of the tangent. */
static fsi_impedance own_impedance(const fsi_fluid *fluid, const fsi_fluid_wall *wall)
{
    const fsi_newton *newton = &fluid->field.newton;
    const int count = fluid->mesh->interface_count * fluid->mesh->dim;
    double diagonal = 0;
    for (int k = 0; k < count; k++)
        diagonal += *fsi_sparse_entry(&newton->space.matrix, fsi_interface_unknown(fluid->mesh, k),
                                      fsi_interface_unknown(fluid->mesh, k)) /
                    count;
    const double *built = newton->built_at + alpha_place(fluid), a = built[-1];
    return (fsi_impedance){.mass = fmax(diagonal / wall->robin.nodal_area - *built, 0) / a};
}

/* A force is resolved once the velocity that it is worth in the Robin condition is. */
void fsi_fluid_wall_publish(fsi_fluid *fluid, const fsi_fluid_wall *wall)
{
    fsi_field *field = &fluid->field;
    const fsi_mesh *mesh = fluid->mesh;
    const double alpha = field->newton.point[alpha_place(fluid)];
    const double least = fsi_state_number(field->state, "scale_interface_velocity",
                                          field->model.floors.solid_velocity);
    if ((field->body->robin || field->model.solid.robin) && field->cursor.passes == 1) {
        const fsi_impedance own = own_impedance(fluid, wall);
        fsi_impedance_publish(field->state, "fluid", own);
        fsi_state_set_number(field->state, "scale_interface_force",
                             least * wall->robin.nodal_area *
                                 fmax(alpha, own.mass * field->stage.a));
    }
    if (field->body->robin)
        fsi_interface_publish(field->state, "interface_velocity", mesh,
                              fsi_history_term(&fluid->velocity, FSI_END));
}
