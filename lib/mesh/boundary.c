/* The boundary of a mesh, which is the sides that belong to one cell only, and its groups. */
#include "mesh/element.h"
#include "mesh/extract.h"
#include "mesh/groups.h"

#include <string.h>

/* The sides of all cells are numbered in a row. */
static fsi_facet side_at(const fsi_mesh *mesh, int index)
{
    return (fsi_facet){index / (mesh->dim + 1), index % (mesh->dim + 1)};
}

/* Notes a side, and marks it and its twin as shared if it has been seen before. */
static fsi_status pair_side(fsi_draft *draft, const fsi_mesh *mesh, int index, bool *shared)
{
    const int dim = mesh->dim;
    int nodes[FSI_MAX_FACET_NODES], twin_nodes[FSI_MAX_FACET_NODES];
    fsi_mesh_side(mesh, side_at(mesh, index), nodes);
    const int twin = fsi_table_add(&draft->known_sides, fsi_simplex_key(dim, nodes), index);
    if (twin == index)
        return FSI_OK;

    fsi_mesh_side(mesh, side_at(mesh, twin), twin_nodes);
    if (shared[twin] || fsi_vertices_are_odd(dim, nodes) == fsi_vertices_are_odd(dim, twin_nodes))
        return fsi_fail(FSI_BAD_INPUT,
                        "the mesh is non-manifold or folded: two cells lie on the same side of the "
                        "facet at %s. Look there for parts of the geometry that overlap",
                        fsi_mesh_place(mesh, dim, nodes));
    shared[index] = shared[twin] = true;
    return FSI_OK;
}

static fsi_status find_facets(fsi_draft *draft, fsi_mesh *mesh)
{
    const int side_count = mesh->cell_count * (mesh->dim + 1);
    bool *shared = FSI_NEW(&draft->pool, bool, side_count);
    for (int s = 0; s < side_count; s++)
        FSI_TRY(pair_side(draft, mesh, s, shared));

    const int pair_count = side_count - (int)draft->known_sides.count;
    mesh->facets = FSI_NEW(&mesh->pool, fsi_facet, side_count - 2 * pair_count);
    for (int s = 0; s < side_count; s++) {
        if (shared[s])
            continue;
        int nodes[FSI_MAX_FACET_NODES];
        fsi_mesh_side(mesh, side_at(mesh, s), nodes);
        fsi_table_add(&draft->boundary, fsi_simplex_key(mesh->dim, nodes), mesh->facet_count);
        mesh->facets[mesh->facet_count++] = side_at(mesh, s);
    }
    return FSI_OK;
}

/* Marks each boundary facet whose vertices are all among those of an element. */
static void mark_element(const fsi_draft *draft, int count, const int *points, bool *marked)
{
    const int dim = draft->source->dim;
    for (unsigned subset = 0; subset < 1u << count; subset++) {
        if (__builtin_popcount(subset) != dim)
            continue;
        int vertices[FSI_MAX_DIM], taken = 0;
        for (int k = 0; k < count; k++)
            if (subset >> k & 1)
                vertices[taken++] = draft->vertex_of_point[points[k]];
        const int facet = fsi_table_find(&draft->boundary, fsi_simplex_key(dim, vertices));
        if (facet >= 0)
            marked[facet] = true;
    }
}

/* Marks the facets that a block's elements touch, leaving out the mesh's own cells. */
static void mark_block(const fsi_draft *draft, const fsi_source_block *block, bool *marked)
{
    const int dim = draft->source->dim;
    fsi_element_kind kind;
    if (!fsi_element_kind_find(block->gmsh_type, &kind))
        return;
    const bool may_be_ours = kind.dim == dim && kind.vertex_count == dim + 1;
    for (int e = 0; e < block->count; e++) {
        const int *points = block->nodes + (size_t)e * (size_t)block->node_count;
        if (!may_be_ours ||
            fsi_table_find(&draft->known_cells, fsi_simplex_key(dim + 1, points)) < 0)
            mark_element(draft, kind.vertex_count, points, marked);
    }
}

static void add_group(fsi_mesh *mesh, const char *name, int tag, bool *marked)
{
    fsi_group *group = &mesh->groups[mesh->group_count++];
    *group = (fsi_group){.name = fsi_pool_format(&mesh->pool, "%s", name), .tag = tag};
    fsi_group_fill(mesh, group, marked);
    memset(marked, 0, (size_t)mesh->facet_count * sizeof *marked);
}

static void add_source_groups(const fsi_draft *draft, fsi_mesh *mesh, bool *marked)
{
    const fsi_source *source = draft->source;
    for (int g = 0; g < source->group_count; g++) {
        if (source->groups[g].dim != mesh->dim - 1)
            continue;
        for (int b = 0; b < source->block_count; b++)
            if (source->blocks[b].group == g)
                mark_block(draft, &source->blocks[b], marked);
        add_group(mesh, source->groups[g].name, source->groups[g].tag, marked);
    }
}

static void add_missing_interface(const fsi_draft *draft, fsi_mesh *mesh, bool *marked)
{
    const fsi_source *source = draft->source;
    for (int g = 0; g < mesh->group_count; g++)
        if (fsi_group_is_interface(&mesh->groups[g]))
            return;
    for (int b = 0; b < source->block_count; b++) {
        const int g = source->blocks[b].group;
        if (source->groups[g].dim == mesh->dim && !draft->chosen[g])
            mark_block(draft, &source->blocks[b], marked);
    }
    add_group(mesh, "interface", 0, marked);
}

fsi_status fsi_draft_boundary(fsi_draft *draft, fsi_mesh *mesh)
{
    FSI_TRY(find_facets(draft, mesh));
    bool *marked = FSI_NEW(&draft->pool, bool, mesh->facet_count);
    mesh->groups = FSI_NEW(&mesh->pool, fsi_group, draft->source->group_count + 1);
    add_source_groups(draft, mesh, marked);
    add_missing_interface(draft, mesh, marked);
    return FSI_OK;
}
