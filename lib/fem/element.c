#include "fem/element.h"

#include <math.h>

/* ∂λ_v/∂ξ_k, with λ₀ = 1 − Σξ and λ_v = ξ_{v−1}. */
static double linear_slope(int vertex, int k)
{
    return vertex == 0 ? -1 : vertex == k + 1;
}

fsi_basis fsi_basis_at(int dim, int degree, const double *barycentric)
{
    const double *l = barycentric;
    fsi_basis basis = {0};
    for (int v = 0; v <= dim; v++) {
        basis.linear[v] = l[v];
        basis.value[v] = degree == 1 ? l[v] : l[v] * (2 * l[v] - 1);
        for (int k = 0; k < dim; k++)
            basis.slope[v][k] = (degree == 1 ? 1 : 4 * l[v] - 1) * linear_slope(v, k);
    }
    for (int n = dim + 1; n < fsi_element_nodes(dim, degree); n++) {
        const int a = fsi_edge_vertices[n - dim - 1][0], b = fsi_edge_vertices[n - dim - 1][1];
        basis.value[n] = 4 * l[a] * l[b];
        for (int k = 0; k < dim; k++)
            basis.slope[n][k] = 4 * (l[a] * linear_slope(b, k) + l[b] * linear_slope(a, k));
    }
    return basis;
}

/* Barycentric points, with weights that add up to 1. */
typedef struct {
    int count;
    double points[FSI_MAX_POINTS][FSI_MAX_DIM + 1], weights[FSI_MAX_POINTS];
} quadrature;

/* Adds the point that has `special` at positions a and b, and equal coordinates elsewhere. */
static void add_point(quadrature *q, int dim, double weight, double special, int a, int b)
{
    const int specials = a == b ? 1 : 2;
    for (int v = 0; v <= dim; v++)
        q->points[q->count][v] =
            v == a || v == b ? special : (1 - specials * special) / (dim + 1 - specials);
    q->weights[q->count++] = weight;
}

static void add_vertex_orbit(quadrature *q, int dim, double weight, double others)
{
    for (int v = 0; v <= dim; v++)
        add_point(q, dim, weight, 1 - dim * others, v, v);
}

/* Gauss's 3 points, Radon's 7, and the symmetric 14 points on the tetrahedron. */
static quadrature degree_five(int dim)
{
    quadrature q = {0};
    if (dim == 1) {
        add_point(&q, dim, 4.0 / 9, 0.5, 0, 0);
        add_vertex_orbit(&q, dim, 5.0 / 18, 0.5 - sqrt(0.15));
    } else if (dim == 2) {
        add_point(&q, dim, 9.0 / 40, 1.0 / 3, 0, 0);
        add_vertex_orbit(&q, dim, (155 - sqrt(15)) / 1200, (6 - sqrt(15)) / 21);
        add_vertex_orbit(&q, dim, (155 + sqrt(15)) / 1200, (6 + sqrt(15)) / 21);
    } else {
        add_vertex_orbit(&q, dim, 0.11268792571801585, 0.31088591926330061);
        add_vertex_orbit(&q, dim, 0.073493043116361950, 0.092735250310891226);
        for (int e = 0; e < 6; e++)
            add_point(&q, dim, 0.042546020777081466, 0.045503704125649649, fsi_edge_vertices[e][0],
                      fsi_edge_vertices[e][1]);
    }
    return q;
}

static double simplex_volume(int dim)
{
    return dim == 1 ? 1 : dim == 2 ? 1.0 / 2 : 1.0 / 6;
}

static quadrature exact_to(int dim, int exactness)
{
    quadrature q = {0};
    if (exactness > 2)
        return degree_five(dim);
    if (exactness == 2)
        add_vertex_orbit(&q, dim, 1.0 / (dim + 1), (1 - 1 / sqrt(dim + 2)) / (dim + 1));
    else
        add_point(&q, dim, 1, 1.0 / (dim + 1), 0, 0);
    return q;
}

static int usual_exactness(int degree)
{
    return degree == 1 ? 2 : 5;
}

fsi_basis fsi_basis_at_centre(int dim, int degree)
{
    return fsi_rule_exact_to(dim, degree, 1).points[0];
}

fsi_rule fsi_rule_exact_to(int dim, int degree, int exactness)
{
    const quadrature q = exact_to(dim, exactness);
    fsi_rule rule = {.count = q.count};
    for (int i = 0; i < q.count; i++) {
        rule.points[i] = fsi_basis_at(dim, degree, q.points[i]);
        rule.points[i].weight = q.weights[i] * simplex_volume(dim);
    }
    return rule;
}

fsi_rule fsi_rule_for_cell(int dim, int degree)
{
    return fsi_rule_exact_to(dim, degree, usual_exactness(degree));
}

fsi_rule fsi_rule_for_side(int dim, int degree, int side)
{
    const quadrature q = exact_to(dim - 1, usual_exactness(degree));
    fsi_rule rule = {.count = q.count};
    for (int i = 0; i < q.count; i++) {
        double barycentric[FSI_MAX_DIM + 1] = {0};
        for (int v = 0; v < dim; v++)
            barycentric[fsi_side_nodes(dim, side)[v]] = q.points[i][v];
        rule.points[i] = fsi_basis_at(dim, degree, barycentric);
        rule.points[i].weight = q.weights[i] * simplex_volume(dim - 1);
    }
    return rule;
}

fsi_rule fsi_rule_at_nodes(int dim, int degree)
{
    fsi_rule rule = {.count = fsi_element_nodes(dim, degree)};
    for (int n = 0; n < rule.count; n++) {
        double barycentric[FSI_MAX_DIM + 1] = {0};
        for (int end = 0; end < 2; end++)
            barycentric[n <= dim ? n : fsi_edge_vertices[n - dim - 1][end]] += 0.5;
        rule.points[n] = fsi_basis_at(dim, degree, barycentric);
    }
    return rule;
}
