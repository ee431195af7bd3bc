#include "fluid/linear.h"

#include "fluid/viscosity.h"

enum { VERTICES = FSI_MAX_DIM + 1 };

/* Without convection 1/τ = VISCOUS μ Σ|∇φ|², which is 32 μ/h² on a regular triangle of side h. */
static const double VISCOUS = 8;

/* For the bubble B with mean 1: the mean of B², and that of ∇B ⊗ ∇B over Σ ∇φ ⊗ ∇φ. */
static const double BUBBLE_MASS[] = {[2] = 10.0 / 7, [3] = 56.0 / 33};
static const double BUBBLE_STIFFNESS[] = {[2] = 20, [3] = 140.0 / 3};

/* What the equations are linear in; or the change of that. */
typedef struct {
    fsi_vec inertia[VERTICES]; /* ρ (a u − b + c·∇u) */
    fsi_vec residual;          /* r */
    fsi_lanes pressure;        /* the mean */
    fsi_lanes expansion;       /* ∇·u − s, its mean */
    fsi_lanes defect;          /* that less its projection */
    fsi_tensor stress;         /* the viscous one */
    fsi_vec fine, fine_force;  /* u′, and the mean force with which a bubble's inertia acts */
    fsi_tensor fine_flux;      /* −ρ u′ ⊗ c */
    fsi_lanes fine_pressure;
} terms;

typedef struct {
    fsi_lanes volume;
    fsi_vec slope[VERTICES];         /* ∇φ */
    fsi_tensor metric;               /* Σ ∇φ ⊗ ∇φ */
    fsi_vec drift[VERTICES], stream; /* c, and its mean */
    fsi_lanes spreading;             /* ∇·c, for a bubble */
    fsi_tensor grad, shear;
    fsi_viscosity mu;
    fsi_lanes drag, bulk; /* 1/τ, and the viscosity that gives the pressure's subscale */
    fsi_tensor response;  /* of u′ to −r */
    terms is;
} cell;

/* A flow with one more vector. */
typedef struct {
    const fsi_space *space;
    const fsi_flow *flow;
    const double *given;
} flow_and;

FSI_INLINE fsi_vec mean(int dim, int components, const fsi_vec *nodal)
{
    const double share = 1.0 / (dim + 1), shares[VERTICES] = {share, share, share, share};
    return fsi_interpolate(components, dim + 1, shares, nodal);
}

FSI_INLINE fsi_vec gather_mean(int dim, int components, const fsi_batch *batch, const double *field)
{
    fsi_vec nodal[VERTICES];
    fsi_gather(components, dim + 1, batch, field, nodal);
    return mean(dim, components, nodal);
}

FSI_INLINE fsi_vec gather_cells(int dim, const fsi_batch *batch, const double *field)
{
    fsi_vec value = {0};
    FSI_EACH (i, dim)
        FSI_EACH (lane, FSI_LANES)
            value.c[i][lane] = field[(long)batch->cells[lane] * dim + i];
    return value;
}

FSI_INLINE fsi_tensor gradient(int dim, const cell *c, const fsi_vec *nodal)
{
    fsi_tensor grad = {0};
    FSI_EACH (v, dim + 1)
        grad = fsi_sum(dim, grad, fsi_outer(dim, nodal[v], c->slope[v]));
    return grad;
}

FSI_INLINE void place(int dim, const fsi_flow *flow, const fsi_batch *batch, cell *c)
{
    fsi_vec x[VERTICES];
    fsi_tensor edges = {0};
    fsi_gather(dim, dim + 1, batch, flow->x, x);
    FSI_EACH (k, dim)
        FSI_EACH (i, dim)
            edges.c[k][i] = x[k + 1].c[i] - x[0].c[i];
    const fsi_lanes determinant = fsi_determinant(dim, edges);
    const fsi_tensor slopes = fsi_scaled(dim, 1 / determinant, fsi_cofactor(dim, edges));
    c->volume = determinant * (dim == 2 ? 1.0 / 2 : 1.0 / 6);
    FSI_EACH (i, dim) {
        c->slope[0].c[i] = (fsi_lanes){0};
        FSI_EACH (k, dim) {
            c->slope[k + 1].c[i] = slopes.c[k][i];
            c->slope[0].c[i] -= slopes.c[k][i];
        }
    }
    c->metric = gradient(dim, c, c->slope);
}

/* Completes the terms of the linear fields from their inertia. */
FSI_INLINE void sum_up(int dim, const cell *c, const fsi_vec *p, fsi_lanes expansion, terms *t)
{
    t->residual = mean(dim, dim, t->inertia);
    FSI_EACH (v, dim + 1)
        t->residual = fsi_added(dim, t->residual, p[v].c[0], c->slope[v]);
    t->pressure = mean(dim, 1, p).c[0];
    t->expansion = t->defect = expansion;
}

FSI_INLINE void resolve(int dim, const fsi_flow *flow, const fsi_batch *batch, cell *c)
{
    fsi_vec u[VERTICES], b[VERTICES], p[VERTICES];
    place(dim, flow, batch, c);
    fsi_gather(dim, dim + 1, batch, flow->u, u);
    fsi_gather(dim, dim + 1, batch, flow->w, c->drift);
    fsi_gather(dim, dim + 1, batch, flow->b, b);
    fsi_gather(1, dim + 1, batch, flow->p, p);
    c->grad = gradient(dim, c, u);
    FSI_EACH (v, dim + 1) {
        FSI_EACH (i, dim)
            c->drift[v].c[i] = flow->convection * u[v].c[i] - c->drift[v].c[i];
        const fsi_vec carried = fsi_apply(dim, c->grad, c->drift[v]);
        FSI_EACH (i, dim)
            c->is.inertia[v].c[i] =
                flow->density * (flow->a * u[v].c[i] - b[v].c[i] + carried.c[i]);
    }
    c->stream = mean(dim, dim, c->drift);
    fsi_lanes expansion = fsi_trace(dim, c->grad);
    if (flow->s)
        expansion -= gather_mean(dim, 1, batch, flow->s).c[0];
    sum_up(dim, c, p, expansion, &c->is);
}

FSI_INLINE void take_projection(int dim, const fsi_space *space, const fsi_batch *batch,
                                const double *projection, terms *t)
{
    t->residual =
        fsi_added(dim, t->residual, fsi_broadcast(-1), gather_mean(dim, dim, batch, projection));
    t->defect -= gather_mean(dim, 1, batch, projection + space->primal_count).c[0];
}

/* The bubble's viscous force, for a unit of viscosity and of u′. */
FSI_INLINE fsi_tensor bubble_friction(int dim, const cell *c)
{
    return fsi_scaled(dim, fsi_broadcast(BUBBLE_STIFFNESS[dim]),
                      fsi_shifted(dim, c->metric, fsi_trace(dim, c->metric)));
}

FSI_INLINE void model_bubble(int dim, const fsi_flow *flow, cell *c)
{
    c->spreading = fsi_trace(dim, gradient(dim, c, c->drift));
    c->drag = c->bulk = (fsi_lanes){0};
    const fsi_tensor resistance =
        fsi_shifted(dim, fsi_scaled(dim, c->mu.value, bubble_friction(dim, c)),
                    flow->density * BUBBLE_MASS[dim] * (flow->a - c->spreading / 2));
    c->response =
        fsi_scaled(dim, 1 / fsi_determinant(dim, resistance), fsi_cofactor(dim, resistance));
}

FSI_INLINE void model_subscale(int dim, const fsi_flow *flow, cell *c)
{
    const fsi_lanes fineness = VISCOUS * fsi_trace(dim, c->metric),
                    viscous = c->mu.value * fineness;
    const fsi_lanes crossing = fsi_inner(dim, c->stream, fsi_apply(dim, c->metric, c->stream));
    c->spreading = (fsi_lanes){0};
    c->drag = fsi_root(viscous * viscous + 2 * flow->density * flow->density * crossing);
    c->bulk = c->drag / fineness;
    c->response = fsi_shifted(dim, (fsi_tensor){0},
                              1 / (c->drag + flow->law.dynamic * flow->density * flow->a));
}

FSI_INLINE void evaluate(int dim, const fsi_flow *flow, const fsi_batch *batch, cell *c)
{
    terms *t = &c->is;
    resolve(dim, flow, batch, c);
    if (flow->projection)
        take_projection(dim, flow->space, batch, flow->projection, t);
    c->shear = fsi_twice_symmetric(dim, c->grad);
    c->mu = fsi_viscosity_at(dim, flow, c->shear);
    t->stress = fsi_scaled(dim, c->mu.value, c->shear);
    if (flow->law.bubble)
        model_bubble(dim, flow, c);
    else
        model_subscale(dim, flow, c);

    const fsi_vec hat = flow->fine_hat ? gather_cells(dim, batch, flow->fine_hat) : (fsi_vec){0};
    const double inertia = flow->density * flow->a, mass = flow->law.bubble ? BUBBLE_MASS[dim] : 1;
    fsi_vec load = {0};
    FSI_EACH (i, dim)
        load.c[i] = mass * inertia * hat.c[i] - t->residual.c[i];
    t->fine = fsi_apply(dim, c->response, load);
    FSI_EACH (i, dim)
        t->fine_force.c[i] =
            (double)flow->law.bubble *
            (inertia * (t->fine.c[i] - hat.c[i]) - flow->density * c->spreading * t->fine.c[i]);
    t->fine_flux =
        fsi_scaled(dim, fsi_broadcast(-flow->density), fsi_outer(dim, t->fine, c->stream));
    t->fine_pressure = -c->bulk * t->defect;
}

/* The change of the linear fields' terms with u and p. Returns that of the gradient. */
FSI_INLINE fsi_tensor vary_resolved(int dim, const fsi_flow *flow, const cell *c, const fsi_vec *u,
                                    const fsi_vec *p, terms *d)
{
    const fsi_tensor grad = gradient(dim, c, u);
    FSI_EACH (v, dim + 1) {
        const fsi_vec carried = fsi_apply(dim, grad, c->drift[v]);
        const fsi_vec turned = fsi_apply(dim, c->grad, u[v]);
        FSI_EACH (i, dim)
            d->inertia[v].c[i] = flow->density * (flow->a * u[v].c[i] + carried.c[i] +
                                                  flow->convection * turned.c[i]);
    }
    sum_up(dim, c, p, fsi_trace(dim, grad), d);
    return grad;
}

/* The change of the other terms, given those of r, of the gradient and of the mean of c. */
FSI_INLINE void vary_rest(int dim, const fsi_flow *flow, const cell *c, fsi_tensor grad,
                          fsi_vec stream, terms *d)
{
    const double rho = flow->density;
    const fsi_vec fine = c->is.fine;
    const fsi_lanes mu = c->mu.slope * fsi_contract(dim, c->shear, grad);
    const fsi_lanes spreading = flow->convection * fsi_trace(dim, grad);
    d->stress = fsi_sum(dim, fsi_scaled(dim, c->mu.value, fsi_twice_symmetric(dim, grad)),
                        fsi_scaled(dim, mu, c->shear));
    fsi_vec load;
    if (flow->law.bubble) {
        load = fsi_added(dim, d->residual, mu, fsi_apply(dim, bubble_friction(dim, c), fine));
        load = fsi_added(dim, load, -rho * BUBBLE_MASS[dim] / 2 * spreading, fine);
        d->fine_pressure = (fsi_lanes){0};
    } else {
        const fsi_lanes fineness = VISCOUS * fsi_trace(dim, c->metric);
        const fsi_lanes crossing = fsi_inner(dim, stream, fsi_apply(dim, c->metric, c->stream));
        const fsi_lanes drag =
            (fineness * fineness * c->mu.value * mu + 2 * rho * rho * crossing) / c->drag;
        load = fsi_added(dim, d->residual, drag, fine);
        d->fine_pressure = -c->bulk * d->defect - drag / fineness * c->is.defect;
    }
    d->fine = fsi_apply(dim, fsi_scaled(dim, fsi_broadcast(-1), c->response), load);
    FSI_EACH (i, dim)
        d->fine_force.c[i] = flow->law.bubble * rho *
                             ((flow->a - c->spreading) * d->fine.c[i] - spreading * fine.c[i]);
    d->fine_flux =
        fsi_scaled(dim, fsi_broadcast(-rho),
                   fsi_sum(dim, fsi_outer(dim, d->fine, c->stream), fsi_outer(dim, fine, stream)));
}

FSI_INLINE fsi_lanes continuity_row(int dim, const cell *c, const terms *t, int v)
{
    return c->volume * (fsi_inner(dim, t->fine, c->slope[v]) - t->expansion * (1.0 / (dim + 1)));
}

/* Sets the cell's rows, which are `stride` apart. */
FSI_INLINE void test(int dim, const cell *c, const terms *t, long stride, fsi_lanes *rows)
{
    const double share = 1.0 / (dim + 1), own = share / (dim + 2);
    const fsi_vec inertia = mean(dim, dim, t->inertia);
    const fsi_tensor flux =
        fsi_shifted(dim, fsi_sum(dim, t->stress, t->fine_flux), -t->pressure - t->fine_pressure);
    FSI_EACH (v, dim + 1) {
        const fsi_vec traction = fsi_apply(dim, flux, c->slope[v]);
        FSI_EACH (i, dim)
            rows[(v * dim + i) * stride] =
                c->volume * (traction.c[i] + own * t->inertia[v].c[i] +
                             (share - own) * inertia.c[i] + share * t->fine_force.c[i]);
        rows[((dim + 1) * dim + v) * stride] = continuity_row(dim, c, t, v);
    }
}

FSI_INLINE void residual_in(int dim, const fsi_flow *flow, const fsi_batch *batch, fsi_lanes *local)
{
    cell c;
    evaluate(dim, flow, batch, &c);
    test(dim, &c, &c.is, 1, local);
}

FSI_INLINE void tangent_in(int dim, const fsi_flow *flow, const fsi_batch *batch, fsi_lanes *local)
{
    const int primal = (dim + 1) * dim, size = primal + dim + 1;
    fsi_vec u[VERTICES] = {0}, p[VERTICES] = {0};
    cell c;
    evaluate(dim, flow, batch, &c);
    for (int column = 0; column < size; column++) {
        fsi_lanes *unit =
            column < primal ? &u[column / dim].c[column % dim] : &p[column - primal].c[0];
        terms d;
        *unit = fsi_broadcast(1);
        const fsi_tensor grad = vary_resolved(dim, flow, &c, u, p, &d);
        const fsi_vec stream =
            fsi_added(dim, (fsi_vec){0}, fsi_broadcast(flow->convection), mean(dim, dim, u));
        vary_rest(dim, flow, &c, grad, stream, &d);
        test(dim, &c, &d, size, local + column);
        *unit = fsi_broadcast(0);
    }
}

FSI_INLINE void subscale_in(int dim, const fsi_flow *flow, const fsi_batch *batch, fsi_lanes *local)
{
    cell c;
    evaluate(dim, flow, batch, &c);
    FSI_EACH (i, dim)
        local[i] = c.is.fine.c[i];
}

FSI_INLINE void continuity_in(int dim, const flow_and *with, const fsi_batch *batch,
                              fsi_lanes *local)
{
    cell c;
    resolve(dim, with->flow, batch, &c);
    c.is.fine = gather_cells(dim, batch, with->given);
    FSI_EACH (v, dim + 1)
        local[(dim + 1) * dim + v] = continuity_row(dim, &c, &c.is, v);
}

FSI_INLINE void moments_in(int dim, const flow_and *with, const fsi_batch *batch, fsi_lanes *local)
{
    cell c;
    resolve(dim, with->flow, batch, &c);
    if (with->given) {
        fsi_vec u[VERTICES], p[VERTICES];
        fsi_gather(dim, dim + 1, batch, with->given, u);
        fsi_gather(1, dim + 1, batch, with->given + with->space->primal_count, p);
        vary_resolved(dim, with->flow, &c, u, p, &c.is);
    }
    const fsi_lanes share = c.volume / (double)(dim + 1);
    FSI_EACH (v, dim + 1) {
        FSI_EACH (i, dim)
            local[v * dim + i] = share * c.is.residual.c[i];
        local[(dim + 1) * dim + v] = share * c.is.expansion;
    }
}

FSI_INLINE void reaction_in(int dim, const flow_and *with, const fsi_batch *batch, fsi_lanes *local)
{
    cell c;
    terms d = {0};
    evaluate(dim, with->flow, batch, &c);
    take_projection(dim, with->space, batch, with->given, &d);
    vary_rest(dim, with->flow, &c, (fsi_tensor){0}, (fsi_vec){0}, &d);
    test(dim, &c, &d, 1, local);
}

FSI_CELL_KERNEL(extern, fsi_linear_residual, fsi_flow, residual_in)
FSI_CELL_KERNEL(extern, fsi_linear_tangent, fsi_flow, tangent_in)
FSI_CELL_KERNEL(static, subscale_kernel, fsi_flow, subscale_in)
FSI_CELL_KERNEL(static, continuity_kernel, flow_and, continuity_in)
FSI_CELL_KERNEL(static, moments_kernel, flow_and, moments_in)
FSI_CELL_KERNEL(static, reaction_kernel, flow_and, reaction_in)

void fsi_linear_subscales(const fsi_flow *flow, double *subscales)
{
    fsi_map_cells(flow->space, subscale_kernel, flow, subscales);
}

static void assemble(fsi_cell_kernel kernel, const fsi_flow *flow, const double *given,
                     double *result)
{
    const flow_and context = {flow->space, flow, given};
    fsi_assemble_vector(flow->space, flow->space->batches, kernel, &context, result);
}

void fsi_linear_continuity(const fsi_flow *flow, const double *subscales, double *residual)
{
    assemble(continuity_kernel, flow, subscales, residual);
}

void fsi_linear_moments(const fsi_flow *flow, const double *change, double *moments)
{
    assemble(moments_kernel, flow, change, moments);
}

void fsi_linear_reaction(const fsi_flow *flow, const double *change, double *residual)
{
    assemble(reaction_kernel, flow, change, residual);
}
