#include "post/distance.h"

#include "fem/point.h"
#include "time/timing.h"

#include <math.h>
#include <string.h>

static bool is_same_mesh(const fsi_mesh *a, const fsi_mesh *b)
{
    const size_t coordinates = (size_t)a->node_count * (size_t)a->dim;
    const size_t indices = (size_t)a->cell_count * (size_t)a->cell_nodes;
    return a->dim == b->dim && a->cell_dim == b->cell_dim && a->node_count == b->node_count &&
           a->cell_count == b->cell_count &&
           memcmp(a->points, b->points, coordinates * sizeof *a->points) == 0 &&
           memcmp(a->cells, b->cells, indices * sizeof *a->cells) == 0;
}

static bool is_field_on(const fsi_mesh *mesh, const fsi_variable *variable)
{
    return fsi_starts_with(fsi_variable_text(variable, "mesh"), mesh->name) &&
           strcmp(fsi_variable_text(variable, "location"), "node") == 0;
}

static double norm(const fsi_mesh *mesh, int components, const double *field)
{
    const fsi_rule rule = fsi_rule_exact_to(mesh->cell_dim, mesh->degree, 5);
    double sum = 0, value[FSI_MAX_DIM];
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        for (int q = 0; q < rule.count; q++) {
            const fsi_point p = fsi_point_in_cell(mesh, mesh->points, cell, &rule.points[q]);
            fsi_point_value(&p, components, field, value);
            for (int i = 0; i < components; i++)
                sum += p.measure * value[i] * value[i];
        }
    }
    return sqrt(sum);
}

static fsi_status measure_field(fsi_pool *pool, const fsi_mesh *mesh, const fsi_variable *field,
                                const fsi_state *a, const fsi_state *b, fsi_distance *result)
{
    const int components = field->shape.rank > 1 ? mesh->dim : 1;
    const size_t count = (size_t)mesh->node_count * (size_t)components;
    const double *in_a = NULL, *in_b = NULL;
    FSI_TRY(fsi_state_doubles(a, field->name, count, &in_a));
    FSI_TRY(fsi_state_doubles(b, field->name, count, &in_b));

    double *difference = FSI_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        difference[i] = in_a[i] - in_b[i];
    *result = (fsi_distance){field->name, norm(mesh, components, difference),
                             norm(mesh, components, in_b)};
    return FSI_OK;
}

static fsi_status measure_body(fsi_pool *pool, const char *name, const fsi_state *a,
                               const fsi_state *b, fsi_mesh meshes[2], fsi_distances *distances)
{
    if (!fsi_mesh_is_stored(a, name) && !fsi_mesh_is_stored(b, name))
        return FSI_OK;
    if (!fsi_mesh_is_stored(a, name) || !fsi_mesh_is_stored(b, name))
        return fsi_fail(FSI_BAD_INPUT, "only one of them has a %s", name);
    FSI_TRY(fsi_mesh_load(a, name, &meshes[0]));
    FSI_TRY(fsi_mesh_load(b, name, &meshes[1]));
    if (!is_same_mesh(&meshes[0], &meshes[1]))
        return fsi_fail(FSI_BAD_INPUT,
                        "their %s meshes differ; postproc compare can compare their probes", name);

    for (int i = 0; i < b->count; i++) {
        const fsi_variable *field = b->variables[i];
        if (is_field_on(meshes, field) && fsi_state_find(a, field->name))
            FSI_TRY(
                measure_field(pool, meshes, field, a, b, &distances->items[distances->count++]));
    }
    return FSI_OK;
}

fsi_status fsi_distances_measure(fsi_pool *pool, const fsi_state *a, const fsi_state *b,
                                 fsi_distances *distances)
{
    static const char *const bodies[] = {"fluid", "solid"};
    const double time_a = fsi_state_number(a, "time", 0), time_b = fsi_state_number(b, "time", 0);
    if (!fsi_same_time(time_a, time_b))
        return fsi_fail(FSI_BAD_INPUT, "their times differ: %.12g and %.12g", time_a, time_b);

    *distances = (fsi_distances){.items = FSI_NEW(pool, fsi_distance, b->count)};
    for (int i = 0; i < FSI_COUNT(bodies); i++) {
        fsi_mesh meshes[2] = {0};
        const fsi_status status = measure_body(pool, bodies[i], a, b, meshes, distances);
        fsi_mesh_free(&meshes[0]);
        fsi_mesh_free(&meshes[1]);
        FSI_TRY(status);
    }
    return distances->count > 0 ? FSI_OK : fsi_fail(FSI_BAD_INPUT, "they have no field in common");
}
