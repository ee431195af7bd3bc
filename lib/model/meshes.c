#include "model/meshes.h"

#include "base/file.h"
#include "fem/quality.h"
#include "mesh/lining.h"
#include "model/interface.h"
#include "model/rigid.h"
#include "remesh/remesh.h"

#include <string.h>

static const char *mesh_path(fsi_case *settings, const char *key)
{
    const char *file = fsi_case_text(settings, "mesh", key);
    const size_t length = strlen(file);
    if (length >= 2 && file[0] == '"' && file[length - 1] == '"')
        file = fsi_pool_format(&settings->pool, "%.*s", (int)length - 2, file + 1);
    return fsi_path_beside(&settings->pool, settings->source, file);
}

static fsi_status evaluate_thickness(void *expression, int dim, const double *point, double *value)
{
    fsi_expression *thickness = expression;
    return fsi_expression_evaluate(thickness, dim, point, 0, value);
}

static fsi_status extrude(fsi_case *settings, fsi_source *source)
{
    fsi_expression *thickness = NULL;
    FSI_TRY(fsi_case_require(settings, "mesh", "wall-thickness"));
    FSI_TRY(fsi_case_expression(settings, "mesh", "wall-thickness", 1, false, &thickness));
    if (thickness->uses_time)
        return fsi_case_fail(settings, "mesh", "wall-thickness", "it cannot depend on t");
    const fsi_extrusion wall = {.groups = fsi_case_text(settings, "mesh", "extrude"),
                                .layers = (int)fsi_case_number(settings, "mesh", "wall-layers"),
                                .thickness = evaluate_thickness,
                                .context = thickness};
    return fsi_at(fsi_source_extrude(source, &wall), fsi_case_place(settings, "mesh", "extrude"));
}

static fsi_status read_source(fsi_case *settings, const char *key, fsi_source *source)
{
    const fsi_parameters *p = &settings->parameters;
    const char *place = fsi_case_place(settings, "mesh", key);
    FSI_TRY(fsi_at(fsi_source_read(mesh_path(settings, key),
                                   (fsi_geo_parameters){p->count, p->names, p->values},
                                   fsi_case_number(settings, "mesh", "scale"), source),
                   place));
    FSI_TRY(fsi_at(fsi_source_split(source), place));
    if (fsi_case_find(settings, "mesh", "extrude"))
        FSI_TRY(extrude(settings, source));
    return fsi_at(fsi_source_refine(source, (int)fsi_case_number(settings, "mesh", "refine")),
                  fsi_case_place(settings, "mesh", "refine"));
}

/* `source` is kept from one body to the next, and read anew only for another file. */
static fsi_status read_mesh(fsi_case *settings, const char *name, const char *regions,
                            const char *place, fsi_source *source, fsi_mesh *mesh)
{
    const char *key = fsi_case_find(settings, "mesh", name) ? name : "file";
    FSI_TRY(fsi_case_require(settings, "mesh", key));
    const char *path = mesh_path(settings, key);
    if (!source->path || strcmp(source->path, path) != 0) {
        fsi_source_free(source);
        FSI_TRY(read_source(settings, key, source));
    }
    return fsi_at(fsi_mesh_extract(source, name, regions, mesh), place);
}

/* The groups that make up the solid: regions of cells, and boundaries of the fluid. Each list is
 * NULL if it is empty. */
typedef struct {
    const char *regions, *boundaries, *place;
} solid_parts;

static void extend_list(fsi_pool *pool, const char **list, const char *more)
{
    *list = *list ? fsi_pool_format(pool, "%s, %s", *list, more) : more;
}

static fsi_status list_parts(const fsi_model *model, solid_parts *parts)
{
    fsi_case *settings = model->settings;
    const fsi_words bodies = fsi_case_sections(settings, "rigid");
    const bool all_rigid = fsi_is_all_rigid(settings);
    *parts = (solid_parts){.place = all_rigid ? fsi_case_place(settings, bodies.items[0], "")
                                              : fsi_case_place(settings, "solid", "region")};
    if (!all_rigid)
        *(model->wall.kind == FSI_THICK ? &parts->regions : &parts->boundaries) =
            fsi_case_text(settings, "solid", "region");
    for (int k = 0; k < bodies.count; k++) {
        const char *section = bodies.items[k];
        const bool is_boundary = fsi_rigid_is_boundary(model, section);
        if (is_boundary && !model->coupled)
            return fsi_case_fail(settings, section, "boundary",
                                 "this is a boundary of the fluid, but the case has no [fluid]; "
                                 "give the body a 'region' of cells");
        extend_list(&settings->pool, is_boundary ? &parts->boundaries : &parts->regions,
                    fsi_rigid_groups(settings, section));
        if (all_rigid && parts->boundaries && parts->regions)
            return fsi_case_fail(settings, section, "",
                                 "without an elastic part, rigid bodies must be all boundaries of "
                                 "the fluid or all regions; is a group's name misspelt?");
    }
    if (!parts->regions && fsi_case_find(settings, "mesh", "solid"))
        return fsi_case_fail(settings, "mesh", "solid",
                             "this has no effect, since the bodies are boundaries of the fluid");
    if (bodies.count > all_rigid)
        parts->place =
            fsi_pool_format(&settings->pool, "%s: the parts of the solid", settings->source);
    return FSI_OK;
}

static fsi_status read_solid_mesh(fsi_model *model, fsi_source *source)
{
    fsi_mesh *fluid = &model->fluid.mesh, *solid = &model->solid.mesh;
    solid_parts parts;
    FSI_TRY(list_parts(model, &parts));
    if (!parts.regions)
        return fsi_at(fsi_mesh_peel(fluid, "solid", parts.boundaries, solid), parts.place);
    FSI_TRY(read_mesh(model->settings, "solid", parts.regions, parts.place, source, solid));
    if (parts.boundaries)
        FSI_TRY(fsi_at(fsi_mesh_line(fluid, parts.boundaries, solid), parts.place));
    return model->coupled ? fsi_at(fsi_mesh_join(fluid, solid), parts.place) : FSI_OK;
}

/* Gmsh bends the edges on a curved boundary without a look at the cells behind them. */
static int unfold_meshes(fsi_model *model)
{
    fsi_mesh *const meshes[] = {&model->fluid.mesh, &model->solid.mesh};
    double *shared = FSI_NEW(&model->settings->pool, double, fsi_interface_size(meshes[0]));
    const bool match = fsi_mesh_shares_interface(meshes[0], meshes[1]);
    int most = 0;

    for (int round = 0, folded = 1; round < 20 && folded > 0; round++) {
        folded = 0;
        for (int k = 0; k < 2; k++) {
            const fsi_body *body = k == 0 ? &model->fluid : &model->solid;
            if (body->present && body->degree == 2 && !fsi_mesh_is_thin(meshes[k]))
                folded += fsi_quality_unfold(meshes[k]);

            if (!match)
                continue;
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

static fsi_status check_extrusion(const fsi_model *model)
{
    fsi_case *settings = model->settings;
    const bool extruded = fsi_case_find(settings, "mesh", "extrude");
    static const char *const needing[] = {"wall-thickness", "wall-layers"};
    for (int k = 0; !extruded && k < FSI_COUNT(needing); k++)
        if (fsi_case_find(settings, "mesh", needing[k]))
            return fsi_case_fail(settings, "mesh", needing[k],
                                 "it has no effect without mesh.extrude");
    if (extruded && (!model->solid.present || model->wall.kind != FSI_THICK))
        return fsi_case_fail(settings, "mesh", "extrude",
                             "it has no effect without a thick [solid]");
    if (extruded &&
        (fsi_case_find(settings, "mesh", "fluid") || fsi_case_find(settings, "mesh", "solid")))
        return fsi_case_fail(settings, "mesh", "extrude",
                             "both bodies then come from one mesh; give it as mesh.file");
    return FSI_OK;
}

fsi_status fsi_model_make_meshes(fsi_model *model)
{
    fsi_case *settings = model->settings;
    for (int i = 0; i < settings->parameters.count; i++)
        FSI_TRY(check_used(settings, settings->source, settings->parameters.names[i]));
    FSI_TRY(check_extrusion(model));

    fsi_source source = {0};
    fsi_status status = FSI_OK;
    if (model->fluid.present)
        status =
            read_mesh(settings, "fluid", fsi_case_text(settings, "fluid", "region"),
                      fsi_case_place(settings, "fluid", "region"), &source, &model->fluid.mesh);
    if (model->solid.present && status == FSI_OK)
        status = read_solid_mesh(model, &source);
    fsi_source_free(&source);
    FSI_TRY(status);
    model->unfolded = unfold_meshes(model);
    for (int k = 0; k < 2; k++) {
        fsi_body *body = k == 0 ? &model->fluid : &model->solid;
        if (body->present && body->degree == 1)
            fsi_mesh_make_linear(&body->mesh);
    }
    return FSI_OK;
}
