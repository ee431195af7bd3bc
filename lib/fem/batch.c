#include "fem/batch.h"

static bool is_chosen(const fsi_mesh *mesh, int cell, const bool *touching)
{
    bool chosen = !touching;
    for (int n = 0; n < mesh->cell_nodes && !chosen; n++)
        chosen = touching[mesh->cells[cell * mesh->cell_nodes + n]];
    return chosen;
}

fsi_batches fsi_batches_create(fsi_pool *pool, const fsi_mesh *mesh, const bool *touching)
{
    int chosen = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        chosen += is_chosen(mesh, cell, touching);
    fsi_batches batches = {.count = (chosen + FSI_LANES - 1) / FSI_LANES};
    batches.items = FSI_NEW(pool, fsi_batch, batches.count);

    for (int cell = 0, placed = 0; cell < mesh->cell_count; cell++) {
        if (!is_chosen(mesh, cell, touching))
            continue;
        fsi_batch *batch = &batches.items[placed++ / FSI_LANES];
        for (int lane = batch->count++; lane < FSI_LANES; lane++) {
            batch->cells[lane] = cell;
            for (int n = 0; n < mesh->cell_nodes; n++)
                batch->nodes[n][lane] = mesh->cells[cell * mesh->cell_nodes + n];
        }
    }
    return batches;
}
