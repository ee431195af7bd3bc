#include "fluid/pressure.h"

#include "base/vector.h"

static const int *nodes_of(const fsi_mesh *mesh, int cell)
{
    return mesh->cells + (long)cell * mesh->cell_nodes;
}

/* The position of a vertex in the cell without held pressures that comes closest to holding it. */
static fsi_location find_source(const fsi_open_pressures *open, int vertex)
{
    const fsi_mesh *mesh = open->mesh;
    fsi_location best = {.depth = -1e300};
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        bool usable = true;
        for (int v = 0; v <= mesh->dim; v++)
            usable = usable && !open->held[nodes_of(mesh, cell)[v]];
        if (!usable)
            continue;
        const fsi_location location =
            fsi_locate_in(mesh, mesh->points, mesh->points + (long)vertex * mesh->dim, cell);
        best = location.depth > best.depth ? location : best;
    }
    return best;
}

static void hold_orphans(fsi_pool *pool, const bool *fixed, fsi_open_pressures *open)
{
    const fsi_mesh *mesh = open->mesh;
    for (int v = 0; v < mesh->vertex_count; v++)
        open->held[v] = true;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *nodes = nodes_of(mesh, cell);
        bool prescribed = true;
        for (int k = 0; k < mesh->cell_nodes * mesh->dim; k++)
            prescribed = prescribed && fixed[nodes[k / mesh->dim] * mesh->dim + k % mesh->dim];
        for (int v = 0; v <= mesh->dim && !prescribed; v++)
            open->held[nodes[v]] = false;
    }
    open->orphans = FSI_NEW(pool, struct fsi_orphan, mesh->facet_count);
    for (int v = 0; v < mesh->vertex_count; v++)
        if (open->held[v])
            open->orphans[open->orphan_count++] = (struct fsi_orphan){v, find_source(open, v)};
}

void fsi_pressures_init(fsi_pool *pool, fsi_constraints *constraints, bool closed,
                        fsi_open_pressures *open)
{
    const fsi_mesh *mesh = constraints->space->mesh;
    *open = (fsi_open_pressures){.mesh = mesh,
                                 .closed = closed,
                                 .held = constraints->fixed + constraints->space->primal_count,
                                 .shares = FSI_NEW(pool, double, mesh->vertex_count)};
    hold_orphans(pool, constraints->fixed, open);
    int first = 0;
    while (first + 1 < mesh->vertex_count && open->held[first])
        first++;
    open->held[first] |= closed;
}

void fsi_pressures_place(fsi_open_pressures *open, const double *points)
{
    if (open->closed)
        fsi_vertex_shares(open->mesh, points, open->shares);
}

/* For the other equations to imply the one that is left out, they must add up to zero. So any net
 * flow of the boundary values is spread evenly. */
void fsi_pressures_balance(const fsi_open_pressures *open, double *continuity)
{
    if (!open->closed)
        return;
    double net = 0, share = 1;
    for (int k = 0; k < open->orphan_count; k++) {
        continuity[open->orphans[k].vertex] = 0;
        share -= open->shares[open->orphans[k].vertex];
    }
    for (int v = 0; v < open->mesh->vertex_count; v++)
        net += continuity[v];
    fsi_add_scaled((size_t)open->mesh->vertex_count, -net / share, open->shares, continuity);
}

void fsi_pressures_settle(const fsi_open_pressures *open, double *p)
{
    const fsi_mesh *mesh = open->mesh;
    for (const struct fsi_orphan *o = open->orphans; o < open->orphans + open->orphan_count; o++) {
        p[o->vertex] = 0;
        for (int v = 0; v <= mesh->dim; v++)
            p[o->vertex] += o->source.barycentric[v] * p[nodes_of(mesh, o->source.cell)[v]];
    }
    const double mean = open->closed ? fsi_dot((size_t)mesh->vertex_count, open->shares, p) : 0;
    for (int v = 0; v < mesh->vertex_count; v++)
        p[v] -= mean;
}
