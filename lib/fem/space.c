#include "fem/space.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUFFER_LANES = 1 << 15, /* one megabyte */
    /* Waking a thread costs as much as a kernel that fills this much of the buffer. */
    LANES_WORTH_A_THREAD = 12000,
    NODES_PER_STRIPE = 64 /* threads own the rows in turns of this many nodes */
};

static int cell_size(const fsi_space *space)
{
    return space->nodes * space->dim + space->pressures;
}

static const int *nodes_of(const fsi_space *space, int cell)
{
    return space->mesh->cells + (long)cell * space->mesh->cell_nodes;
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* The nodes that share a cell or a bond with each node, ascending: from list[start[n]] on, and
 * neighbour_count[n] of them. */
static int *find_neighbours(fsi_pool *scratch, fsi_space *space, long *start)
{
    const fsi_mesh *mesh = space->mesh;
    const int cells = mesh->cell_count, nodes = space->nodes;
    for (int k = 0; k < mesh->bond_count; k++)
        start[mesh->bonds[k].from + 1]++;
    for (int cell = 0; cell < cells; cell++)
        for (int a = 0; a < nodes; a++)
            start[nodes_of(space, cell)[a] + 1] += nodes;
    for (int n = 0; n < space->node_count; n++)
        start[n + 1] += start[n];

    int *list = FSI_NEW(scratch, int, start[space->node_count]), *count = space->neighbour_count;
    for (int cell = 0; cell < cells; cell++) {
        const int *node = nodes_of(space, cell);
        for (int a = 0; a < nodes; a++)
            for (int b = 0; b < nodes; b++)
                list[start[node[a]] + count[node[a]]++] = node[b];
    }
    for (int k = 0; k < mesh->bond_count; k++)
        list[start[mesh->bonds[k].from] + count[mesh->bonds[k].from]++] = mesh->bonds[k].to;
    for (int n = 0; n < space->node_count; n++) {
        int *own = list + start[n], unique = 0;
        qsort(own, (size_t)count[n], sizeof *own, compare_ints);
        for (int k = 0; k < count[n]; k++)
            if (unique == 0 || own[k] != own[unique - 1])
                own[unique++] = own[k];
        count[n] = unique;
    }
    return list;
}

/* Writes the columns of a row, unless `columns` is NULL, and counts them. Vertices are the first
 * neighbours, so the k-th pressure column belongs to the k-th neighbour. */
static int list_columns(const fsi_space *space, const int *neighbours, int count, int *columns)
{
    int length = 0;
    for (int k = 0; k < count * space->dim; k++, length++)
        if (columns)
            columns[length] = neighbours[k / space->dim] * space->dim + k % space->dim;
    for (int k = 0; k < count && space->primal_count + neighbours[k] < space->size; k++, length++)
        if (columns)
            columns[length] = space->primal_count + neighbours[k];
    return length;
}

static void build_pattern(fsi_pool *pool, fsi_space *space)
{
    fsi_pool scratch = {0};
    long *start = FSI_NEW(&scratch, long, space->node_count + 1);
    const int *list = find_neighbours(&scratch, space, start), *count = space->neighbour_count;

    fsi_sparse *a = &space->matrix;
    *a = (fsi_sparse){.size = space->size, .row_start = FSI_NEW(pool, int, space->size + 1)};
    for (int filling = 0; filling < 2; filling++) {
        if (filling)
            a->columns = FSI_NEW(pool, int, a->row_start[a->size]);
        for (int row = 0; row < a->size; row++) {
            const int n = row < space->primal_count ? row / space->dim : row - space->primal_count;
            a->row_start[row + 1] =
                a->row_start[row] + list_columns(space, list + start[n], count[n],
                                                 filling ? a->columns + a->row_start[row] : NULL);
        }
    }
    a->values = FSI_NEW(pool, double, a->row_start[a->size]);

    unsigned short *place = space->neighbour;
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        const int *node = nodes_of(space, cell);
        for (int i = 0; i < space->nodes * space->nodes; i++) {
            const int n = node[i / space->nodes], *own = list + start[n];
            const int *found =
                bsearch(&node[i % space->nodes], own, (size_t)count[n], sizeof *own, compare_ints);
            *place++ = (unsigned short)(found - own);
        }
    }
    fsi_pool_free(&scratch);
}

void fsi_space_init(fsi_pool *pool, const fsi_mesh *mesh, int degree, bool with_pressure,
                    fsi_space *space)
{
    *space = (fsi_space){.mesh = mesh,
                         .dim = mesh->dim,
                         .degree = degree,
                         .nodes = fsi_element_nodes(mesh->cell_dim, degree),
                         .pressures = with_pressure ? mesh->dim + 1 : 0,
                         .node_count = degree == 1 ? mesh->vertex_count : mesh->node_count,
                         .rule = fsi_rule_for_cell(mesh->cell_dim, degree),
                         .centre = fsi_basis_at_centre(mesh->cell_dim, mesh->degree),
                         .batches = fsi_batches_create(pool, mesh, NULL),
                         .buffer = FSI_NEW(pool, fsi_lanes, BUFFER_LANES)};
    space->primal_count = space->node_count * space->dim;
    space->size = space->primal_count + (with_pressure ? mesh->vertex_count : 0);
    space->neighbour_count = FSI_NEW(pool, int, space->node_count);
    space->neighbour =
        FSI_NEW(pool, unsigned short, (long)mesh->cell_count * space->nodes * space->nodes);
    build_pattern(pool, space);
}

double *fsi_space_block(const fsi_space *space, int cell, int a, int i, int b)
{
    const int row = nodes_of(space, cell)[a] * space->dim + i;
    const long place = space->neighbour[((long)cell * space->nodes + a) * space->nodes + b];
    return space->matrix.values + space->matrix.row_start[row] + place * space->dim;
}

/* Adds one row of one cell's matrix to the global row. */
FSI_INLINE void add_row(const fsi_space *space, int dim, int row, int node,
                        const unsigned short *place, const fsi_lanes *local, int lane)
{
    double *values = space->matrix.values + space->matrix.row_start[row];
    for (int b = 0; b < space->nodes; b++)
        FSI_EACH (j, dim)
            values[place[b] * dim + j] += local[b * dim + j][lane];
    values += (long)space->neighbour_count[node] * dim;
    for (int b = 0; b < space->pressures; b++)
        values[place[b]] += local[space->nodes * dim + b][lane];
}

/* Adds the rows of a cell's node a to the matrix. */
FSI_INLINE void add_node(const fsi_space *space, int dim, const fsi_batch *batch, int lane, int a,
                         const fsi_lanes *local)
{
    const int node = batch->nodes[a][lane], pressure = space->nodes * dim + a;
    const long size = cell_size(space);
    const unsigned short *place =
        space->neighbour + ((long)batch->cells[lane] * space->nodes + a) * space->nodes;
    FSI_EACH (i, dim)
        add_row(space, dim, node * dim + i, node, place, local + (a * dim + i) * size, lane);
    if (a < space->pressures)
        add_row(space, dim, space->primal_count + node, node, place, local + pressure * size, lane);
}

/* Adds the rows that this thread owns. The number of owners is a power of two. */
FSI_INLINE void add_to_matrix(const fsi_space *space, int dim, const fsi_batch *batch,
                              const fsi_lanes *local, int owner, int owners)
{
    for (int lane = 0; lane < batch->count; lane++)
        for (int a = 0; a < space->nodes; a++)
            if ((batch->nodes[a][lane] / NODES_PER_STRIPE & (owners - 1)) == owner)
                add_node(space, dim, batch, lane, a, local);
}

FSI_INLINE void add_to_vector(const fsi_space *space, int dim, const fsi_batch *batch,
                              const fsi_lanes *local, double *vector)
{
    const int nodes = space->nodes, count = batch->count;
    double *pressures = vector + space->primal_count;
    for (int a = 0; a < nodes; a++)
        for (int lane = 0; lane < count; lane++)
            FSI_EACH (i, dim)
                vector[batch->nodes[a][lane] * dim + i] += local[a * dim + i][lane];
    for (int a = 0; a < space->pressures; a++)
        for (int lane = 0; lane < count; lane++)
            pressures[batch->nodes[a][lane]] += local[nodes * dim + a][lane];
}

/* A vector is too little work to share. */
static void scatter(const fsi_space *space, const fsi_batch *batch, const fsi_lanes *local,
                    double *vector, int owner, int owners)
{
    if (vector && space->dim == 2)
        add_to_vector(space, 2, batch, local, vector);
    else if (vector)
        add_to_vector(space, 3, batch, local, vector);
    else if (space->dim == 2)
        add_to_matrix(space, 2, batch, local, owner, owners);
    else
        add_to_matrix(space, 3, batch, local, owner, owners);
}

/* Alone, a thread takes one batch at a time, which then stays in the cache. */
static void assemble(const fsi_space *space, fsi_batches batches, fsi_cell_kernel kernel,
                     const void *context, double *vector)
{
    const long width = (long)cell_size(space) * (vector ? 1 : cell_size(space));
    const size_t bytes = (size_t)width * sizeof(fsi_lanes);
    if (batches.count * width < LANES_WORTH_A_THREAD || omp_get_max_threads() == 1) {
        for (const fsi_batch *batch = batches.items; batch < batches.items + batches.count;
             batch++) {
            kernel(context, batch, memset(space->buffer, 0, bytes));
            scatter(space, batch, space->buffer, vector, 0, 1);
        }
        return;
    }
#pragma omp parallel
    {
        const int thread = omp_get_thread_num(), chunk = (int)(BUFFER_LANES / width);
        int owners = 1;
        while (!vector && 2 * owners <= omp_get_num_threads())
            owners *= 2;
        for (int first = 0; first < batches.count; first += chunk) {
            const int count = batches.count - first < chunk ? batches.count - first : chunk;
            const fsi_batch *batch = batches.items + first;
#pragma omp for schedule(static)
            for (int b = 0; b < count; b++)
                kernel(context, &batch[b], memset(space->buffer + b * width, 0, bytes));
            for (int b = 0; b < count && thread < owners; b++)
                scatter(space, &batch[b], space->buffer + b * width, vector, thread, owners);
#pragma omp barrier
        }
    }
}

void fsi_assemble_vector(const fsi_space *space, fsi_batches batches, fsi_cell_kernel kernel,
                         const void *context, double *residual)
{
    fsi_zero(residual, (size_t)space->size);
    assemble(space, batches, kernel, context, residual);
}

void fsi_assemble_matrix(fsi_space *space, fsi_cell_kernel kernel, const void *context)
{
    fsi_zero(space->matrix.values, (size_t)space->matrix.row_start[space->size]);
    assemble(space, space->batches, kernel, context, NULL);
}

void fsi_integrate(const fsi_space *space, fsi_cell_kernel kernel, const void *context, int count,
                   double *sums)
{
    fsi_zero(sums, (size_t)count);
    for (int b = 0; b < space->batches.count; b++) {
        memset(space->buffer, 0, (size_t)count * sizeof(fsi_lanes));
        kernel(context, &space->batches.items[b], space->buffer);
        for (int k = 0; k < count; k++)
            for (int lane = 0; lane < space->batches.items[b].count; lane++)
                sums[k] += space->buffer[k][lane];
    }
}
