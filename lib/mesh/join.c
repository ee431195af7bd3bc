/* The interface of two meshes: the boundary facets that coincide or are named so, and their nodes.
 */
#include "mesh/geometry.h"
#include "mesh/groups.h"
#include "mesh/match.h"

#include <string.h>

typedef struct {
    fsi_mesh *mesh;
    bool *shared; /* per facet */
    int *twin;    /* per node: the other mesh's node in that place, or -1 */
} party;

static party start_party(fsi_pool *pool, fsi_mesh *mesh)
{
    const party p = {mesh, FSI_NEW(pool, bool, mesh->facet_count),
                     FSI_NEW(pool, int, mesh->node_count)};
    for (int node = 0; node < mesh->node_count; node++)
        p.twin[node] = -1;
    return p;
}

static fsi_status fail_overlap(const fsi_mesh *fluid, const fsi_mesh *solid, const char *place)
{
    return fsi_fail(FSI_BAD_INPUT, "the %s and the %s overlap at %s; a region can be in only one",
                    fluid->name, solid->name, place);
}

static fsi_status check_cells_apart(fsi_pool *pool, const fsi_mesh *fluid, const fsi_mesh *solid)
{
    const fsi_match *matches = fsi_mesh_match(pool, FSI_MATCH_CELLS, fluid, solid);
    for (int c = 0; c < fluid->cell_count; c++)
        if (matches[c].partner >= 0)
            return fail_overlap(fluid, solid,
                                fsi_mesh_place(fluid, fluid->dim + 1, fsi_mesh_cell(fluid, c)));
    return FSI_OK;
}

static fsi_status pair_nodes(party *fluid, int node, party *solid, int twin)
{
    const bool is_new = fluid->twin[node] < 0 && solid->twin[twin] < 0;
    if (!is_new && fluid->twin[node] != twin)
        return fsi_fail(FSI_BAD_INPUT,
                        "one mesh has two nodes at %s on the interface, where the other has one; "
                        "merge them (in Gmsh: Coherence)",
                        fsi_mesh_place(fluid->mesh, 1, &node));
    fluid->twin[node] = twin;
    solid->twin[twin] = node;
    return FSI_OK;
}

/* The node of a facet that lies between two of its vertices. */
static int node_between(const fsi_mesh *mesh, int facet, const int ends[2])
{
    int nodes[FSI_MAX_FACET_NODES], k = mesh->dim;
    fsi_mesh_side(mesh, mesh->facets[facet], nodes);
    for (; k < mesh->facet_nodes - 1; k++) {
        const int *edge = fsi_edge_vertices[k - mesh->dim];
        const int a = nodes[edge[0]], b = nodes[edge[1]];
        if ((a == ends[0] && b == ends[1]) || (a == ends[1] && b == ends[0]))
            break;
    }
    return nodes[k];
}

/* Makes two mid-edge nodes agree: one on a straight edge moves to the one on a curved edge. */
static fsi_status agree(double *ours, double *theirs, int dim, const double *middle,
                        double tolerance)
{
    if (fsi_point_distance(dim, ours, theirs) <= tolerance)
        return FSI_OK;
    if (fsi_point_distance(dim, ours, middle) <= tolerance)
        fsi_copy(ours, theirs, (size_t)dim);
    else if (fsi_point_distance(dim, theirs, middle) > tolerance)
        return fsi_fail(FSI_BAD_INPUT,
                        "the interface meshes match at their vertices, but their mid-edge nodes "
                        "near %s are %g apart; mesh both from the same geometry",
                        fsi_point_text(dim, ours), fsi_point_distance(dim, ours, theirs));
    return FSI_OK;
}

static fsi_status pair_edge(party *fluid, party *solid, const int *nodes, int edge,
                            const fsi_match *match)
{
    const int dim = fluid->mesh->dim, *local = fsi_edge_vertices[edge];
    const int ends[2] = {nodes[local[0]], nodes[local[1]]};
    const int twin_ends[2] = {match->vertices[local[0]], match->vertices[local[1]]};
    const int node = nodes[dim + edge], twin = node_between(solid->mesh, match->partner, twin_ends);
    if (fluid->twin[node] == twin)
        return FSI_OK;

    double middle[FSI_MAX_DIM];
    fsi_mesh_mean(fluid->mesh, 2, ends, middle);
    FSI_TRY(agree(fsi_mesh_point(fluid->mesh, node), fsi_mesh_point(solid->mesh, twin), dim, middle,
                  match->tolerance));
    return pair_nodes(fluid, node, solid, twin);
}

static fsi_status pair_facet(party *fluid, party *solid, int facet, const fsi_match *match)
{
    const fsi_mesh *mesh = fluid->mesh;
    const int dim = mesh->dim;
    int nodes[FSI_MAX_FACET_NODES], twins[FSI_MAX_FACET_NODES];
    fsi_mesh_side(mesh, mesh->facets[facet], nodes);
    fsi_mesh_side(solid->mesh, solid->mesh->facets[match->partner], twins);
    if (fsi_vertices_are_odd(dim, match->vertices) == fsi_vertices_are_odd(dim, twins))
        return fail_overlap(mesh, solid->mesh, fsi_mesh_place(mesh, dim, nodes));

    for (int k = 0; k < dim; k++)
        FSI_TRY(pair_nodes(fluid, nodes[k], solid, match->vertices[k]));
    for (int edge = 0; edge < mesh->facet_nodes - dim; edge++)
        FSI_TRY(pair_edge(fluid, solid, nodes, edge, match));

    return FSI_OK;
}

static const fsi_group *named_interface(const fsi_mesh *mesh)
{
    for (int g = 0; g < mesh->group_count; g++)
        if (fsi_group_is_interface(&mesh->groups[g]) && mesh->groups[g].count > 0)
            return &mesh->groups[g];
    return NULL;
}

static bool is_all_shared(const party *p)
{
    const fsi_group *group = named_interface(p->mesh);
    for (int i = 0; i < group->count; i++)
        if (!p->shared[group->facets[i]])
            return false;
    return true;
}

/* Within one file, the group may also border a region that is left out, on one side. */
static bool are_unlike(const party *fluid, const party *solid)
{
    if (!named_interface(fluid->mesh) || !named_interface(solid->mesh))
        return false;
    const int unlike = !is_all_shared(fluid) + !is_all_shared(solid);
    return unlike > (strcmp(fluid->mesh->path, solid->mesh->path) == 0);
}

static void list_own_nodes(fsi_pool *pool, fsi_mesh *mesh)
{
    const fsi_group *group = named_interface(mesh);
    bool *on_it = FSI_NEW(pool, bool, mesh->node_count);
    for (int i = 0; i < group->count; i++)
        for (int k = 0; k < mesh->facet_nodes; k++)
            on_it[fsi_facet_node(mesh, group->facets[i], k)] = true;
    mesh->interface_nodes = FSI_NEW(&mesh->pool, int, group->count * mesh->facet_nodes);
    for (int node = 0; node < mesh->node_count; node++)
        if (on_it[node])
            mesh->interface_nodes[mesh->interface_count++] = node;
}

static void set_interface(const party *p, int node_count)
{
    fsi_mesh *mesh = p->mesh;
    fsi_group_set_interface(mesh, p->shared);
    mesh->interface_count = node_count;
    mesh->interface_nodes = FSI_NEW(&mesh->pool, int, node_count);
}

/* Lists the paired nodes in the fluid's order, and puts the solid's exactly on the fluid's. */
static fsi_status list_nodes(const party *fluid, const party *solid)
{
    int count = 0;
    for (int node = 0; node < fluid->mesh->node_count; node++)
        count += fluid->twin[node] >= 0;
    if (count == 0)
        return fsi_fail(FSI_BAD_INPUT,
                        "the %s and the %s share no facets. They must touch, with the same nodes "
                        "on both sides (in Gmsh: BooleanFragments or Coherence), or each have a "
                        "group 'interface'",
                        fluid->mesh->name, solid->mesh->name);

    set_interface(fluid, count);
    set_interface(solid, count);
    for (int node = 0, i = 0; i < count; node++) {
        const int twin = fluid->twin[node];
        if (twin < 0)
            continue;
        fluid->mesh->interface_nodes[i] = node;
        solid->mesh->interface_nodes[i++] = twin;
        fsi_copy(fsi_mesh_point(solid->mesh, twin), fsi_mesh_point(fluid->mesh, node),
                 (size_t)fluid->mesh->dim);
    }
    return FSI_OK;
}

static fsi_status join(fsi_pool *pool, fsi_mesh *fluid_mesh, fsi_mesh *solid_mesh)
{
    FSI_TRY(check_cells_apart(pool, fluid_mesh, solid_mesh));
    party fluid = start_party(pool, fluid_mesh), solid = start_party(pool, solid_mesh);
    const fsi_match *matches = fsi_mesh_match(pool, FSI_MATCH_FACETS, fluid_mesh, solid_mesh);
    for (int f = 0; f < fluid_mesh->facet_count; f++)
        if (matches[f].partner >= 0)
            fluid.shared[f] = solid.shared[matches[f].partner] = true;
    if (are_unlike(&fluid, &solid)) {
        list_own_nodes(pool, fluid_mesh);
        list_own_nodes(pool, solid_mesh);
        return FSI_OK;
    }
    for (int f = 0; f < fluid_mesh->facet_count; f++)
        if (fluid.shared[f])
            FSI_TRY(pair_facet(&fluid, &solid, f, &matches[f]));
    return list_nodes(&fluid, &solid);
}

fsi_status fsi_mesh_join(fsi_mesh *fluid, fsi_mesh *solid)
{
    if (fluid->dim != solid->dim)
        return fsi_fail(FSI_BAD_INPUT, "the %s's mesh is %dD, but the %s's is %dD", fluid->name,
                        fluid->dim, solid->name, solid->dim);
    fsi_pool pool = {0};
    const fsi_status status = join(&pool, fluid, solid);
    fsi_pool_free(&pool);
    return status;
}

bool fsi_mesh_shares_interface(const fsi_mesh *fluid, const fsi_mesh *solid)
{
    bool shares =
        fluid->interface_count == solid->interface_count && fluid->degree == solid->degree;
    for (int k = 0; shares && k < fluid->interface_count; k++)
        shares = fsi_point_distance(fluid->dim, fsi_mesh_point(fluid, fluid->interface_nodes[k]),
                                    fsi_mesh_point(solid, solid->interface_nodes[k])) == 0;
    return shares;
}
