/* The mesh of a thin wall: some boundary facets of the fluid, as cells of their own. */
#include "mesh/geometry.h"
#include "mesh/groups.h"

/* Lists the nodes of those facets as the fluid's interface, and gives each its place in the list.
 * The fluid's order puts the vertices first. */
static int *list_nodes(fsi_pool *pool, fsi_mesh *fluid, const bool *chosen)
{
    bool *used = FSI_NEW(pool, bool, fluid->node_count);
    for (int f = 0; f < fluid->facet_count; f++)
        for (int k = 0; chosen[f] && k < fluid->facet_nodes; k++)
            used[fsi_facet_node(fluid, f, k)] = true;

    int *place = FSI_NEW(pool, int, fluid->node_count);
    fluid->interface_nodes = FSI_NEW(&fluid->pool, int, fluid->node_count);
    for (int node = 0; node < fluid->node_count; node++) {
        place[node] = fluid->interface_count;
        if (used[node])
            fluid->interface_nodes[fluid->interface_count++] = node;
    }
    return place;
}

static void copy_nodes(const fsi_mesh *fluid, fsi_mesh *wall)
{
    wall->node_count = wall->interface_count = fluid->interface_count;
    wall->points = FSI_NEW(&wall->pool, double, wall->node_count * wall->dim);
    wall->interface_nodes = FSI_NEW(&wall->pool, int, wall->node_count);
    for (int node = 0; node < wall->node_count; node++) {
        const int twin = fluid->interface_nodes[node];
        wall->interface_nodes[node] = node;
        wall->vertex_count += twin < fluid->vertex_count;
        fsi_copy(fsi_mesh_point(wall, node), fsi_mesh_point(fluid, twin), (size_t)wall->dim);
    }
}

static void copy_cells(const fsi_mesh *fluid, const bool *chosen, const int *place, fsi_mesh *wall)
{
    wall->cells = FSI_NEW(&wall->pool, int, fluid->facet_count * wall->cell_nodes);
    wall->facets = FSI_NEW(&wall->pool, fsi_facet, fluid->facet_count);
    for (int f = 0; f < fluid->facet_count; f++) {
        if (!chosen[f])
            continue;
        const int cell = wall->cell_count++;
        for (int k = 0; k < wall->cell_nodes; k++)
            fsi_mesh_cell(wall, cell)[k] = place[fsi_facet_node(fluid, f, k)];
        wall->facets[cell].cell = cell;
    }
    wall->facet_count = wall->cell_count;
}

static void copy_groups(fsi_pool *pool, const fsi_mesh *fluid, const bool *chosen, fsi_mesh *wall)
{
    int *cell_of = FSI_NEW(pool, int, fluid->facet_count);
    for (int f = 0, cell = 0; f < fluid->facet_count; cell += chosen[f++])
        cell_of[f] = cell;
    wall->groups = FSI_NEW(&wall->pool, fsi_group, fluid->group_count);
    for (const fsi_group *g = fluid->groups; g < fluid->groups + fluid->group_count; g++) {
        fsi_group *copy = &wall->groups[wall->group_count++];
        *copy = (fsi_group){.name = fsi_pool_format(&wall->pool, "%s", g->name),
                            .tag = g->tag,
                            .facets = FSI_NEW(&wall->pool, int, g->count)};
        for (int k = 0; k < g->count; k++)
            if (chosen[g->facets[k]])
                copy->facets[copy->count++] = cell_of[g->facets[k]];
    }
}

fsi_status fsi_mesh_peel(fsi_mesh *fluid, const char *name, const char *groups, fsi_mesh *wall)
{
    fsi_mesh_start(wall, name, fluid->path, fluid->dim);
    fsi_mesh_make_thin(wall);
    fsi_pool pool = {0};
    bool *chosen = FSI_NEW(&pool, bool, fluid->facet_count);
    const fsi_status status = fsi_mesh_select(fluid, groups, chosen);
    if (status == FSI_OK) {
        const int *place = list_nodes(&pool, fluid, chosen);
        copy_nodes(fluid, wall);
        copy_cells(fluid, chosen, place, wall);
        fsi_group_set_interface(fluid, chosen);
        copy_groups(&pool, fluid, chosen, wall);
    }
    fsi_pool_free(&pool);
    return status;
}
