/* How far a displacement squeezes the cells of a mesh. */
#ifndef FSI_FEM_QUALITY_H
#define FSI_FEM_QUALITY_H

#include "fem/batch.h"

typedef struct {
    const fsi_mesh *mesh;
    fsi_batches batches;
    fsi_rule rule;
    fsi_lanes *reference; /* [batch][node]: 1 / det(∂x/∂ξ) at rest */
} fsi_quality;

typedef struct {
    double ratio; /* local volume over that at rest; at most 0 where the mesh is tangled */
    int cell;
} fsi_worst_cell;

void fsi_quality_init(fsi_pool *pool, const fsi_mesh *mesh, fsi_quality *quality);

/* The least ratio at any node of any cell, with the mesh's nodes at `points`. */
fsi_worst_cell fsi_quality_worst(const fsi_quality *quality, const double *points);

/* Fails if a curved cell folds over itself at rest. */
fsi_status fsi_quality_check_curvature(const fsi_mesh *mesh);

/* Moves the mid-edge nodes of such cells halfway to straight edges, and counts the cells. */
int fsi_quality_unfold(fsi_mesh *mesh);

/* The least height, at rest, of the cells with a vertex on the marked facets. */
double fsi_quality_least_height(const fsi_mesh *mesh, const bool *facets);

#endif
