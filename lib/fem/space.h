/* A vector field on a mesh, with a linear pressure beside it if wanted, and its assembly.
 *
 * Unknowns are [node][dim] and then the pressures, globally and within a cell alike. Threads
 * take parts of the batches that have no node in common, so no sum depends on their number. */
#ifndef FSI_FEM_SPACE_H
#define FSI_FEM_SPACE_H

#include "fem/batch.h"
#include "fem/partition.h"

typedef struct {
    const fsi_mesh *mesh;
    int dim, degree;
    int nodes, pressures; /* per cell */
    int node_count;
    int primal_count, size; /* unknowns without and with the pressures */
    fsi_rule rule;
    fsi_basis centre; /* of the mesh's own cell */
    fsi_batches batches;
    fsi_partition partition;
    fsi_sparse matrix; /* of which a rank has the rows of its own nodes */

    int *neighbour_count;      /* [node] */
    unsigned short *neighbour; /* [cell][a][b]: the place of node b among the neighbours of a */

} fsi_space;

void fsi_space_init(fsi_pool *pool, const fsi_mesh *mesh, int degree, bool with_pressure,
                    fsi_space *space);

/* Adds a batch's residuals, or its matrices by rows, to `local`, which starts as zeros. */
typedef void (*fsi_cell_kernel)(const void *context, const fsi_batch *batch, fsi_lanes *local);

/* Defines such a kernel from an inline `body(dim, context, batch, local)`, which is compiled for
 * each dimension. The context is a `type` with the member `space`. */
#define FSI_CELL_KERNEL(linkage, name, type, body)                                              \
    FSI_KERNEL linkage void name(const void *context, const fsi_batch *batch, fsi_lanes *local) \
    {                                                                                           \
        if (((const type *)context)->space->dim == 2)                                           \
            body(2, context, batch, local);                                                     \
        else                                                                                    \
            body(3, context, batch, local);                                                     \
    }

/* The same from `body(dim, degree, context, batch, local)`, for both degrees. */
#define FSI_ELEMENT_KERNEL(linkage, name, type, body)                                           \
    FSI_KERNEL linkage void name(const void *context, const fsi_batch *batch, fsi_lanes *local) \
    {                                                                                           \
        FSI_FOR_ELEMENT(((const type *)context)->space, body, context, batch, local);           \
    }

/* Sets `residual` to the sum over some batches, and space->matrix to the sum over all. */
void fsi_assemble_vector(const fsi_space *space, fsi_batches batches, fsi_cell_kernel kernel,
                         const void *context, double *residual);
void fsi_assemble_matrix(fsi_space *space, fsi_cell_kernel kernel, const void *context);

/* Fills [cell][dim] with the vector that a kernel sets for each cell. */
void fsi_map_cells(const fsi_space *space, fsi_cell_kernel kernel, const void *context,
                   double *vectors);

/* y = matrix × x */
void fsi_space_multiply(const fsi_space *space, const double *x, double *y);

enum { FSI_MOST_INTEGRALS = 16 };

/* Adds up `count` integrals, which a kernel adds to `local`, over all cells. */
void fsi_integrate(const fsi_space *space, fsi_cell_kernel kernel, const void *context, int count,
                   double *sums);

/* The entries of the matrix for component i of a cell's node a, and all components of its node b.
 */
double *fsi_space_block(const fsi_space *space, int cell, int a, int i, int b);

#endif
