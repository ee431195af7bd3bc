/* Gmsh's element types, also those that can be read but not computed on. */
#ifndef FSI_MESH_ELEMENT_H
#define FSI_MESH_ELEMENT_H

#include <stdbool.h>

enum { FSI_MOST_ELEMENT_NODES = 125 };

typedef struct {
    int gmsh_type;
    const char *plural; /* "triangles" */
    int dim, order;
    int vertex_count, node_count; /* the vertices come first */
} fsi_element_kind;

/* Returns false if the type is unknown. */
bool fsi_element_kind_find(int gmsh_type, fsi_element_kind *kind);

#endif
