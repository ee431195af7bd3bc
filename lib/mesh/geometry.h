/* Small helpers that the files of this folder share. */
#ifndef FSI_MESH_GEOMETRY_H
#define FSI_MESH_GEOMETRY_H

#include "mesh/mesh.h"

/* Empties a mesh, and sets its names and what follows from its dimension. */
void fsi_mesh_start(fsi_mesh *mesh, const char *name, const char *path, int dim);

/* Turns a mesh that has just been started into that of a thin wall. */
void fsi_mesh_make_thin(fsi_mesh *mesh);

static inline double *fsi_mesh_point(const fsi_mesh *mesh, int node)
{
    return mesh->points + (size_t)node * (size_t)mesh->dim;
}

static inline int *fsi_mesh_cell(const fsi_mesh *mesh, int cell)
{
    return mesh->cells + (size_t)cell * (size_t)mesh->cell_nodes;
}

/* The global numbers of the mesh->facet_nodes nodes on a side of a cell. */
void fsi_mesh_side(const fsi_mesh *mesh, fsi_facet side, int *nodes);

/* The mean of some nodes' positions. */
void fsi_mesh_mean(const fsi_mesh *mesh, int count, const int *nodes, double *mean);

/* That mean as fsi_point_text gives it. */
const char *fsi_mesh_place(const fsi_mesh *mesh, int count, const int *nodes);

double fsi_point_distance(int dim, const double *a, const double *b);

/* Whether an odd number of swaps sorts the vertices. Of two cells that share a facet and lie on
 * opposite sides of it, just one lists it so. */
bool fsi_vertices_are_odd(int count, const int *vertices);

#endif
