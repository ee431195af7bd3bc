/* How far apart the fields of two states are, in the L2 norm on the mesh at rest. */
#ifndef FSI_POST_DISTANCE_H
#define FSI_POST_DISTANCE_H

#include "state/state.h"

typedef struct {
    const char *field;
    double distance; /* ‖a − b‖ */
    double size;     /* ‖b‖ */
} fsi_distance;

typedef struct {
    int count;
    fsi_distance *items;
} fsi_distances;

/* Measures each field that both states have. They must have the same meshes and the same time. */
fsi_status fsi_distances_measure(fsi_pool *pool, const fsi_state *a, const fsi_state *b,
                                 fsi_distances *distances);

#endif
