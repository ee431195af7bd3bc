#include "post/film.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *mesh, *displacement;
} bodies[FSI_FILM_BODIES] = {{"fluid", "mesh_displacement"}, {"solid", "solid_displacement"}};

/* Displacements are magnified to about this part of the picture, if that takes the least factor. */
static const double visible = 0.05, least_magnification = 5, most_magnification = 1e6;

typedef struct {
    float low[2], high[2];
} box;
static const box no_box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

/* The components right and up of a nodal vector at each spot, less `origin`. */
static float *project(fsi_film *film, int body, const double *field, const double origin[2])
{
    const fsi_slice *slice = &film->slices[body];
    const int axes[2] = {film->cut.right, film->cut.up};
    float *flat = FSI_NEW(&film->pool, float, 2L * slice->spot_count);
    for (long s = 0; s < slice->spot_count; s++)
        for (int i = 0; i < 2; i++)
            flat[2 * s + i] =
                (float)(fsi_spot_value(slice->spots[s], field, film->dim, axes[i]) - origin[i]);
    return flat;
}

static fsi_status load_meshes(fsi_film *film)
{
    const fsi_state *state = &film->playback.state;
    for (int b = 0; b < FSI_FILM_BODIES; b++) {
        if (!fsi_mesh_is_stored(state, bodies[b].mesh))
            continue;
        FSI_TRY(fsi_mesh_load(state, bodies[b].mesh, &film->meshes[b]));
        if (film->dim > 0 && film->dim != film->meshes[b].dim)
            return fsi_fail(FSI_BAD_INPUT, "one mesh is 2D, and the other 3D");
        film->dim = film->meshes[b].dim;
    }
    return film->dim > 0
               ? FSI_OK
               : fsi_fail(FSI_BAD_INPUT, "there is neither a fluid_mesh nor a solid_mesh");
}

fsi_status fsi_film_open(fsi_film *film, const char *path, const char *cut)
{
    *film = (fsi_film){.magnification = 1};
    FSI_TRY(fsi_playback_open(&film->playback, path));
    FSI_TRY(fsi_at(load_meshes(film), path));
    const fsi_mesh *first = &film->meshes[film->meshes[0].cell_count == 0];
    FSI_TRY(fsi_cut_choose(first, cut, &film->cut));
    film->origin[0] = first->points[film->cut.right];
    film->origin[1] = first->points[film->cut.up];
    for (int b = 0; b < FSI_FILM_BODIES; b++) {
        if (film->meshes[b].cell_count == 0)
            continue;
        film->slices[b] = fsi_slice_make(&film->meshes[b], &film->cut);
        film->places[b] = project(film, b, film->meshes[b].points, film->origin);
    }
    film->dabs =
        FSI_NEW(&film->pool, fsi_dab, film->slices[0].spot_count + film->slices[1].spot_count);
    return FSI_OK;
}

void fsi_film_close(fsi_film *film)
{
    fsi_playback_close(&film->playback);
    for (int b = 0; b < FSI_FILM_BODIES; b++) {
        fsi_mesh_free(&film->meshes[b]);
        fsi_slice_free(&film->slices[b]);
    }
    free(film->frames);
    fsi_pool_free(&film->pool);
}

fsi_status fsi_film_add_view(fsi_film *film, const char *name)
{
    const fsi_words fields = fsi_playback_fields(&film->pool, &film->playback);
    char *field = fsi_pool_format(&film->pool, "%s", name), *axis = field;
    const int found = fsi_words_find(fields, strsep(&axis, "."));
    if (found < 0)
        return fsi_unknown("field", field, fields);
    FSI_TRY(fsi_playback_read_one(&film->playback, 0, fields.items[found]));

    const fsi_variable *variable = fsi_state_find(&film->playback.state, fields.items[found]);
    fsi_view view = {.field = fields.items[found],
                     .body = strcmp(fsi_variable_text(variable, "mesh"), "solid_mesh") == 0,
                     .components = variable->shape.rank > 1 ? film->dim : 1};
    view.component = axis ? axis[0] - 'x' : view.components > 1 ? -1 : 0;
    if (axis && (view.components == 1 || view.component < 0 || view.component >= film->dim ||
                 axis[1] != '\0'))
        return fsi_fail(FSI_BAD_INPUT, "%s has no component '%s'", field, axis);
    if (film->slices[view.body].piece_count == 0)
        return fsi_fail(FSI_BAD_INPUT, "nothing of the %s lies in the cut or behind it",
                        bodies[view.body].mesh);
    film->views[film->view_count++] = view;
    return FSI_OK;
}

static fsi_status read_field(const fsi_mesh *mesh, fsi_playback *source, int index,
                             const char *name, int components, const double **values)
{
    FSI_TRY(fsi_playback_read_one(source, index, name));
    const size_t count = (size_t)mesh->node_count * (size_t)components;
    return fsi_at(fsi_state_doubles(&source->state, name, count, values), source->path);
}

static float *sample(fsi_film *film, const fsi_view *view, const double *field)
{
    const fsi_slice *slice = &film->slices[view->body];
    float *values = FSI_NEW(&film->pool, float, slice->spot_count);
    for (int s = 0; s < slice->spot_count; s++) {
        double square = 0;
        for (int i = 0; view->component < 0 && i < view->components; i++)
            square += pow(fsi_spot_value(slice->spots[s], field, view->components, i), 2);
        values[s] =
            (float)(view->component < 0 ? sqrt(square)
                                        : fsi_spot_value(slice->spots[s], field, view->components,
                                                         view->component));
    }
    return values;
}

fsi_status fsi_film_shoot(fsi_film *film, fsi_playback *source, int index)
{
    const double *field = NULL;
    FSI_TRY(fsi_playback_read_one(source, index, "time"));
    fsi_still frame = {.time = fsi_state_number(&source->state, "time", 0)};
    for (int b = 0; b < FSI_FILM_BODIES; b++) {
        if (!film->places[b] || !fsi_playback_has(source, bodies[b].displacement))
            continue;
        FSI_TRY(
            read_field(&film->meshes[b], source, index, bodies[b].displacement, film->dim, &field));
        frame.shifts[b] = project(film, b, field, (double[2]){0});
    }
    for (int v = 0; v < film->view_count; v++) {
        const fsi_view *view = &film->views[v];
        FSI_TRY(read_field(&film->meshes[view->body], source, index, view->field, view->components,
                           &field));
        frame.values[v] = sample(film, view, field);
    }
    film->frames = fsi_resize(film->frames, (size_t)film->frame_count + 1, sizeof frame);
    film->frames[film->frame_count++] = frame;
    return FSI_OK;
}

double fsi_round_number(double x)
{
    const double power = pow(10, floor(log10(x)));
    return power * (x >= 5 * power ? 5 : x >= 2 * power ? 2 : 1);
}

static int by_value(const void *a, const void *b)
{
    const float x = *(const float *)a, y = *(const float *)b;
    return (x > y) - (x < y);
}

typedef struct {
    double low, high;
} range;

/* Of the frames from `first` on. Clipping needs only a sample of the values. */
static range find_range(const fsi_film *film, int v, int first, double clipped)
{
    const long spots = film->slices[film->views[v].body].spot_count;
    const long total = spots * (film->frame_count - first);
    const long most = 5000, wanted = clipped > 0 && total > most ? most : total;
    float *values = fsi_alloc((size_t)wanted, sizeof *values);
    long count = 0;
    for (long k = 0; k < wanted; k++) {
        const long i = k * total / wanted;
        values[count] = film->frames[first + i / spots].values[v][i % spots];
        count += isfinite(values[count]) != 0;
    }
    qsort(values, (size_t)count, sizeof *values, by_value);
    const long skipped = (long)(clipped * (double)count);
    const range found =
        count > 0 ? (range){values[skipped], values[count - 1 - skipped]} : (range){0};
    free(values);
    return found;
}

/* A sudden start may have pressures far above all later ones, and is then left out. */
static void find_scale(fsi_film *film, int v, double clipped)
{
    const int start = film->frame_count / 8;
    const range all = find_range(film, v, 0, clipped);
    const range later = start > 0 ? find_range(film, v, start, clipped) : all;
    const range r = all.high - all.low > 4 * (later.high - later.low) ? later : all;
    const double span = fmax(r.high - r.low, 1e-4 * fabs(r.high));
    const double unit = span > 0 ? fsi_round_number(span / 10) : 1;
    fsi_view *view = &film->views[v];
    view->low = unit * floor(r.low / unit + 0.01);
    view->high = fmax(unit * ceil(r.high / unit - 0.01), view->low + unit);
}

/* Widens a box by a body, at rest if `shifts` is NULL. */
static void include(const fsi_film *film, int body, const float *shifts, box *b)
{
    const float *places = film->places[body], factor = (float)film->magnification;
    box wider = *b;
    for (long s = 0; s < film->slices[body].spot_count; s++) {
        for (int i = 0; i < 2; i++) {
            const float x = places[2 * s + i] + (shifts ? factor * shifts[2 * s + i] : 0);
            wider.low[i] = x < wider.low[i] ? x : wider.low[i];
            wider.high[i] = x > wider.high[i] ? x : wider.high[i];
        }
    }
    *b = wider;
}

static double choose_magnification(const fsi_film *film)
{
    box all = no_box;
    for (int b = 0; b < FSI_FILM_BODIES; b++)
        include(film, b, NULL, &all);
    float largest = 0;
    for (const fsi_still *f = film->frames; f < film->frames + film->frame_count; f++)
        for (int b = 0; b < FSI_FILM_BODIES; b++)
            for (long i = 0; f->shifts[b] && i < 2L * film->slices[b].spot_count; i++)
                largest = fabsf(f->shifts[b][i]) > largest ? fabsf(f->shifts[b][i]) : largest;
    const double size = sqrt((double)(all.high[0] - all.low[0]) * (all.high[1] - all.low[1]));
    const double factor = visible * size / largest;
    return film->places[FSI_FILM_SOLID] && factor >= least_magnification &&
                   factor <= most_magnification
               ? fsi_round_number(factor)
               : 1;
}

void fsi_film_develop(fsi_film *film, double clipped, double magnification)
{
    for (int v = 0; v < film->view_count; v++)
        find_scale(film, v, clipped);
    film->magnification = isnan(magnification) ? choose_magnification(film) : magnification;
}

fsi_viewport fsi_film_viewport(const fsi_film *film, int view, int most_width, int most_height)
{
    const int margin = most_width / 250 + 2;
    box b = no_box;
    for (int body = film->views[view].body; body < FSI_FILM_BODIES; body++) {
        include(film, body, NULL, &b);
        for (int f = 0; f < film->frame_count; f++)
            include(film, body, film->frames[f].shifts[body], &b);
    }
    const double width = b.high[0] - b.low[0], height = b.high[1] - b.low[1];
    const double pixel =
        fmax(width / (most_width - 2 * margin), height / (most_height - 2 * margin));
    if (!isnormal(pixel) || pixel < 0)
        return (fsi_viewport){.pixel = 1, .width = 2 * margin, .height = 2 * margin};
    return (fsi_viewport){
        film->origin[0] + b.low[0] - margin * pixel, film->origin[1] + b.high[1] + margin * pixel,
        pixel, (int)lround(width / pixel) + 2 * margin, (int)lround(height / pixel) + 2 * margin};
}

/* One coat of paint on one body. */
typedef struct {
    int body;
    const float *shifts;  /* NULL at rest */
    const fsi_view *view; /* with `values`, if the coat has colours */
    const float *values;
    int tone, tone_behind;
} coat;
enum { UNPAINTED = FSI_TONES };

static void place_dabs(const fsi_film *film, const coat *c, const fsi_viewport *port)
{
    const float *places = film->places[c->body], factor = (float)film->magnification;
    const float left = (float)(port->left - film->origin[0]), scale = (float)(1 / port->pixel);
    const float top = (float)(port->top - film->origin[1]);
    const float low = c->values ? (float)c->view->low : 0;
    const float gain = c->values ? (float)(1 / (c->view->high - c->view->low)) : 0;
    for (long s = 0; s < film->slices[c->body].spot_count; s++) {
        const float x = places[2 * s] + (c->shifts ? factor * c->shifts[2 * s] : 0);
        const float y = places[2 * s + 1] + (c->shifts ? factor * c->shifts[2 * s + 1] : 0);
        film->dabs[s] = (fsi_dab){(x - left) * scale, (top - y) * scale,
                                  c->values ? (c->values[s] - low) * gain : 0};
    }
}

static void apply(const fsi_film *film, coat c, const fsi_viewport *viewport, fsi_canvas *canvas)
{
    const fsi_slice *slice = &film->slices[c.body];
    const fsi_dab *dabs = film->dabs;
    const float thickness = 3 + (float)viewport->width / 600;
    place_dabs(film, &c, viewport);
    for (int i = 0; i < slice->piece_count; i++) {
        const int *spots = slice->pieces[i].spots;
        const fsi_brush brush = {slice->pieces[i].depth < 0 ? c.tone_behind : c.tone,
                                 slice->pieces[i].shade};
        if (brush.tone == UNPAINTED)
            continue;
        if (spots[2] < 0)
            fsi_canvas_line(canvas, brush, dabs[spots[0]], dabs[spots[1]], thickness);
        else
            fsi_canvas_triangle(canvas, brush, dabs[spots[0]], dabs[spots[1]], dabs[spots[2]]);
    }
}

void fsi_film_paint(const fsi_film *film, int view, int frame, const fsi_viewport *viewport,
                    fsi_canvas *canvas)
{
    const fsi_view *v = &film->views[view];
    const fsi_still *f = &film->frames[frame];
    const bool of_solid = v->body == FSI_FILM_SOLID;
    const coat colours = {v->body,         f->shifts[v->body], v,
                          f->values[view], FSI_BY_LEVEL,       of_solid ? FSI_BY_LEVEL : FSI_PALE};
    const coat at_rest = {FSI_FILM_SOLID, .tone = FSI_PALE, .tone_behind = UNPAINTED};
    const coat grey = {FSI_FILM_SOLID, f->shifts[FSI_FILM_SOLID], .tone = FSI_GREY,
                       .tone_behind = UNPAINTED};
    fsi_canvas_clear(canvas);
    apply(film, of_solid ? at_rest : colours, viewport, canvas);
    apply(film, of_solid ? colours : grey, viewport, canvas);
}

void fsi_film_carry(const fsi_film *film, int frame, double point[2])
{
    const float *shift = NULL;
    double nearest = INFINITY;
    for (int b = 0; b < FSI_FILM_BODIES; b++) {
        const float *shifts = film->frames[frame].shifts[b], *places = film->places[b];
        for (long s = 0; s < film->slices[b].spot_count; s++) {
            const double distance = hypot(film->origin[0] + places[2 * s] - point[0],
                                          film->origin[1] + places[2 * s + 1] - point[1]);
            if (distance < nearest) {
                nearest = distance;
                shift = shifts ? shifts + 2 * s : NULL;
            }
        }
    }
    for (int i = 0; shift && i < 2; i++)
        point[i] += film->magnification * shift[i];
}

const char *fsi_film_remark(fsi_film *film)
{
    const fsi_cut *cut = &film->cut;
    const char *where =
        fsi_pool_format(&film->pool, "cut at %c = %.9g", 'x' + cut->normal, cut->offset);
    if (film->magnification == 1)
        return film->dim == 3 ? where : "";
    return fsi_pool_format(&film->pool, "%s%sdisplacements magnified %g times",
                           film->dim == 3 ? where : "", film->dim == 3 ? ", " : "",
                           film->magnification);
}
