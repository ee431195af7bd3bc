/* Linear and quadratic Lagrange elements on the reference simplex, and their quadrature. */
#ifndef FSI_FEM_ELEMENT_H
#define FSI_FEM_ELEMENT_H

#include "mesh/mesh.h"

enum { FSI_MAX_POINTS = 14 };

/* The shape functions at one point. */
typedef struct {
    double weight;
    double value[FSI_MAX_CELL_NODES];
    double slope[FSI_MAX_CELL_NODES][FSI_MAX_DIM]; /* by the reference coordinates */
    double linear[FSI_MAX_DIM + 1];                /* the barycentric coordinates */
} fsi_basis;

typedef struct {
    int count;
    fsi_basis points[FSI_MAX_POINTS];
} fsi_rule;

/* Nodes per cell. */
static inline int fsi_element_nodes(int dim, int degree)
{
    return degree == 1 ? dim + 1 : (dim + 1) * (dim + 2) / 2;
}

fsi_basis fsi_basis_at(int dim, int degree, const double *barycentric);

/* The shape functions at the centroid, weighted with the whole cell. */
fsi_basis fsi_basis_at_centre(int dim, int degree);

/* A rule that is exact for polynomials of degree `exactness`, at most 5. */
fsi_rule fsi_rule_exact_to(int dim, int degree, int exactness);

/* The usual rule: exact to degree 2 for linear elements, and to 5 for quadratic ones. */
fsi_rule fsi_rule_for_cell(int dim, int degree);

/* The cell's shape functions at the points of such a rule on one side. The weights add up to the
 * volume of the reference cell times dim. */
fsi_rule fsi_rule_for_side(int dim, int degree, int side);

/* The shape functions at the cell's own nodes. */
fsi_rule fsi_rule_at_nodes(int dim, int degree);

#endif
