/* Cells for a body whose inside has none, so that it can share a mesh with bodies that have. */
#ifndef FSI_MESH_LINING_H
#define FSI_MESH_LINING_H

#include "mesh/mesh.h"

/* Adds a flat cell to the solid behind each facet of the listed groups of the fluid. Only that side
 * of it becomes a facet, in the same groups. Call it on quadratic meshes, before they are joined.
 */
fsi_status fsi_mesh_line(const fsi_mesh *fluid, const char *groups, fsi_mesh *solid);

#endif
