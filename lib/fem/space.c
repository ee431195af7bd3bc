#include "fem/space.h"

#include <stdlib.h>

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
                         .partition = fsi_partition_create(pool, mesh)};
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
