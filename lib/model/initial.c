#include "model/initial.h"

#include "base/file.h"
#include "base/vector.h"
#include "fem/quality.h"
#include "model/coupling.h"
#include "state/image.h"

#include <string.h>

static fsi_status read_settings(fsi_case *settings, const char *path, fsi_words overrides)
{
    fsi_text text = {0};
    fsi_status status = fsi_file_read_text(path, &text);
    if (status == FSI_OK)
        status = fsi_case_parse(settings, fsi_text_string(&text), path);
    fsi_text_free(&text);
    for (int i = 0; i < overrides.count && status == FSI_OK; i++)
        status = fsi_case_override(settings, overrides.items[i]);
    return status == FSI_OK ? fsi_case_check(settings) : status;
}

static const char *mesh_path(fsi_case *settings, const char *key)
{
    const char *file = fsi_case_text(settings, "mesh", key);
    const size_t length = strlen(file);
    if (length >= 2 && file[0] == '"' && file[length - 1] == '"')
        file = fsi_pool_format(&settings->pool, "%.*s", (int)length - 2, file + 1);
    return fsi_path_beside(&settings->pool, settings->source, file);
}

/* `source` is kept from one body to the next, and read anew only for another file. */
static fsi_status read_mesh(fsi_case *settings, const char *name, fsi_source *source,
                            fsi_mesh *mesh)
{
    const char *key = fsi_case_find(settings, "mesh", name) ? name : "file";
    FSI_TRY(fsi_case_require(settings, "mesh", key));
    const char *path = mesh_path(settings, key);
    if (!source->path || strcmp(source->path, path) != 0) {
        const fsi_parameters *p = &settings->parameters;
        fsi_source_free(source);
        FSI_TRY(fsi_at(fsi_source_read(path, (fsi_geo_parameters){p->count, p->names, p->values},
                                       fsi_case_number(settings, "mesh", "scale"), source),
                       fsi_case_place(settings, "mesh", key)));
    }
    return fsi_at(fsi_mesh_extract(source, name, fsi_case_text(settings, name, "region"), mesh),
                  fsi_case_place(settings, name, "region"));
}

static fsi_status read_solid_mesh(fsi_model *model, fsi_source *source)
{
    fsi_case *settings = model->settings;
    fsi_mesh *fluid = &model->fluid.mesh, *solid = &model->solid.mesh;
    const char *place = fsi_case_place(settings, "solid", "region");
    if (model->wall.kind != FSI_THICK)
        return fsi_at(
            fsi_mesh_peel(fluid, "solid", fsi_case_text(settings, "solid", "region"), solid),
            place);
    FSI_TRY(read_mesh(settings, "solid", source, solid));
    return model->coupled ? fsi_at(fsi_mesh_join(fluid, solid), place) : FSI_OK;
}

/* Gmsh bends the edges on a curved boundary without a look at the cells behind them. */
static int unfold_meshes(fsi_model *model)
{
    fsi_mesh *const meshes[] = {&model->fluid.mesh, &model->solid.mesh};
    double *shared = FSI_NEW(&model->settings->pool, double, fsi_interface_size(meshes[0]));
    int most = 0;
    for (int round = 0, folded = 1; round < 20 && folded > 0; round++) {
        folded = 0;
        for (int k = 0; k < 2; k++) {
            folded += meshes[k]->cell_count > 0 && !fsi_mesh_is_thin(meshes[k])
                          ? fsi_quality_unfold(meshes[k])
                          : 0;
            fsi_interface_gather(meshes[k], meshes[k]->points, shared);
            fsi_interface_scatter(meshes[1 - k], shared, meshes[1 - k]->points);
        }
        most = folded > most ? folded : most;
    }
    return most;
}

/* A parameter that is set on the command line and used nowhere is most likely misspelt. */
static fsi_status check_used(fsi_case *settings, const char *path, const char *name)
{
    if (strcmp(fsi_case_find(settings, "parameters", name)->origin, "--set") != 0)
        return FSI_OK;
    fsi_text text = {0};
    fsi_file_read_text(path, &text);
    for (int i = 0; i < settings->count; i++) {
        const fsi_setting *s = &settings->settings[i];
        fsi_text_add(&text, " %s ", s->value);
        if (strcmp(s->section, "mesh") == 0 && strstr(s->value, ".geo"))
            fsi_file_read(mesh_path(settings, s->key), &text);
    }
    const bool used = fsi_mentions(fsi_text_string(&text), name) ||
                      fsi_mentions(fsi_text_string(&text), "Include");
    fsi_text_free(&text);
    return used ? FSI_OK
                : fsi_case_fail(settings, "parameters", name,
                                "neither the case nor its .geo file has this parameter");
}

fsi_status fsi_model_from_file(fsi_model *model, fsi_case *settings, const char *path,
                               fsi_words overrides)
{
    FSI_TRY(read_settings(settings, path, overrides));
    FSI_TRY(fsi_model_begin(model, settings));
    for (int i = 0; i < settings->parameters.count; i++)
        FSI_TRY(check_used(settings, path, settings->parameters.names[i]));

    fsi_source source = {0};
    fsi_status status = FSI_OK;
    if (model->fluid.present)
        status = read_mesh(settings, "fluid", &source, &model->fluid.mesh);
    if (model->solid.present && status == FSI_OK)
        status = read_solid_mesh(model, &source);
    fsi_source_free(&source);
    FSI_TRY(status);
    model->unfolded = unfold_meshes(model);
    return fsi_model_complete(model);
}

const char *fsi_model_pipeline(const fsi_model *model)
{
    if (model->wall.is_split)
        return "beta-scheme";
    if (model->coupled)
        return model->moving ? "coupled" : "fixed-mesh";
    return model->solid.present ? "solid" : model->mesh_motion ? "moving-fluid" : "fluid";
}

/* Adds a field at t = 0, which is zero without an expression. */
static fsi_status add_field(fsi_state *state, const char *name, const char *meaning,
                            const fsi_mesh *mesh, int components, const double *points,
                            fsi_expression *expression)
{
    const fsi_shape shape =
        components == 1 ? fsi_mesh_scalar_shape(mesh) : fsi_mesh_vector_shape(mesh);
    fsi_variable *variable = fsi_state_set(state, name, FSI_DOUBLE, shape, NULL);
    fsi_variable_describe(variable, "long_name", meaning);
    fsi_variable_describe(variable, "mesh",
                          strcmp(mesh->name, "fluid") == 0 ? "fluid_mesh" : "solid_mesh");
    fsi_variable_describe(variable, "location", "node");
    return fsi_nodal_values(expression, components, mesh, points, 0, variable->data);
}

static double *values_of(const fsi_state *state, const char *name)
{
    return fsi_state_find(state, name)->data;
}

static fsi_status write_fluid(const fsi_model *model, fsi_state *state)
{
    const fsi_mesh *mesh = &model->fluid.mesh;
    const size_t size = (size_t)mesh->node_count * (size_t)mesh->dim;
    double *points = FSI_NEW(&model->settings->pool, double, size);
    fsi_mesh_store(mesh, state);
    fsi_copy(points, mesh->points, size);
    if (model->moving) {
        FSI_TRY(add_field(state, "mesh_velocity", "velocity of the fluid mesh", mesh, mesh->dim,
                          points, NULL));
        FSI_TRY(add_field(state, "mesh_displacement", "displacement of the fluid mesh", mesh,
                          mesh->dim, mesh->points, model->mesh_motion));
        fsi_add_scaled(size, 1, values_of(state, "mesh_displacement"), points);
    }
    FSI_TRY(add_field(state, "fluid_velocity", "velocity of the fluid", mesh, mesh->dim, points,
                      model->fluid.initial_velocity));
    return add_field(state, "fluid_pressure", "pressure of the fluid", mesh, 1, points, NULL);
}

static fsi_status write_solid(const fsi_model *model, fsi_state *state)
{
    const fsi_mesh *mesh = &model->solid.mesh;
    fsi_mesh_store(mesh, state);
    FSI_TRY(add_field(state, "solid_displacement", "displacement of the solid", mesh, mesh->dim,
                      mesh->points, model->initial_displacement));
    return add_field(state, "solid_velocity", "velocity of the solid", mesh, mesh->dim,
                     mesh->points, model->timing.steady ? NULL : model->solid.initial_velocity);
}

static void write_interface(const fsi_mesh *solid, fsi_state *state)
{
    fsi_interface_publish(state, "coupled_points", solid, solid->points);
    fsi_interface_publish(state, "interface_displacement", solid,
                          values_of(state, "solid_displacement"));
    fsi_interface_publish(state, "interface_velocity", solid, values_of(state, "solid_velocity"));
    fsi_state_set(state, "interface_force", FSI_DOUBLE,
                  fsi_state_find(state, "coupled_points")->shape, NULL);
}

/* The folder's name for "NAME/case.ini", and otherwise the file's. */
static const char *title_of(fsi_pool *pool, const char *path)
{
    const fsi_words parts = fsi_split(pool, path, '/');
    const char *file = parts.items[parts.count - 1];
    const char *folder = parts.count > 1 ? parts.items[parts.count - 2] : ".";
    return strcmp(file, "case.ini") == 0 && folder[0] != '.' && folder[0] != '\0' ? folder : file;
}

fsi_status fsi_model_write_initial(const fsi_model *model, fsi_state *state)
{
    fsi_state_set_text(state, "Conventions", "CF-1.8 UGRID-1.0");
    fsi_state_set_text(state, "title", title_of(&model->settings->pool, model->settings->source));
    fsi_state_set_text(state, "pipeline", fsi_model_pipeline(model));
    fsi_state_set_int(state, "format_version", FSI_FORMAT_VERSION);
    fsi_state_set_number(state, "time", 0);
    if (model->wall.is_split)
        fsi_state_set_text(state, "inexact", "beta-scheme");
    fsi_case_store(model->settings, state);
    fsi_model_declare(model, state);
    if (model->fluid.present)
        FSI_TRY(write_fluid(model, state));
    if (model->solid.present)
        FSI_TRY(write_solid(model, state));
    if (model->coupled) {
        write_interface(&model->solid.mesh, state);
        fsi_model_guess_impedances(model, state);
    }
    return FSI_OK;
}
