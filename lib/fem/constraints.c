#include "fem/constraints.h"

#include "fem/point.h"

#include <math.h>
#include <string.h>

static double dot(int dim, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < dim; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Returns the old length. */
static double normalise(int dim, double *v)
{
    const double length = sqrt(dot(dim, v, v));
    for (int i = 0; i < dim && length > 0; i++)
        v[i] /= length;
    return length;
}

void fsi_constraints_init(fsi_pool *pool, const fsi_space *space, fsi_constraints *constraints)
{
    *constraints = (fsi_constraints){.space = space,
                                     .fixed = FSI_NEW(pool, bool, space->size),
                                     .target = FSI_NEW(pool, double, space->size),
                                     .slider_of = FSI_NEW(pool, int, space->node_count)};
    for (int n = 0; n < space->node_count; n++)
        constraints->slider_of[n] = -1;
}

static int nodes_per_facet(const fsi_space *space)
{
    return fsi_element_nodes(space->dim - 1, space->degree);
}

void fsi_constraints_add_sliders(fsi_pool *pool, fsi_constraints *c, const int *labels)
{
    const fsi_mesh *mesh = c->space->mesh;
    for (int f = 0; f < mesh->facet_count; f++) {
        for (int k = 0; labels[f] >= 0 && k < nodes_per_facet(c->space); k++) {
            int *index = &c->slider_of[fsi_facet_node(mesh, f, k)];
            *index = *index < 0 ? c->slider_count++ : *index;
        }
    }
    c->sliders = FSI_NEW(pool, fsi_slider, c->slider_count);
    for (int n = 0; n < c->space->node_count; n++)
        if (c->slider_of[n] >= 0)
            c->sliders[c->slider_of[n]].node = n;
}

static void add_normal(int dim, fsi_slider *slider, const double *normal, int label, double alike)
{
    int k = 0;
    for (; k < slider->count && k < dim; k++) {
        const double *other = slider->normals[k];
        if (slider->labels[k] == label &&
            dot(dim, normal, other) >
                alike * sqrt(dot(dim, normal, normal) * dot(dim, other, other)))
            break;
    }
    slider->count = k < slider->count ? slider->count : k + 1;
    for (int i = 0; i < dim && k < dim; i++)
        slider->normals[k][i] += normal[i];
    if (k < dim)
        slider->labels[k] = label;
}

/* A node's normal is ∫ φ n. For a vertex of a quadratic triangle that vanishes, and ∫ λ n serves.
 */
static void add_facet(fsi_constraints *c, const double *points, int facet, int label, double alike)
{
    const fsi_mesh *mesh = c->space->mesh;
    const int dim = mesh->dim, *local = fsi_side_nodes(dim, mesh->facets[facet].side);
    double normals[FSI_MAX_FACET_NODES][FSI_MAX_DIM] = {{0}};
    for (int q = 0; q < fsi_facet_point_count(mesh); q++) {
        const fsi_point p = fsi_point_on_facet(mesh, points, facet, q);
        for (int k = 0; k < mesh->facet_nodes; k++) {
            const double shape = (dim == 3 && k < dim ? p.basis->linear : p.basis->value)[local[k]];
            for (int i = 0; i < dim; i++)
                normals[k][i] += shape * p.measure * p.normal[i];
        }
    }
    for (int k = 0; k < nodes_per_facet(c->space); k++)
        add_normal(dim, &c->sliders[c->slider_of[fsi_facet_node(mesh, facet, k)]], normals[k],
                   label, alike);
}

void fsi_constraints_orient(fsi_constraints *c, const double *points, const int *labels,
                            double alike)
{
    const fsi_mesh *mesh = c->space->mesh;
    if (c->slider_count == 0)
        return;
    for (fsi_slider *s = c->sliders; s < c->sliders + c->slider_count; s++)
        *s = (fsi_slider){.node = s->node, .stiffness = s->stiffness};
    for (int f = 0; f < mesh->facet_count; f++)
        if (labels[f] >= 0)
            add_facet(c, points, f, labels[f], alike);
    for (fsi_slider *s = c->sliders; s < c->sliders + c->slider_count; s++)
        for (int k = 0; k < mesh->dim; k++)
            normalise(mesh->dim, s->normals[k]);
}

/* The equation of normal k takes the place of the node's equation along rows[k]: what is left of
 * the normal without the fixed components and the earlier rows. If little is left, the node is
 * held in that direction already, and the row is zero. Returns the number of rows. */
static int find_rows(const fsi_constraints *c, const fsi_slider *s, double rows[3][3])
{
    const int dim = c->space->dim, count = s->count < dim ? s->count : dim;
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < dim; i++)
            rows[k][i] = c->fixed[s->node * dim + i] ? 0 : s->normals[k][i];
        for (int l = 0; l < k; l++) {
            const double along = dot(dim, rows[k], rows[l]);
            for (int i = 0; i < dim; i++)
                rows[k][i] -= along * rows[l][i];
        }
        if (normalise(dim, rows[k]) < 0.3)
            fsi_zero(rows[k], 3);
    }
    return count;
}

/* Sets the part along `row` of `dim` values, `stride` apart, to `value`. */
static void replace_along(int dim, const double *row, double value, double *values, long stride)
{
    for (int i = 0; i < dim; i++)
        value -= row[i] * values[i * stride];
    for (int i = 0; i < dim; i++)
        values[i * stride] += row[i] * value;
}

void fsi_constraints_impose_on_matrix(fsi_constraints *c)
{
    const fsi_sparse *a = &c->space->matrix;
    const int dim = c->space->dim;
    for (fsi_slider *s = c->sliders; s < c->sliders + c->slider_count; s++) {
        /* A node's rows are equally long and have the same columns. */
        const int first = s->node * dim, start = a->row_start[first];
        const int length = a->row_start[first + 1] - start;
        s->stiffness = 0;
        for (int i = 0; i < dim; i++)
            s->stiffness += fabs(*fsi_sparse_entry(a, first + i, first + i)) / dim;

        double rows[3][3];
        const int count = find_rows(c, s, rows);
        for (int k = 0; k < count; k++) {
            for (int e = start; e < start + length; e++) {
                const int j = a->columns[e] - first;
                const double value = j >= 0 && j < dim ? s->stiffness * s->normals[k][j] : 0;
                replace_along(dim, rows[k], value, &a->values[e], length);
            }
        }
    }
}

void fsi_constraints_impose_on_residual(const fsi_constraints *c, const double *unknowns,
                                        double *residual)
{
    const int dim = c->space->dim;
    for (const fsi_slider *s = c->sliders; s < c->sliders + c->slider_count; s++) {
        const long first = (long)s->node * dim;
        double rows[3][3];
        const int count = find_rows(c, s, rows);
        for (int k = 0; k < count; k++) {
            const double gap = dot(dim, s->normals[k], unknowns + first) -
                               (c->wall ? dot(dim, s->normals[k], c->wall + first) : 0);
            replace_along(dim, rows[k], s->stiffness * gap, residual + first, 1);
        }
    }
    const bool *end = c->fixed + c->space->size;
    for (const bool *at = c->fixed; (at = memchr(at, true, (size_t)(end - at))); at++)
        residual[at - c->fixed] = unknowns[at - c->fixed] - c->target[at - c->fixed];
}
