/* Plots reach their files, labels stay text, and thinning keeps a spike. */
#include "base/file.h"
#include "post/plot.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition) check(condition, __LINE__, #condition)

enum { COUNT = 100000 };

static int failures;

static void check(bool holds, int line, const char *what)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s (%s)\n", line, what, fsi_message());
        failures++;
    }
}

/* Whether the plot can be written to the current folder, in under 200 kB that hold `part`. */
static bool shows(const fsi_plot *plot, const char *name, const char *part)
{
    fsi_text picture = {0};
    const bool found = fsi_plot_write(plot, name) == FSI_OK &&
                       fsi_file_read(name, &picture) == FSI_OK && picture.length < 200000 &&
                       strstr(picture.data, part);
    fsi_text_free(&picture);
    remove(name);
    return found;
}

int main(void)
{
    static double x[COUNT], y[COUNT];
    for (int i = 0; i < COUNT; i++) {
        x[i] = i;
        y[i] = i == 54321 ? 7e6 : i == 5 ? NAN : sin(i);
    }
    fsi_plot plot = {.x_label = "it's `echo a` \"b_2\" <é> &",
                     .curves = {{"<i>", COUNT, x, y, FSI_LINES}}};
    CHECK(shows(&plot, "it's.svg", "it's `echo a` \"b_2\" &lt;é> &amp;"));
    CHECK(!shows(&plot, "plot.svg", "<i>"));
    CHECK(shows(&plot, "plot.svg", "7000000"));

    plot.log_x = plot.log_y = true;
    CHECK(shows(&plot, "plot.png", "PNG"));
    plot.curves[0].count = 1; /* only (0, 0) is left */
    CHECK(fsi_plot_write(&plot, "plot.svg") == FSI_BAD_INPUT);
    return failures > 0;
}
