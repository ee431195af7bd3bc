/* The report's animation. Frames are PNG files inside the page, so its size does not grow with the
 * mesh; without scripts, the last one shows. */
#include "post/film.h"
#include "post/markup.h"
#include "post/page.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What bounds the work: the nodes of all frames together, and the pixels of a frame. */
enum { MOST_FRAMES = 26, LEAST_FRAMES = 3, MOST_NODES = 5000000 };
enum { FULL_WIDTH = 1100, HALF_WIDTH = 540, MOST_HEIGHT = 340 };

/* Pixels along one of the page: the last frame is the one that stands still. */
static const double moving_fineness = 0.7, last_fineness = 1.5;

static const double clipped = 0.002; /* peaks at corners would take up the whole scale */

static const struct {
    const char *field, *caption;
} subjects[FSI_MOST_VIEWS] = {{"fluid_velocity", "Speed of the fluid"},
                              {"fluid_pressure", "Pressure"},
                              {"solid_displacement", "Displacement of the solid"},
                              {"solid_von_mises", "Von Mises stress"}};

static const char script[] =
    "const player = /** @type {HTMLElement} */ (document.getElementById('player'));\n"
    "const [button, slider, clock] =\n"
    "  /** @type {[HTMLElement, HTMLInputElement, HTMLElement]} */ ([...player.children]);\n"
    "const times = (player.dataset.times ?? '').split(' ');\n"
    "let timer = 0;\n"
    "/** @param {number} frame */\n"
    "function show(frame) {\n"
    "  for (const reel of document.querySelectorAll('.reel'))\n"
    "    reel.querySelectorAll('img').forEach((image, k) => { image.hidden = k !== frame; });\n"
    "  slider.valueAsNumber = frame;\n"
    "  clock.textContent = `t = ${times[frame]}`;\n"
    "}\n"
    "/** @param {boolean} on */\n"
    "function play(on) {\n"
    "  clearInterval(timer);\n"
    "  timer = on ? setInterval(() => show((slider.valueAsNumber + 1) % times.length), 120) : 0;\n"
    "  button.textContent = on ? 'Pause' : 'Play';\n"
    "}\n"
    "button.onclick = () => play(timer === 0);\n"
    "slider.oninput = () => { play(false); show(slider.valueAsNumber); };\n"
    "show(times.length - 1);\n"
    "player.hidden = false;\n";

typedef struct {
    fsi_page *page;
    fsi_film film;
    const char *captions[FSI_MOST_VIEWS];
    double trouble[FSI_MAX_DIM]; /* the place that a failure names; NaN without one */
} studio;

/* Messages give a place as "at (x, y)" or "at (x, y, z)". */
static void find_trouble(studio *s)
{
    const char *rest = strstr(fsi_page_summary(s->page, "message"), "at (");
    rest = rest ? rest + strlen("at (") : NULL;
    for (int i = 0; i < s->film.dim && rest; i++) {
        char *end = NULL;
        s->trouble[i] = strtod(rest, &end);
        rest = end > rest && *end == (i + 1 < s->film.dim ? ',' : ')') ? end + 1 : NULL;
    }
    if (!rest)
        s->trouble[0] = NAN;
}

/* Takes evenly spaced snapshots, up to the last. An unfinished run may have a later checkpoint. */
static fsi_status shoot(studio *s)
{
    fsi_film *film = &s->film;
    const int last = film->playback.count - 1, asked = s->page->options->frames;
    const int affordable = MOST_NODES / (film->meshes[0].node_count + film->meshes[1].node_count);
    const int most = asked > 0 ? asked : (int)fmax(LEAST_FRAMES, fmin(affordable, MOST_FRAMES));
    const int stride = most > 1 && last > 0 ? (last - 1) / (most - 1) + 1 : last + 1;
    for (int index = last % stride; index <= last; index += stride)
        FSI_TRY(fsi_film_shoot(film, &film->playback, index));

    const double reached = film->frames[film->frame_count - 1].time;
    fsi_playback *checkpoint = &s->page->checkpoint;
    if (checkpoint->is_open && fsi_playback_read_one(checkpoint, 0, "time") == FSI_OK &&
        fsi_state_number(&checkpoint->state, "time", 0) > reached)
        return fsi_film_shoot(film, checkpoint, 0);
    return FSI_OK;
}

static void add_player(studio *s)
{
    fsi_text *html = &s->page->html;
    fsi_text_add(html, "<div id=\"player\" hidden data-times=\"");
    for (int f = 0; f < s->film.frame_count; f++)
        fsi_text_add(html, "%s%.6g", f > 0 ? " " : "", s->film.frames[f].time);
    fsi_text_add(html,
                 "\"><button>Play</button><input type=\"range\" aria-label=\"time\" max=\"%d\">"
                 "<output></output></div>\n",
                 s->film.frame_count - 1);
}

static void add_frame(studio *s, int view, int frame, fsi_viewport viewport)
{
    const bool is_last = frame == s->film.frame_count - 1;
    const double fineness = is_last ? last_fineness : moving_fineness;
    viewport.pixel /= fineness;
    viewport.width = (int)lround(fineness * viewport.width);
    viewport.height = (int)lround(fineness * viewport.height);
    fsi_pool pool = {0};
    fsi_text png = {0}, *html = &s->page->html;
    fsi_canvas canvas = fsi_canvas_new(&pool, viewport.width, viewport.height);
    fsi_film_paint(&s->film, view, frame, &viewport, &canvas);
    fsi_canvas_png(&canvas, &png);
    fsi_text_add(html, "<img%s alt=\"%s at t = %.6g\" src=\"data:image/png;base64,",
                 is_last ? "" : " hidden", s->captions[view], s->film.frames[frame].time);
    fsi_add_base64(html, &png);
    fsi_text_add(html, "\">\n");
    fsi_text_free(&png);
    fsi_pool_free(&pool);
}

static void add_mark(studio *s, const fsi_viewport *v)
{
    double place[2] = {s->trouble[s->film.cut.right], s->trouble[s->film.cut.up]};
    fsi_film_carry(&s->film, s->film.frame_count - 1, place);
    const double x = (place[0] - v->left) / (v->pixel * v->width);
    const double y = (v->top - place[1]) / (v->pixel * v->height);
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1)
        fsi_text_add(&s->page->html, "<b class=\"mark\" style=\"left: %.1f%%; top: %.1f%%\"></b>\n",
                     100 * x, 100 * y);
}

static void add_scale(fsi_text *html, const fsi_view *view)
{
    fsi_text_add(html, "<div class=\"scale\">%.6g<i style=\"background: linear-gradient(90deg",
                 view->low + 0.0);
    for (int band = 0; band < FSI_BANDS; band++)
        fsi_text_add(html, ", #%06x", fsi_tone_colour(band, 0));
    fsi_text_add(html, ")\"></i>%.6g</div>\n", view->high + 0.0);
}

/* A long domain takes the width of the page, unless it is a solid beside a fluid. */
static void add_view(studio *s, int view)
{
    const fsi_film *film = &s->film;
    fsi_text *html = &s->page->html;
    fsi_viewport v = fsi_film_viewport(film, view, FULL_WIDTH, MOST_HEIGHT);
    const bool is_wide = v.width > 3 * v.height && film->views[view].body == film->views[0].body;
    if (!is_wide)
        v = fsi_film_viewport(film, view, HALF_WIDTH, MOST_HEIGHT);
    fsi_text_add(html,
                 "<figure%s><figcaption>%s <span>%c to the right, %c up</span></figcaption>\n"
                 "<div class=\"reel\" style=\"max-width: %dpx; aspect-ratio: %d / %d\">\n",
                 is_wide ? " class=\"wide\"" : "", s->captions[view], 'x' + film->cut.right,
                 'x' + film->cut.up, v.width, v.width, v.height);
    for (int frame = 0; frame < film->frame_count; frame++)
        add_frame(s, view, frame, v);
    if (!isnan(s->trouble[0]))
        add_mark(s, &v);
    fsi_text_add(html, "</div>\n");
    add_scale(html, &film->views[view]);
    fsi_text_add(html, "</figure>\n");
}

static void add_film(studio *s)
{
    fsi_film *film = &s->film;
    fsi_text *html = &s->page->html;
    const char *remark = fsi_film_remark(film);
    if (film->frame_count > 1)
        add_player(s);
    if (remark[0] != '\0')
        fsi_text_add(html, "<p>%c%s.</p>\n", toupper(remark[0]), remark + 1);
    if (!isnan(s->trouble[0]))
        fsi_text_add(html,
                     "<p>The red ring marks %s, which the failure names, "
                     "where the mesh has carried it in the end.</p>\n",
                     fsi_point_text(film->dim, s->trouble));
    fsi_text_add(html, "<div class=\"grid\">\n");
    for (int view = 0; view < film->view_count; view++)
        add_view(s, view);
    fsi_text_add(
        html,
        "</div>\n<p><small>%d frames up to t = %.6g; the run has %d snapshots. The colour scales "
        "leave out the %g%% highest and lowest values, and the peak of a sudden "
        "start.</small></p>\n",
        film->frame_count, film->frames[film->frame_count - 1].time, film->playback.count,
        100 * clipped);
    if (film->frame_count > 1)
        fsi_text_add(html, "<script>\n%s</script>\n", script);
}

static fsi_status produce(studio *s)
{
    fsi_film *film = &s->film;
    const char *cut = s->page->options->cut;
    const fsi_status status = fsi_film_open(film, fsi_page_file(s->page, "fields.nc"), cut);
    s->page->refused = status != FSI_OK && cut;
    FSI_TRY(status);
    for (int i = 0; i < FSI_MOST_VIEWS; i++)
        if (fsi_film_add_view(film, subjects[i].field) == FSI_OK)
            s->captions[film->view_count - 1] = subjects[i].caption;
    FSI_TRY(shoot(s));
    fsi_film_develop(film, clipped, NAN);
    find_trouble(s);
    add_film(s);
    return FSI_OK;
}

fsi_status fsi_page_fields(fsi_page *page)
{
    studio s = {.page = page};
    const fsi_status status = produce(&s);
    fsi_film_close(&s.film);
    return status;
}
