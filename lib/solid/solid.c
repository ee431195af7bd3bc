/* The scheme gives v = a_d (d − d̂) and v̇ = a_v (v − v̂), so d at the stage is the only unknown. With
 * Rayleigh's factor α on the mass, v̇ + α v = c d − (c d̂ + a_v v̂), where c = (a_v + α) a_d.
 *
 * The point of Newton's method is [d | d̂ | conditions]. */
#include "solid/solid.h"

#include "base/vector.h"

#include "field/meter.h"
#include "model/interface.h"
#include "solid/kinetics.h"
#include "solid/loads.h"
#include "time/series.h"

#include <math.h>

/* A solid alone has nothing to damp its phase errors, so its velocity is controlled too. That rings
 * in modes which hardly move it, and so gets a wider tolerance. */
static const double VELOCITY_SLACK = 4;

typedef struct {
    double a, c, time, load;
} conditions;

typedef struct {
    fsi_field field;
    const fsi_mesh *mesh;
    size_t size;
    fsi_elasticity body;
    fsi_kinetics kinetics;
    double mass_damping;

    fsi_stage position; /* the displacement's stage; the field's own is the velocity's */
    fsi_history displacement, velocity;
    fsi_meter displacement_meter, velocity_meter;
    fsi_series stages;   /* of the velocity */
    double *given_force; /* the fluid's force, and then its time */
    fsi_series past_force;

    double *b, *gravity, *force, *interface_force, *points, *stage_velocity, *end_displacement;
} solid_field;

static fsi_solid_loads loads_at(solid_field *solid, const double *point)
{
    const conditions *now = (const conditions *)(point + 2 * solid->size);
    const bool follows = !solid->body.law->is_linear;
    if (follows)
        fsi_blend(solid->size, 1, solid->mesh->points, 1, point, solid->points);
    return (fsi_solid_loads){&solid->field.newton.space, &solid->field.model.solid.boundaries,
                             follows ? solid->points : solid->mesh->points, now->time, now->load};
}

/* Points the kernels at a point of Newton's method, and finds its velocity. */
static void look_at(solid_field *solid, const double *point)
{
    const conditions *now = (const conditions *)(point + 2 * solid->size);
    solid->body.d = point;
    solid->body.c = now->c;
    solid->kinetics.a = now->a;
    fsi_blend(solid->size, now->a, point, -now->a, point + solid->size, solid->stage_velocity);
}

static fsi_status residual(void *context, double *r)
{
    solid_field *solid = context;
    const fsi_newton *newton = &solid->field.newton;
    const fsi_solid_loads loads = loads_at(solid, newton->point);
    look_at(solid, newton->point);
    fsi_assemble_vector(&newton->space, newton->space.batches, fsi_damped_residual,
                        &solid->kinetics, r);
    fsi_add_scaled(solid->size, -solid->field.share, solid->force, r);
    return fsi_solid_add_loads(&loads, r);
}

static fsi_status tangent(void *context, const double *point)
{
    solid_field *solid = context;
    const fsi_solid_loads loads = loads_at(solid, point);
    look_at(solid, point);
    fsi_assemble_matrix(&solid->field.newton.space, fsi_damped_tangent, &solid->kinetics);
    return fsi_solid_add_load_tangent(&loads);
}

static double measure(void *context, const double *update)
{
    solid_field *solid = context;
    const double size = fsi_rms(solid->size, update), *d = solid->field.newton.point;
    const double relative = size / fsi_meter_resolution(&solid->displacement_meter, d);
    look_at(solid, d);
    if (solid->field.model.timing.steady)
        return relative;
    return fmax(relative, solid->position.a * size /
                              fsi_meter_resolution(&solid->velocity_meter, solid->stage_velocity));
}

static void read_material(solid_field *solid)
{
    const fsi_model *model = &solid->field.model;
    const fsi_case *settings = model->settings;
    const fsi_moduli m =
        fsi_moduli_from(model->young, fsi_case_number(settings, "solid", "poisson"));
    solid->body =
        (fsi_elasticity){.space = &solid->field.newton.space,
                         .law = fsi_law_find(fsi_case_text(settings, "solid", "material")),
                         .moduli = m,
                         .plane_stress = fsi_case_is(settings, "solid", "plane", "stress"),
                         .density = model->solid.density,
                         .b = solid->b};
    const double beta = fsi_case_number(settings, "solid", "stiffness-damping");
    const double lambda =
        solid->body.plane_stress ? 2 * m.lambda * m.mu / (m.lambda + 2 * m.mu) : m.lambda;
    solid->mass_damping = fsi_case_number(settings, "solid", "mass-damping");
    solid->kinetics = (fsi_kinetics){.space = solid->body.space,
                                     .body = &solid->body,
                                     .viscous = {beta * lambda, beta * m.mu},
                                     .v = solid->stage_velocity,
                                     .gravity = solid->gravity};
}

static fsi_status create(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    const fsi_model *model = &field->model;
    if (!model->solid.present)
        return fsi_fail(FSI_BAD_INPUT, "the case has no [solid]");
    fsi_keeper *keeper = &field->keeper;
    const fsi_mesh *mesh = solid->mesh = &model->solid.mesh;
    const size_t size = solid->size = (size_t)mesh->node_count * (size_t)mesh->dim;

    fsi_newton_init(&field->newton, keeper, (fsi_equations){solid, residual, tangent, measure},
                    mesh, 2, false, size + sizeof(conditions) / sizeof(double));
    field->body = &model->solid;
    fsi_boundaries_mark(&model->solid.boundaries, mesh->dim, field->newton.constraints.fixed);
    double **const vectors[] = {
        &solid->b,      &solid->gravity,        &solid->force,           &solid->interface_force,
        &solid->points, &solid->stage_velocity, &solid->end_displacement};
    for (int i = 0; i < FSI_COUNT(vectors); i++)
        *vectors[i] = FSI_NEW(&keeper->pool, double, size);
    read_material(solid);

    fsi_history_init(keeper, "displacement_history", size, &solid->displacement);
    fsi_history_init(keeper, "velocity_history", size, &solid->velocity);
    fsi_meter_init(keeper, "displacement_gauge", &solid->displacement, field->body,
                   model->floors.solid_displacement, &solid->displacement_meter);
    fsi_meter_init(keeper, "velocity_gauge", &solid->velocity, field->body,
                   model->floors.solid_velocity, &solid->velocity_meter);
    fsi_balance_init(keeper, false, &field->balance);
    fsi_series_init(keeper, "stages", size, FSI_SERIES_DEPTH, &solid->stages);
    fsi_series_init(keeper, "past_force", fsi_interface_size(mesh), 1, &solid->past_force);
    solid->given_force = fsi_keep(keeper, "force", fsi_interface_size(mesh) + 1,
                                  "the interface force of the trial, and its time");
    return FSI_OK;
}

static fsi_status start(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    FSI_TRY(fsi_history_start(&solid->displacement, field->state, "solid_displacement"));
    return fsi_history_start(&solid->velocity, field->state, "solid_velocity");
}

static void begin_estimates(solid_field *solid)
{
    const fsi_field *field = &solid->field;
    const fsi_scheme *scheme = &field->body->scheme;
    const fsi_estimate *estimate = field->body->control.estimate;
    double weights[FSI_TERMS];
    fsi_estimate_weights(estimate, scheme, estimate->on_velocity ? &field->stage : &solid->position,
                         field->step, weights);
    fsi_meter_begin(&solid->displacement_meter,
                    estimate->on_velocity ? &solid->velocity : &solid->displacement, weights);
    fsi_estimate_weights(fsi_estimate_default(), scheme, &field->stage, field->step, weights);
    fsi_meter_begin(&solid->velocity_meter, &solid->velocity, weights);
}

static void report_errors(const solid_field *solid)
{
    const fsi_field *field = &solid->field;
    fsi_error_control control = field->body->control;
    fsi_meter_report(&solid->displacement_meter, &control, "solid", field->state);
    control.tolerance *= VELOCITY_SLACK;
    if (!field->model.coupled && !control.absolute && control.estimate == fsi_estimate_default())
        fsi_meter_report(&solid->velocity_meter, &control, "solid-velocity", field->state);
}

static fsi_status prepare(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    double from_velocity[FSI_TERMS] = {0}, *hat = field->newton.point + solid->size;
    solid->position =
        field->model.timing.steady
            ? field->stage
            : fsi_scheme_position_stage(&field->body->scheme, field->step, from_velocity);
    fsi_history_begin(&solid->velocity, &field->stage);
    fsi_history_begin(&solid->displacement, &solid->position);
    fsi_history_combine(&solid->velocity, from_velocity, hat);
    fsi_add_scaled(solid->size, 1, solid->displacement.hat, hat);
    begin_estimates(solid);
    return FSI_OK;
}

static void predict(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    double *d = field->newton.point;
    if (field->model.timing.steady) {
        fsi_copy(d, fsi_history_term(&solid->displacement, FSI_PAST), solid->size);
        return;
    }
    if (field->step->smooth_steps < 2)
        fsi_series_restart(&solid->stages);
    fsi_series_predict(&solid->stages, field->stage.time, d);
    fsi_blend(solid->size, 1 / solid->position.a, d, 1, d + solid->size, d);
}

/* The fluid's force belongs to its own stage, which need not be ours. */
static fsi_status take_force(solid_field *solid)
{
    const fsi_field *field = &solid->field;
    const size_t size = fsi_interface_size(solid->mesh);
    const double *given = NULL;
    FSI_TRY(fsi_interface_read(field->state, "interface_force", solid->mesh, &given));
    fsi_copy(solid->given_force, given, size);
    solid->given_force[size] =
        fsi_state_number(field->state, "interface_force_time", field->stage.time);
    fsi_series_shift(&solid->past_force, 0, solid->given_force[size], given,
                     field->step->smooth_steps < 2 ? solid->given_force[size] : field->stage.time,
                     solid->interface_force);
    fsi_interface_scatter(solid->mesh, solid->interface_force, solid->force);
    return FSI_OK;
}

static fsi_status apply_loads(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    const fsi_body *body = &field->model.solid;
    const fsi_mesh *mesh = solid->mesh;
    const double c = (field->stage.a + solid->mass_damping) * solid->position.a;
    double *hat = field->newton.point + solid->size;
    *(conditions *)(hat + solid->size) =
        (conditions){solid->position.a, c, field->stage_time, field->load};

    FSI_TRY(fsi_boundaries_prescribe(&body->boundaries, mesh->dim, mesh->points, field->end_time,
                                     field->load, solid->end_displacement));
    fsi_history_stage_value(&solid->displacement, &field->stage, solid->end_displacement,
                            field->newton.constraints.target);
    if (body->gravity)
        FSI_TRY(fsi_nodal_values(body->gravity, mesh->dim, mesh, mesh->points, field->stage_time,
                                 solid->gravity));
    fsi_blend(solid->size, field->load, solid->gravity, field->stage.a, solid->velocity.hat,
              solid->b);
    fsi_add_scaled(solid->size, c, hat, solid->b);
    return FSI_OK;
}

/* A large deformation has many equilibria. Moves that are short and not far from linear keep to the
 * one that the load leads to. On that a solid alone must be stable; a fluid around it may hold it
 * where it would not be. */
static fsi_status is_on_path(fsi_field *field, const double *from)
{
    const solid_field *solid = (solid_field *)field;
    const double diameter = fsi_mesh_diameter(solid->mesh), *first = field->newton.first;
    if (solid->body.law->is_linear)
        return FSI_OK;
    double linear = 0, rest = 0;
    for (size_t i = 0; i < solid->size; i++) {
        linear = fmax(linear, fabs(first[i] - from[i]));
        rest = fmax(rest, fabs(field->newton.point[i] - first[i]));
    }
    if (linear > 0.3 * diameter || rest > linear + 0.01 * diameter)
        return fsi_fail(FSI_FAILED,
                        "the solid snaps through there; follow it with a transient run");
    if (!field->model.coupled && !fsi_newton_is_stable(&field->newton))
        return fsi_fail(FSI_FAILED,
                        "the solid buckles or collapses there; give it an imperfection, "
                        "or follow it with a transient run");
    return FSI_OK;
}

static fsi_status read_probes(solid_field *solid)
{
    fsi_field *field = &solid->field;
    const fsi_probes *probes = &field->model.probes;
    double *values = fsi_field_probes(field);
    for (const fsi_probe *probe = probes->items; probe < probes->items + probes->count; probe++) {
        const fsi_history *history =
            probe->quantity == FSI_PROBE_VELOCITY ? &solid->velocity : &solid->displacement;
        if (probe->mesh == solid->mesh)
            FSI_TRY(fsi_probe_measure(probe, solid->mesh->points,
                                      fsi_history_term(history, FSI_END), field->end_time, values));
    }
    return FSI_OK;
}

static void publish_interface(solid_field *solid)
{
    fsi_state *state = solid->field.state;
    fsi_interface_publish(state, "interface_displacement", solid->mesh,
                          fsi_history_term(&solid->displacement, FSI_END));
    fsi_interface_publish(state, "interface_velocity", solid->mesh,
                          fsi_history_term(&solid->velocity, FSI_END));
    fsi_state_set_number(state, "scale_interface_displacement", solid->displacement_meter.least);
    fsi_state_set_number(state, "scale_interface_velocity", solid->velocity_meter.least);
}

static fsi_status solve(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    if (field->model.coupled)
        FSI_TRY(take_force(solid));
    fsi_copy(field->newton.safe, fsi_history_term(&solid->displacement, FSI_PAST), solid->size);
    FSI_TRY(fsi_field_converge(field, false));

    look_at(solid, field->newton.point);
    fsi_history_finish(&solid->displacement, &field->stage, field->newton.point);
    fsi_history_finish(&solid->velocity, &field->stage, solid->stage_velocity);
    if (!field->model.timing.steady)
        report_errors(solid);
    if (field->model.coupled)
        publish_interface(solid);
    return read_probes(solid);
}

static fsi_status accept(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    look_at(solid, field->newton.point);
    fsi_series_push(&solid->stages, field->stage.time, solid->stage_velocity, solid->size);
    fsi_series_push(&solid->past_force, solid->given_force[solid->past_force.size],
                    solid->given_force, 0);
    fsi_meter_accept(&solid->displacement_meter);
    fsi_meter_accept(&solid->velocity_meter);
    fsi_history_accept(&solid->displacement, &solid->position);
    fsi_history_accept(&solid->velocity, &field->stage);
    return FSI_OK;
}

static void drop(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    fsi_history_drop(&solid->displacement);
    fsi_history_drop(&solid->velocity);
}

static void publish(fsi_field *field)
{
    const solid_field *solid = (solid_field *)field;
    const fsi_shape shape = fsi_mesh_vector_shape(solid->mesh);
    fsi_state_set(field->state, "solid_displacement", FSI_DOUBLE, shape,
                  fsi_history_term(&solid->displacement, FSI_END));
    fsi_state_set(field->state, "solid_velocity", FSI_DOUBLE, shape,
                  fsi_history_term(&solid->velocity, FSI_END));
}

static fsi_content content(fsi_field *field, int term)
{
    const solid_field *solid = (solid_field *)field;
    fsi_elasticity body = solid->body;
    fsi_kinetics kinetics = solid->kinetics;
    double strain_energy = 0;
    body.d = fsi_history_term(&solid->displacement, term);
    kinetics.v = fsi_history_term(&solid->velocity, term);
    fsi_integrate(body.space, fsi_elastic_energy, &body, 1, &strain_energy);
    return (fsi_content){.energy =
                             strain_energy + fsi_kinetics_integrate(&kinetics).kinetic_energy};
}

/* The cells' residual is the force of all loads and supports on the surface. */
static fsi_rates rates(fsi_field *field)
{
    solid_field *solid = (solid_field *)field;
    const fsi_space *space = &field->newton.space;
    double *forces = field->newton.step;
    look_at(solid, field->newton.point);
    fsi_assemble_vector(space, space->batches, fsi_damped_residual, &solid->kinetics, forces);
    const fsi_kinetic_sums sums = fsi_kinetics_integrate(&solid->kinetics);
    return (fsi_rates){
        .work = fsi_dot(solid->size, solid->stage_velocity, forces) + sums.gravity_power,
        .dissipation = sums.damping_power + 2 * solid->mass_damping * sums.kinetic_energy};
}

const fsi_physics fsi_solid_physics = {.name = "solid",
                                       .size = sizeof(solid_field),
                                       .create = create,
                                       .start = start,
                                       .prepare = prepare,
                                       .predict = predict,
                                       .solve = solve,
                                       .apply_loads = apply_loads,
                                       .is_on_path = is_on_path,
                                       .accept = accept,
                                       .drop = drop,
                                       .publish = publish,
                                       .content = content,
                                       .rates = rates};
