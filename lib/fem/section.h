/* Integrals of a flow over a surface: a part of the boundary, or the cut of a plane. */
#ifndef FSI_FEM_SECTION_H
#define FSI_FEM_SECTION_H

#include "fem/point.h"

/* Nodal arrays: where the mesh is, the velocity and the pressure. */
typedef struct {
    const fsi_mesh *mesh;
    const double *points, *velocity, *pressure;
} fsi_nodal_flow;

typedef struct {
    double area, flow_rate, thrust; /* ∫ 1, ∫ u·n and ∫ p */
} fsi_section;

/* A plane, or in 2D a line, as far as it is within `radius` of `point`. */
typedef struct {
    double point[FSI_MAX_DIM], normal[FSI_MAX_DIM]; /* the normal is of unit length */
    double radius;
} fsi_plane;

/* The normal points outward. */
fsi_section fsi_section_of_facets(const fsi_nodal_flow *flow, const bool *facets);
fsi_section fsi_section_of_plane(const fsi_nodal_flow *flow, const fsi_plane *plane);

/* The volume of a mesh with its nodes at `points`, from its boundary alone. */
double fsi_enclosed_volume(const fsi_mesh *mesh, const double *points);

#endif
