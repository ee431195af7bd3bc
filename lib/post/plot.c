#include "post/plot.h"

#include "base/file.h"
#include "post/gnuplot.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_BUCKETS = 1000 };

static const char *const style_names[] = {"lines", "points", "linespoints"};
static const char *const colours[FSI_MAX_CURVES] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                    "#e69f00", "#56b4e9", "#000000", "#999999"};

/* In octal, no byte can end the string or start a command. */
static void add_string(fsi_text *script, const char *text)
{
    fsi_text_add(script, "\"");
    for (; text && *text; text++)
        fsi_text_add(script, "\\%03o", (unsigned char)*text);
    fsi_text_add(script, "\"");
}

static bool is_shown(const fsi_plot *plot, const fsi_curve *curve, int i)
{
    const double x = curve->x[i], y = curve->y[i];
    return isfinite(x) && isfinite(y) && (x > 0 || !plot->log_x) && (y > 0 || !plot->log_y);
}

static bool has_points(const fsi_plot *plot, const fsi_curve *curve)
{
    for (int i = 0; i < curve->count; i++)
        if (is_shown(plot, curve, i))
            return true;
    return false;
}

static bool is_empty(const fsi_plot *plot)
{
    for (int k = 0; k < FSI_MAX_CURVES; k++)
        if (has_points(plot, &plot->curves[k]))
            return false;
    return true;
}

/* Adds the lowest and the highest of the points from `first` to before `end`, in their order. */
static void add_bucket(fsi_text *script, const fsi_plot *plot, const fsi_curve *curve, int first,
                       int end)
{
    int low = -1, high = -1;
    for (int i = first; i < end; i++) {
        if (!is_shown(plot, curve, i))
            continue;
        low = low < 0 || curve->y[i] < curve->y[low] ? i : low;
        high = high < 0 || curve->y[i] >= curve->y[high] ? i : high;
    }
    for (int i = first; i < end; i++)
        if (i == low || i == high)
            fsi_text_add(script, "%.10g %.10g\n", curve->x[i], curve->y[i]);
}

static void add_data(fsi_text *script, const fsi_plot *plot, const fsi_curve *curve)
{
    const int size = curve->count / MOST_BUCKETS + 1;
    for (int i = 0; i < curve->count; i += size)
        add_bucket(script, plot, curve, i, i + size < curve->count ? i + size : curve->count);
    fsi_text_add(script, "e\n");
}

static void add_axis(fsi_text *script, char axis, const char *label, bool is_log)
{
    fsi_text_add(script, "set format %c '%%.8g'\nset %clabel ", axis, axis);
    add_string(script, label);
    fsi_text_add(script, is_log ? "\nset logscale %c\n" : "\n", axis);
}

static void add_plot(fsi_text *script, const fsi_plot *plot)
{
    fsi_text_add(script, "reset\nset grid lt 1 lc rgb '#e4e4e4'\nset border 3 lc rgb '#555555'\n"
                         "set tics nomirror out\nset key above right\nset lmargin 14\n");
    add_axis(script, 'x', plot->x_label, plot->log_x);
    add_axis(script, 'y', plot->y_label, plot->log_y);
    if (plot->y_from_zero && !plot->log_y)
        fsi_text_add(script, "set yrange [0:*]\nset offsets 0, 0, graph 0.02, 0\n");

    const char *lead = "plot";
    for (int k = 0; k < FSI_MAX_CURVES; k++) {
        const fsi_curve *curve = &plot->curves[k];
        if (!has_points(plot, curve))
            continue;
        fsi_text_add(script, "%s '-' with %s lw 1.3 lc rgb '%s' %s title ", lead,
                     style_names[curve->style], colours[k],
                     curve->style == FSI_LINES ? "" : "pt 7 ps 0.5");
        add_string(script, curve->label);
        lead = ",";
    }
    fsi_text_add(script, "\n");
    for (int k = 0; k < FSI_MAX_CURVES; k++)
        if (has_points(plot, &plot->curves[k]))
            add_data(script, plot, &plot->curves[k]);
}

static fsi_status draw(const char *terminal, int count, const fsi_plot *plots, fsi_text *pictures)
{
    fsi_text script = {0};
    fsi_text_add(&script, "set encoding utf8\nset terminal %s noenhanced\n", terminal);
    for (int i = 0; i < count; i++)
        if (!is_empty(&plots[i]))
            add_plot(&script, &plots[i]);
    const fsi_status status = fsi_gnuplot_run(&script, pictures);
    fsi_text_free(&script);
    return status;
}

fsi_status fsi_plot_write(const fsi_plot *plot, const char *path)
{
    if (is_empty(plot))
        return fsi_fail(FSI_BAD_INPUT, "%s: there is no point that the axes can show", path);
    const char *extension = strrchr(path, '.');
    const char *terminal = extension && strcasecmp(extension, ".png") == 0
                               ? "pngcairo size 800,500 font 'sans,11'"
                               : "svg size 800,500 font 'sans-serif,13' background 'white'";
    fsi_text picture = {0};
    fsi_status status = draw(terminal, 1, plot, &picture);
    if (status == FSI_OK)
        status = fsi_file_replace(path, picture.data, picture.length);
    fsi_text_free(&picture);
    return status;
}

/* Copies the next <svg> element, and moves `*rest` past it. */
static const char *take_svg(fsi_pool *pool, const char **rest)
{
    const char *start = strstr(*rest, "<svg"), *end = start ? strstr(start, "</svg>") : NULL;
    if (!end)
        return "";
    *rest = end + strlen("</svg>");
    return fsi_pool_format(pool, "%.*s", (int)(*rest - start), start);
}

fsi_status fsi_plots_inline(fsi_pool *pool, int count, const fsi_plot *plots, const char **svgs)
{
    fsi_text pictures = {0};
    const fsi_status status =
        draw("svg size 860,280 dynamic font 'sans-serif,12'", count, plots, &pictures);
    const char *rest = fsi_text_string(&pictures);
    for (int i = 0; i < count; i++)
        svgs[i] = is_empty(&plots[i]) ? "" : take_svg(pool, &rest);
    fsi_text_free(&pictures);
    return status;
}
