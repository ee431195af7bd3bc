#include "mesh/lining.h"

#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

static const double HEIGHT = 0.3; /* of a cell, over the size of its facet */

typedef struct {
    const fsi_mesh *fluid;
    fsi_mesh *solid;
    int *twin;     /* [node of the fluid]: its copy, or -1 */
    int *facet_of; /* [facet of the fluid]: its copy, or -1 */
} lining;

static void *enlarged(fsi_mesh *mesh, const void *old, size_t size, size_t more)
{
    char *room = FSI_NEW(&mesh->pool, char, size + more);
    return size > 0 ? memcpy(room, old, size) : room;
}

/* The new vertices go before the old mid-edge nodes. `vertex_count` stays, for them to be added. */
static void make_room(fsi_mesh *mesh, int cells, int vertices)
{
    const size_t dim = (size_t)mesh->dim, more = (size_t)cells * (size_t)mesh->cell_nodes;
    const size_t old = (size_t)mesh->cell_count * (size_t)mesh->cell_nodes;
    mesh->points = enlarged(mesh, mesh->points, (size_t)mesh->node_count * dim * sizeof(double),
                            more * dim * sizeof(double));
    mesh->cells = enlarged(mesh, mesh->cells, old * sizeof(int), more * sizeof(int));
    mesh->facets = enlarged(mesh, mesh->facets, (size_t)mesh->facet_count * sizeof(fsi_facet),
                            (size_t)cells * sizeof(fsi_facet));
    fsi_copy(fsi_mesh_point(mesh, mesh->vertex_count + vertices),
             fsi_mesh_point(mesh, mesh->vertex_count),
             (size_t)(mesh->node_count - mesh->vertex_count) * dim);
    for (size_t k = 0; k < old; k++)
        mesh->cells[k] += mesh->cells[k] >= mesh->vertex_count ? vertices : 0;
    mesh->node_count += vertices;
}

static int add_node(fsi_mesh *mesh, bool is_vertex, const double *point)
{
    const int node = is_vertex ? mesh->vertex_count++ : mesh->node_count++;
    fsi_copy(fsi_mesh_point(mesh, node), point, (size_t)mesh->dim);
    return node;
}

static void find_apex(const fsi_mesh *fluid, int facet, double *apex)
{
    double sides[2][3] = {{0}, {0, 0, 1}}, normal[3], square = 0;
    for (int k = 1; k < fluid->dim; k++)
        for (int i = 0; i < fluid->dim; i++)
            sides[k - 1][i] = fsi_mesh_point(fluid, fsi_facet_node(fluid, facet, k))[i] -
                              fsi_mesh_point(fluid, fsi_facet_node(fluid, facet, 0))[i];
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        normal[i] = sides[0][j] * sides[1][k] - sides[0][k] * sides[1][j];
        square += normal[i] * normal[i];
    }
    fsi_facet_centre(fluid, facet, apex);
    for (int i = 0; i < fluid->dim && i < FSI_MAX_DIM; i++)
        apex[i] += HEIGHT * normal[i] / (fluid->dim == 3 ? pow(square, 0.25) : 1);
}

static void add_cell(const lining *l, int facet)
{
    static const int places[2][FSI_MAX_FACET_NODES] = {{1, 0, 3}, {0, 1, 2, 4, 5, 6}};
    fsi_mesh *solid = l->solid;
    const int dim = solid->dim;
    int *cell = fsi_mesh_cell(solid, solid->cell_count);
    double point[FSI_MAX_DIM];
    for (int k = 0; k < solid->facet_nodes; k++) {
        const int node = fsi_facet_node(l->fluid, facet, k);
        if (l->twin[node] < 0)
            l->twin[node] = add_node(solid, k < dim, fsi_mesh_point(l->fluid, node));
        cell[places[dim == 3][k]] = l->twin[node];
    }
    find_apex(l->fluid, facet, point);
    cell[dim] = add_node(solid, true, point);
    for (int k = solid->facet_nodes + 1; k < solid->cell_nodes; k++) {
        const int *edge = fsi_edge_vertices[k - dim - 1];
        fsi_mesh_mean(solid, 2, (int[]){cell[edge[0]], cell[edge[1]]}, point);
        cell[k] = add_node(solid, false, point);
    }
    l->facet_of[facet] = solid->facet_count;
    solid->facets[solid->facet_count++] = (fsi_facet){solid->cell_count++, dim};
}

static void add_members(const lining *l, const fsi_group *group)
{
    fsi_mesh *solid = l->solid;
    fsi_group *own = solid->groups;
    while (own < solid->groups + solid->group_count &&
           (own->tag != group->tag || strcmp(own->name, group->name) != 0))
        own++;
    if (own == solid->groups + solid->group_count)
        solid->groups[solid->group_count++] =
            (fsi_group){fsi_pool_format(&solid->pool, "%s", group->name), .tag = group->tag};
    own->facets = enlarged(solid, own->facets, (size_t)own->count * sizeof(int),
                           (size_t)group->count * sizeof(int));
    for (int k = 0; k < group->count; k++)
        if (l->facet_of[group->facets[k]] >= 0)
            own->facets[own->count++] = l->facet_of[group->facets[k]];
}

static void line(fsi_pool *pool, const fsi_mesh *fluid, const bool *chosen, fsi_mesh *solid)
{
    const lining l = {fluid, solid, FSI_NEW(pool, int, fluid->node_count),
                      FSI_NEW(pool, int, fluid->facet_count)};
    bool *used = FSI_NEW(pool, bool, fluid->node_count);
    int cells = 0, corners = 0;
    for (int f = 0; f < fluid->facet_count; f++) {
        l.facet_of[f] = -1;
        cells += chosen[f];
        for (int k = 0; k < fluid->dim; k++)
            used[fsi_facet_node(fluid, f, k)] |= chosen[f];
    }
    for (int n = 0; n < fluid->node_count; n++) {
        l.twin[n] = -1;
        corners += used[n];
    }
    make_room(solid, cells, corners + cells);
    for (int f = 0; f < fluid->facet_count; f++)
        if (chosen[f])
            add_cell(&l, f);
    solid->groups = enlarged(solid, solid->groups, (size_t)solid->group_count * sizeof(fsi_group),
                             (size_t)fluid->group_count * sizeof(fsi_group));
    for (int g = 0; g < fluid->group_count; g++)
        add_members(&l, &fluid->groups[g]);
}

fsi_status fsi_mesh_line(const fsi_mesh *fluid, const char *groups, fsi_mesh *solid)
{
    fsi_pool pool = {0};
    bool *chosen = FSI_NEW(&pool, bool, fluid->facet_count);
    const fsi_status status = fsi_mesh_select(fluid, groups, chosen);
    if (status == FSI_OK && solid->dim == fluid->dim)
        line(&pool, fluid, chosen, solid);
    fsi_pool_free(&pool);
    return status;
}
