/* The stages of fsi_mesh_extract: cells.c, then the numbering in extract.c, then boundary.c. */
#ifndef FSI_MESH_EXTRACT_H
#define FSI_MESH_EXTRACT_H

#include "mesh/geometry.h"
#include "mesh/table.h"

/* A cell in the source's numbering. */
typedef struct {
    int nodes[FSI_MAX_CELL_NODES]; /* in VTK's order; -1 on the edges of a linear cell */
    int arrival;                   /* its number in known_cells */
    uint64_t rank;                 /* its place along the space-filling curve */
} fsi_draft_cell;

typedef struct {
    const fsi_source *source;
    bool *chosen; /* per group of the source: it is one of the listed regions */
    int cell_count;
    fsi_draft_cell *cells;
    int *vertex_of_point; /* per point of the source: its vertex in the mesh, or -1 */
    fsi_table known_cells, known_edges, known_sides, boundary; /* each by its vertices */
    fsi_pool pool;
} fsi_draft;

static inline const double *fsi_draft_point(const fsi_draft *draft, int point)
{
    return draft->source->points + 3 * (size_t)point;
}

/* Collects the cells of the chosen regions: each once, positively oriented, neighbours close. */
fsi_status fsi_draft_cells(fsi_draft *draft);

/* Fills the regions of a mesh that has its cells. */
void fsi_draft_regions(fsi_draft *draft, fsi_mesh *mesh);

/* Fills the facets and groups of a mesh that has its points and cells. */
fsi_status fsi_draft_boundary(fsi_draft *draft, fsi_mesh *mesh);

#endif
