/* Sums of cell kernels over a space. */
#include "base/team.h"
#include "fem/space.h"

#include <string.h>

enum { MOST_UNKNOWNS = FSI_MAX_DIM * FSI_MAX_CELL_NODES + FSI_MAX_DIM + 1 }; /* of a cell */
enum { ROWS_WORTH_A_THREAD = 2000 };

typedef struct {
    const fsi_space *space;
    const fsi_batches *batches;
    fsi_cell_kernel kernel;
    const void *context;
    double *vector; /* NULL for the matrix */
    int first_part; /* of the level in hand */
} assembly;

/* Adds one row of one cell's matrix to the global row. */
FSI_INLINE void add_row(int dim, int nodes, const fsi_space *space, int row, int node,
                        const unsigned short *place, const fsi_lanes *local, int lane)
{
    double *values = space->matrix.values + space->matrix.row_start[row];
    FSI_EACH (b, nodes)
        FSI_EACH (j, dim)
            values[place[b] * dim + j] += local[b * dim + j][lane];
    values += (long)space->neighbour_count[node] * dim;
    for (int b = 0; b < space->pressures; b++)
        values[place[b]] += local[nodes * dim + b][lane];
}

FSI_INLINE void add_to_matrix(int dim, int nodes, const fsi_space *space, const fsi_batch *batch,
                              const fsi_lanes *local)
{
    const long size = nodes * dim + space->pressures;
    for (int lane = 0; lane < batch->count; lane++) {
        const unsigned short *place = space->neighbour + (long)batch->cells[lane] * nodes * nodes;
        for (int a = 0; a < nodes; a++, place += nodes) {
            const int node = batch->nodes[a][lane];
            for (int i = 0; i < dim; i++)
                add_row(dim, nodes, space, node * dim + i, node, place,
                        local + (a * dim + i) * size, lane);
            if (a < space->pressures)
                add_row(dim, nodes, space, space->primal_count + node, node, place,
                        local + (nodes * dim + a) * size, lane);
        }
    }
}

FSI_INLINE void add_to_vector(int dim, int nodes, const fsi_space *space, const fsi_batch *batch,
                              const fsi_lanes *local, double *restrict vector)
{
    double *pressures = vector + space->primal_count;
    for (int lane = 0; lane < batch->count; lane++) {
        FSI_EACH (a, nodes)
            FSI_EACH (i, dim)
                vector[(long)batch->nodes[a][lane] * dim + i] += local[a * dim + i][lane];
        if (space->pressures > 0)
            FSI_EACH (a, dim + 1)
                pressures[batch->nodes[a][lane]] += local[nodes * dim + a][lane];
    }
}

FSI_INLINE void add_batches(int dim, int degree, const assembly *job, int first, int end)
{
    const int nodes = fsi_element_nodes(dim, degree), size = nodes * dim + job->space->pressures;
    const fsi_batch *items = job->batches->items;
    fsi_lanes local[MOST_UNKNOWNS * MOST_UNKNOWNS];
    for (const fsi_batch *batch = items + first; batch < items + end; batch++) {
        if (job->vector) {
            FSI_EACH (k, nodes * dim + dim + 1)
                local[k] = (fsi_lanes){0};
            job->kernel(job->context, batch, local);
            add_to_vector(dim, nodes, job->space, batch, local, job->vector);
        } else {
            job->kernel(job->context, batch, memset(local, 0, sizeof *local * size * size));
            add_to_matrix(dim, nodes, job->space, batch, local);
        }
    }
}

FSI_KERNEL static void add_part(void *context, int index)
{
    const assembly *job = context;
    const int first = job->batches->parts[job->first_part + index].first;
    const int end = job->batches->parts[job->first_part + index].end;
    FSI_FOR_ELEMENT(job->space, add_batches, job, first, end);
}

static void assemble(assembly job)
{
    for (job.first_part = 1 << job.batches->levels; job.first_part > 0; job.first_part /= 2)
        fsi_share(job.first_part, add_part, &job);
}

void fsi_assemble_vector(const fsi_space *space, fsi_batches batches, fsi_cell_kernel kernel,
                         const void *context, double *residual)
{
    fsi_zero(residual, (size_t)space->size);
    assemble((assembly){space, &batches, kernel, context, residual, 0});
}

static void clear_rows(void *context, int first, int end)
{
    const fsi_sparse *a = context;
    fsi_zero(a->values + a->row_start[first], (size_t)(a->row_start[end] - a->row_start[first]));
}

void fsi_assemble_matrix(fsi_space *space, fsi_cell_kernel kernel, const void *context)
{
    fsi_share_range(space->size, ROWS_WORTH_A_THREAD, clear_rows, &space->matrix);
    assemble((assembly){space, &space->batches, kernel, context, NULL, 0});
}

typedef struct {
    assembly job;
    int count, shares;
    double sums[1 << FSI_MOST_LEVELS][FSI_MOST_INTEGRALS];
} integration;

static void integrate_share(void *context, int index)
{
    integration *in = context;
    const fsi_batches *batches = in->job.batches;
    const long count = batches->count;
    double sums[FSI_MOST_INTEGRALS] = {0};
    for (long b = count * index / in->shares; b < count * (index + 1) / in->shares; b++) {
        fsi_lanes local[FSI_MOST_INTEGRALS];
        in->job.kernel(in->job.context, &batches->items[b],
                       memset(local, 0, sizeof *local * in->count));
        for (int k = 0; k < in->count; k++)
            for (int lane = 0; lane < batches->items[b].count; lane++)
                sums[k] += local[k][lane];
    }
    fsi_copy(in->sums[index], sums, FSI_MOST_INTEGRALS);
}

void fsi_integrate(const fsi_space *space, fsi_cell_kernel kernel, const void *context, int count,
                   double *sums)
{
    integration in = {.job = {space, &space->batches, kernel, context, NULL, 0},
                      .count = count,
                      .shares = 1 << space->batches.levels};
    fsi_share(in.shares, integrate_share, &in);
    fsi_zero(sums, (size_t)count);
    for (int share = 0; share < in.shares; share++)
        for (int k = 0; k < count; k++)
            sums[k] += in.sums[share][k];
}
