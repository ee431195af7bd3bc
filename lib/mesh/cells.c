/* The cells of the chosen regions: gathered, checked, oriented and sorted along a Morton curve. */
#include "mesh/element.h"
#include "mesh/extract.h"
#include "mesh/groups.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MORTON_BITS = 21 };

static const double least_volume = 1e-12; /* relative to a cube on the longest edge */
static const double most_warp = 1e-6;     /* of a 2D mesh, relative to its extent */

/* Gmsh lists the last two edges of a tetrahedron the other way round. */
static const int gmsh_node[FSI_MAX_CELL_NODES] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};

/* The nodes of a triangle and of a tetrahedron after vertices 1 and 2 changed places. */
static const int mirrored_node[2][FSI_MAX_CELL_NODES] = {{0, 2, 1, 5, 4, 3, 6, 7, 8, 9},
                                                         {0, 2, 1, 3, 6, 5, 4, 7, 9, 8}};

typedef struct {
    double low[3], high[3];
    double extent; /* its longest side */
} box;

static fsi_status check_kind(fsi_draft *draft, const fsi_source_block *block)
{
    const fsi_source_group *group = &draft->source->groups[block->group];
    const char *region = fsi_group_label(&draft->pool, group->name, group->tag);
    fsi_element_kind kind;
    if (!fsi_element_kind_find(block->gmsh_type, &kind))
        return fsi_fail(FSI_BAD_INPUT, "region '%s' has elements of the unknown type %d", region,
                        block->gmsh_type);
    if (kind.vertex_count != kind.dim + 1)
        return fsi_fail(FSI_BAD_INPUT,
                        "region '%s' has %d %s, which can be split only up to order 2; "
                        "mesh it at such an order, or without Recombine",
                        region, block->count, kind.plural);
    if (kind.order > 2)
        return fsi_fail(FSI_BAD_INPUT,
                        "region '%s' has %s of order %d, but only orders 1 and 2 are supported; "
                        "mesh it with -order 2",
                        region, kind.plural, kind.order);
    return FSI_OK;
}

static void add_block(fsi_draft *draft, const fsi_source_block *block)
{
    for (int e = 0; e < block->count; e++) {
        const int *nodes = block->nodes + (size_t)e * (size_t)block->node_count;
        const fsi_key key = fsi_simplex_key(draft->source->dim + 1, nodes);
        if (fsi_table_add(&draft->known_cells, key, draft->cell_count) != draft->cell_count)
            continue;
        fsi_draft_cell *cell = &draft->cells[draft->cell_count];
        cell->arrival = draft->cell_count++;
        for (int k = 0; k < FSI_MAX_CELL_NODES; k++)
            cell->nodes[k] = k < block->node_count ? nodes[gmsh_node[k]] : -1;
    }
}

static fsi_status gather(fsi_draft *draft)
{
    const fsi_source *source = draft->source;
    size_t most = 0;
    for (int b = 0; b < source->block_count; b++) {
        if (draft->chosen[source->blocks[b].group]) {
            FSI_TRY(check_kind(draft, &source->blocks[b]));
            most += (size_t)source->blocks[b].count;
        }
    }
    if (most > INT_MAX / FSI_MAX_CELL_NODES)
        return fsi_fail(FSI_BAD_INPUT, "%zu cells are too many; at most %d are supported", most,
                        INT_MAX / FSI_MAX_CELL_NODES);
    draft->cells = FSI_NEW(&draft->pool, fsi_draft_cell, most);
    for (int b = 0; b < source->block_count; b++)
        if (draft->chosen[source->blocks[b].group])
            add_block(draft, &source->blocks[b]);
    return FSI_OK;
}

static box bounding_box(const fsi_draft *draft)
{
    box bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, 0};
    for (int c = 0; c < draft->cell_count; c++) {
        const int *nodes = draft->cells[c].nodes;
        for (int k = 0; k < FSI_MAX_CELL_NODES && nodes[k] >= 0; k++) {
            for (int i = 0; i < 3; i++) {
                bounds.low[i] = fmin(bounds.low[i], fsi_draft_point(draft, nodes[k])[i]);
                bounds.high[i] = fmax(bounds.high[i], fsi_draft_point(draft, nodes[k])[i]);
            }
        }
    }
    for (int i = 0; i < 3; i++)
        bounds.extent = fmax(bounds.extent, bounds.high[i] - bounds.low[i]);
    return bounds;
}

static fsi_status check_plane(const box *bounds)
{
    if (bounds->high[2] - bounds->low[2] <= most_warp * bounds->extent)
        return FSI_OK;
    return fsi_fail(FSI_BAD_INPUT,
                    "a 2D mesh must lie in a plane z = const, but z runs from %g to %g. Rotate it; "
                    "or if it is meant to be 3D, add a Physical Volume and mesh with -3",
                    bounds->low[2], bounds->high[2]);
}

static void find_centre(const fsi_draft *draft, const fsi_draft_cell *cell, double centre[3])
{
    const int vertices = draft->source->dim + 1;
    fsi_zero(centre, 3);
    for (int k = 0; k < vertices; k++)
        for (int i = 0; i < 3; i++)
            centre[i] += fsi_draft_point(draft, cell->nodes[k])[i] / vertices;
}

/* The determinant of the edges from vertex 0, in units of the longest of them. */
static double relative_volume(const fsi_draft *draft, const fsi_draft_cell *cell)
{
    const int dim = draft->source->dim;
    const double *origin = fsi_draft_point(draft, cell->nodes[0]);
    double e[3][3] = {{0}, {0}, {0, 0, 1}}, longest = 0;
    for (int k = 0; k < dim; k++) {
        const double *tip = fsi_draft_point(draft, cell->nodes[k + 1]);
        longest = fmax(longest, fsi_point_distance(dim, origin, tip));
        for (int i = 0; i < dim; i++)
            e[k][i] = tip[i] - origin[i];
    }
    const double determinant = e[0][0] * (e[1][1] * e[2][2] - e[1][2] * e[2][1]) -
                               e[0][1] * (e[1][0] * e[2][2] - e[1][2] * e[2][0]) +
                               e[0][2] * (e[1][0] * e[2][1] - e[1][1] * e[2][0]);
    return determinant / pow(longest, dim);
}

static fsi_status orient(const fsi_draft *draft, fsi_draft_cell *cell)
{
    const int dim = draft->source->dim;
    const double volume = relative_volume(draft, cell);
    if (!(fabs(volume) > least_volume)) {
        double centre[3];
        find_centre(draft, cell, centre);
        return fsi_fail(FSI_BAD_INPUT, "the cell at %s is degenerate: it has no %s. Remesh there",
                        fsi_point_text(dim, centre), dim == 2 ? "area" : "volume");
    }
    const fsi_draft_cell given = *cell;
    for (int k = 0; volume < 0 && k < FSI_MAX_CELL_NODES; k++)
        cell->nodes[k] = given.nodes[mirrored_node[dim == 3][k]];
    return FSI_OK;
}

/* Interleaves the bits of the centre's coordinates, with one scale for all axes. */
static uint64_t morton_rank(const fsi_draft *draft, const fsi_draft_cell *cell, const box *bounds)
{
    const int dim = draft->source->dim;
    double centre[3];
    find_centre(draft, cell, centre);
    uint64_t rank = 0;
    for (int i = 0; i < dim; i++) {
        const double fraction = fmax(0, (centre[i] - bounds->low[i]) / bounds->extent);
        const uint64_t step = (uint64_t)(fraction * ((1 << MORTON_BITS) - 1));
        for (int bit = 0; bit < MORTON_BITS; bit++)
            rank |= (step >> bit & 1) << (dim * bit + i);
    }
    return rank;
}

static int by_rank(const void *left, const void *right)
{
    const fsi_draft_cell *a = left, *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return memcmp(a->nodes, b->nodes, sizeof a->nodes);
}

fsi_status fsi_draft_cells(fsi_draft *draft)
{
    FSI_TRY(gather(draft));
    const box bounds = bounding_box(draft);
    if (draft->source->dim == 2)
        FSI_TRY(check_plane(&bounds));
    for (int c = 0; c < draft->cell_count; c++) {
        FSI_TRY(orient(draft, &draft->cells[c]));
        draft->cells[c].rank = morton_rank(draft, &draft->cells[c], &bounds);
    }
    qsort(draft->cells, (size_t)draft->cell_count, sizeof *draft->cells, by_rank);
    return FSI_OK;
}
