/* The named parts of a mesh's volume. */
#include "mesh/extract.h"
#include "mesh/groups.h"

/* Marks the draft's cells that a block has, by their arrival, and counts them. */
static int mark_block(const fsi_draft *draft, const fsi_source_block *block, bool *member)
{
    int count = 0;
    for (long e = 0; e < block->count; e++) {
        const int *nodes = block->nodes + e * block->node_count;
        const int cell =
            fsi_table_find(&draft->known_cells, fsi_simplex_key(draft->source->dim + 1, nodes));
        if (cell >= 0)
            member[cell] = true;
        count += cell >= 0;
    }
    return count;
}

/* `member` is all false, before and after. */
static void add_region(const fsi_draft *draft, int group, bool *member, fsi_mesh *mesh)
{
    const fsi_source *source = draft->source;
    int count = 0;
    for (int b = 0; b < source->block_count; b++)
        if (source->blocks[b].group == group)
            count += mark_block(draft, &source->blocks[b], member);
    if (count == 0)
        return;
    fsi_group region = {.name = fsi_pool_format(&mesh->pool, "%s", source->groups[group].name),
                        .tag = source->groups[group].tag,
                        .facets = FSI_NEW(&mesh->pool, int, count)};
    for (int c = 0; c < mesh->cell_count; c++) {
        if (member[draft->cells[c].arrival])
            region.facets[region.count++] = c;
        member[draft->cells[c].arrival] = false;
    }
    mesh->regions[mesh->region_count++] = region;
}

void fsi_draft_regions(fsi_draft *draft, fsi_mesh *mesh)
{
    const fsi_source *source = draft->source;
    bool *member = FSI_NEW(&draft->pool, bool, mesh->cell_count);
    mesh->regions = FSI_NEW(&mesh->pool, fsi_group, source->group_count);
    for (int g = 0; g < source->group_count; g++)
        if (source->groups[g].dim == source->dim)
            add_region(draft, g, member, mesh);
    if (mesh->region_count == 1)
        mesh->region_count = 0;
}

fsi_status fsi_mesh_select_cells(const fsi_mesh *mesh, const char *regions, bool *selected)
{
    if (mesh->region_count == 0)
        return fsi_fail(FSI_BAD_INPUT,
                        "the %s is all one region; give its parts physical groups in the mesh",
                        mesh->name);
    fsi_pool pool = {0};
    bool *listed = FSI_NEW(&pool, bool, mesh->region_count);
    const fsi_status status =
        fsi_groups_choose("region", mesh->region_count, mesh->regions, regions, listed);
    for (int r = 0; r < mesh->region_count; r++)
        for (int k = 0; listed[r] && k < mesh->regions[r].count; k++)
            selected[mesh->regions[r].facets[k]] = true;
    fsi_pool_free(&pool);
    return status;
}
