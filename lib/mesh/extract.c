/* From regions of a source to the mesh of a field. Vertices, and then edges, are numbered as the
 * sorted cells first use them, so that what is close in space is close in memory. */
#include "mesh/extract.h"

#include "mesh/groups.h"

static bool has_elements(const fsi_source *source, int group)
{
    for (int b = 0; b < source->block_count; b++)
        if (source->blocks[b].group == group && source->blocks[b].count > 0)
            return true;
    return false;
}

static fsi_status choose_regions(fsi_draft *draft, const char *list)
{
    const fsi_source *source = draft->source;
    fsi_group *regions = FSI_NEW(&draft->pool, fsi_group, source->group_count);
    int *group_of_region = FSI_NEW(&draft->pool, int, source->group_count);
    int count = 0;
    for (int g = 0; g < source->group_count; g++) {
        const fsi_source_group *group = &source->groups[g];
        if (group->dim == source->dim && has_elements(source, g)) {
            regions[count] = (fsi_group){.name = group->name, .tag = group->tag};
            group_of_region[count++] = g;
        }
    }

    bool *listed = FSI_NEW(&draft->pool, bool, count);
    FSI_TRY(fsi_groups_choose("region", count, regions, list, listed));
    draft->chosen = FSI_NEW(&draft->pool, bool, source->group_count);
    for (int r = 0; r < count; r++)
        draft->chosen[group_of_region[r]] = listed[r];
    return FSI_OK;
}

static void number_vertices(fsi_draft *draft, fsi_mesh *mesh)
{
    draft->vertex_of_point = FSI_NEW(&draft->pool, int, draft->source->point_count);
    for (int p = 0; p < draft->source->point_count; p++)
        draft->vertex_of_point[p] = -1;
    for (int c = 0; c < mesh->cell_count; c++) {
        for (int k = 0; k <= mesh->dim; k++) {
            int *vertex = &draft->vertex_of_point[draft->cells[c].nodes[k]];
            if (*vertex < 0)
                *vertex = mesh->vertex_count++;
            fsi_mesh_cell(mesh, c)[k] = *vertex;
        }
    }
}

/* The vertices at the ends of the edge that has a cell's k-th node. */
static void edge_ends(const fsi_mesh *mesh, int cell, int k, int ends[2])
{
    for (int i = 0; i < 2; i++)
        ends[i] = fsi_mesh_cell(mesh, cell)[fsi_edge_vertices[k - mesh->dim - 1][i]];
}

static void number_edges(fsi_draft *draft, fsi_mesh *mesh)
{
    mesh->node_count = mesh->vertex_count;
    for (int c = 0; c < mesh->cell_count; c++) {
        for (int k = mesh->dim + 1; k < mesh->cell_nodes; k++) {
            int ends[2];
            edge_ends(mesh, c, k, ends);
            const int node =
                fsi_table_add(&draft->known_edges, fsi_simplex_key(2, ends), mesh->node_count);
            mesh->node_count += node == mesh->node_count;
            fsi_mesh_cell(mesh, c)[k] = node;
        }
    }
}

/* A node lies where the source has it, or else in the middle of its edge. */
static void place_nodes(fsi_draft *draft, fsi_mesh *mesh)
{
    mesh->points = FSI_NEW(&mesh->pool, double, (size_t)mesh->node_count *(size_t)mesh->dim);
    bool *given = FSI_NEW(&draft->pool, bool, mesh->node_count);
    for (int c = 0; c < mesh->cell_count; c++) {
        for (int k = 0; k < mesh->cell_nodes; k++) {
            const int node = fsi_mesh_cell(mesh, c)[k], point = draft->cells[c].nodes[k];
            double *position = fsi_mesh_point(mesh, node);
            if (point >= 0) {
                fsi_copy(position, fsi_draft_point(draft, point), (size_t)mesh->dim);
                given[node] = true;
            } else if (!given[node]) {
                int ends[2];
                edge_ends(mesh, c, k, ends);
                fsi_mesh_mean(mesh, 2, ends, position);
            }
        }
    }
}

static fsi_status build(fsi_draft *draft, const char *regions, fsi_mesh *mesh)
{
    FSI_TRY(choose_regions(draft, regions));
    FSI_TRY(fsi_draft_cells(draft));
    mesh->cell_count = draft->cell_count;
    mesh->cells = FSI_NEW(&mesh->pool, int, mesh->cell_count * mesh->cell_nodes);
    number_vertices(draft, mesh);
    number_edges(draft, mesh);
    place_nodes(draft, mesh);
    fsi_draft_regions(draft, mesh);
    return fsi_draft_boundary(draft, mesh);
}

fsi_status fsi_mesh_extract(const fsi_source *source, const char *name, const char *regions,
                            fsi_mesh *mesh)
{
    fsi_mesh_start(mesh, name, source->path, source->dim);
    fsi_draft draft = {.source = source};
    const fsi_status status = build(&draft, regions, mesh);
    fsi_table_free(&draft.known_cells);
    fsi_table_free(&draft.known_edges);
    fsi_table_free(&draft.known_sides);
    fsi_table_free(&draft.boundary);
    fsi_pool_free(&draft.pool);
    return fsi_at(status, source->path);
}
