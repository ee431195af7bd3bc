/* The operator of a thick solid, from the kernels of elastic/elasticity.h and kinetics.h. */
#include "solid/operator.h"

typedef struct {
    fsi_elasticity body;
    fsi_moduli viscous;
} bulk;

/* The kernels' context. It refers to `body`, which this fills. */
static fsi_kinetics context_of(const bulk *material, const fsi_solid_motion *m,
                               fsi_elasticity *body)
{
    *body = material->body;
    body->space = m->space;
    body->c = m->c;
    body->d = m->d;
    body->b = m->b;
    return (fsi_kinetics){m->space, body, material->viscous, m->a, m->v, m->gravity};
}

static void residual(const void *material, const fsi_solid_motion *m, double *r)
{
    fsi_elasticity body;
    const fsi_kinetics kinetics = context_of(material, m, &body);
    fsi_assemble_vector(m->space, m->space->batches, fsi_damped_residual, &kinetics, r);
}

static void tangent(const void *material, const fsi_solid_motion *m)
{
    fsi_elasticity body;
    const fsi_kinetics kinetics = context_of(material, m, &body);
    fsi_assemble_matrix(m->space, fsi_damped_tangent, &kinetics);
}

static double strain_energy(const void *material, const fsi_solid_motion *m)
{
    fsi_elasticity body;
    double energy = 0;
    fsi_integrate(m->space, fsi_elastic_energy, context_of(material, m, &body).body, 1, &energy);
    return energy;
}

static fsi_kinetic_sums sums(const void *material, const fsi_solid_motion *m)
{
    fsi_elasticity body;
    const fsi_kinetics kinetics = context_of(material, m, &body);
    return fsi_kinetics_integrate(&kinetics);
}

fsi_solid_operator fsi_bulk_operator(fsi_pool *pool, const fsi_model *model)
{
    const fsi_case *settings = model->settings;
    const fsi_moduli m =
        fsi_moduli_from(model->young, fsi_case_number(settings, "solid", "poisson"));
    bulk *b = FSI_NEW(pool, bulk, 1);
    b->body = (fsi_elasticity){.law = fsi_law_find(fsi_case_text(settings, "solid", "material")),
                               .moduli = m,
                               .plane_stress = fsi_case_is(settings, "solid", "plane", "stress"),
                               .density = model->solid.density};
    const double beta = fsi_case_number(settings, "solid", "stiffness-damping");
    const double lambda =
        b->body.plane_stress ? 2 * m.lambda * m.mu / (m.lambda + 2 * m.mu) : m.lambda;
    b->viscous = (fsi_moduli){beta * lambda, beta * m.mu};
    return (fsi_solid_operator){b, b->body.law->is_linear, residual, tangent, strain_energy, sums};
}
