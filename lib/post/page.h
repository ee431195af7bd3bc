/* The report while it is written, and its sections. */
#ifndef FSI_POST_PAGE_H
#define FSI_POST_PAGE_H

#include "post/playback.h"
#include "post/plot.h"
#include "post/report.h"

enum { FSI_MOST_PLOTS = 48 };

typedef struct {
    const char *folder;
    const fsi_report_options *options;
    bool refused;            /* a section has failed because of an option */
    fsi_playback checkpoint; /* only peeked at */
    fsi_words summary;       /* keys and values in turn */

    fsi_text html, warnings;
    int plot_count;
    fsi_plot plots[FSI_MOST_PLOTS];     /* drawn together, since gnuplot is slow to start */
    size_t plot_places[FSI_MOST_PLOTS]; /* in `html` */
    fsi_pool pool;
} fsi_page;

/* Sections. The page shows the message of one that fails. */
fsi_status fsi_page_fields(fsi_page *page);
fsi_status fsi_page_probes(fsi_page *page);
fsi_status fsi_page_steps(fsi_page *page);

const char *fsi_page_file(fsi_page *page, const char *name);
const char *fsi_page_escape(fsi_page *page, const char *text);

/* A value of summary.json, or "". */
const char *fsi_page_summary(const fsi_page *page, const char *key);

/* Adds a plain sentence to the warnings at the top. */
void fsi_page_warn(fsi_page *page, const char *format, ...) FSI_PRINTF(2, 3);

/* Adds a figure with a plot over time, for the caller to fill. `remark` is plain text too. */
fsi_plot *fsi_page_plot(fsi_page *page, const char *caption, const char *remark);

/* Adds a row of a table. Its first cell is a heading, and with `is_header` all are. */
void fsi_page_row(fsi_page *page, fsi_words cells, bool is_header, const char *class);

/* Appends `html` to `whole`, with the plots drawn in. */
void fsi_page_draw(fsi_page *page, fsi_text *whole);

#endif
