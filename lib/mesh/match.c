/* Simplices are sorted by the height of their centres along a skew direction, which no plane of a
 * mesh is likely to face. A bisection then leaves few candidates to compare vertex by vertex. */
#include "mesh/match.h"

#include "mesh/geometry.h"

#include <math.h>
#include <stdlib.h>

static const double closeness = 1e-4; /* relative to a simplex's shortest edge */
static const double skew[FSI_MAX_DIM] = {0.7236067977, 0.5411961001, 0.4283185307};

typedef struct {
    int index, vertex_count;
    int vertices[FSI_MAX_DIM + 1];
    double height;
} simplex;

static int simplex_count(fsi_match_kind kind, const fsi_mesh *mesh)
{
    return kind == FSI_MATCH_CELLS ? mesh->cell_count : mesh->facet_count;
}

static simplex simplex_at(fsi_match_kind kind, const fsi_mesh *mesh, int index)
{
    const bool is_cell = kind == FSI_MATCH_CELLS;
    simplex s = {.index = index, .vertex_count = is_cell ? mesh->dim + 1 : mesh->dim};
    for (int k = 0; k < s.vertex_count; k++)
        s.vertices[k] = is_cell ? fsi_mesh_cell(mesh, index)[k] : fsi_facet_node(mesh, index, k);
    double centre[FSI_MAX_DIM] = {0};
    fsi_mesh_mean(mesh, s.vertex_count, s.vertices, centre);
    for (int i = 0; i < FSI_MAX_DIM; i++)
        s.height += skew[i] * centre[i];
    return s;
}

static int by_height(const void *left, const void *right)
{
    const simplex *a = left, *b = right;
    if (a->height != b->height)
        return a->height < b->height ? -1 : 1;
    return a->index - b->index;
}

static int first_above(const simplex *sorted, int count, double height)
{
    int low = 0, high = count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (sorted[middle].height < height)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double shortest_edge(const fsi_mesh *mesh, const simplex *s)
{
    double shortest = INFINITY;
    for (int k = 0; k < s->vertex_count; k++)
        for (int l = 0; l < k; l++)
            shortest =
                fmin(shortest, fsi_point_distance(mesh->dim, fsi_mesh_point(mesh, s->vertices[k]),
                                                  fsi_mesh_point(mesh, s->vertices[l])));
    return shortest;
}

/* The vertex of a simplex that lies at `point`, or -1. */
static int vertex_at(const fsi_mesh *mesh, const simplex *s, const double *point, double tolerance)
{
    for (int k = 0; k < s->vertex_count; k++)
        if (fsi_point_distance(mesh->dim, fsi_mesh_point(mesh, s->vertices[k]), point) <= tolerance)
            return s->vertices[k];
    return -1;
}

static bool coincide(const fsi_mesh *mesh, const simplex *s, const fsi_mesh *other,
                     const simplex *candidate, fsi_match *match)
{
    for (int k = 0; k < s->vertex_count; k++) {
        const double *point = fsi_mesh_point(mesh, s->vertices[k]);
        match->vertices[k] = vertex_at(other, candidate, point, match->tolerance);
        if (match->vertices[k] < 0)
            return false;
    }
    return true;
}

static fsi_match find(const fsi_mesh *mesh, const simplex *s, const fsi_mesh *other,
                      const simplex *sorted, int count)
{
    fsi_match match = {.partner = -1, .tolerance = closeness * shortest_edge(mesh, s)};
    const double reach = 2 * match.tolerance;
    for (int i = first_above(sorted, count, s->height - reach);
         i < count && sorted[i].height <= s->height + reach && match.partner < 0; i++)
        if (coincide(mesh, s, other, &sorted[i], &match))
            match.partner = sorted[i].index;
    return match;
}

fsi_match *fsi_mesh_match(fsi_pool *pool, fsi_match_kind kind, const fsi_mesh *mesh,
                          const fsi_mesh *other)
{
    const int other_count = simplex_count(kind, other);
    simplex *sorted = FSI_NEW(pool, simplex, other_count);
    for (int i = 0; i < other_count; i++)
        sorted[i] = simplex_at(kind, other, i);
    qsort(sorted, (size_t)other_count, sizeof *sorted, by_height);

    fsi_match *matches = FSI_NEW(pool, fsi_match, simplex_count(kind, mesh));
    for (int i = 0; i < simplex_count(kind, mesh); i++) {
        const simplex s = simplex_at(kind, mesh, i);
        matches[i] = find(mesh, &s, other, sorted, other_count);
    }
    return matches;
}
