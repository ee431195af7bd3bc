#include "post/page.h"

#include "post/markup.h"
#include "post/series.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *fsi_page_file(fsi_page *page, const char *name)
{
    return fsi_path_in_run(&page->pool, page->folder, name);
}

const char *fsi_page_escape(fsi_page *page, const char *text)
{
    return fsi_xml_escape(&page->pool, text);
}

const char *fsi_page_summary(const fsi_page *page, const char *key)
{
    for (int i = 0; i + 1 < page->summary.count; i += 2)
        if (strcmp(page->summary.items[i], key) == 0)
            return page->summary.items[i + 1];
    return "";
}

void fsi_page_warn(fsi_page *page, const char *format, ...)
{
    char *sentence = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&sentence, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    fsi_text_add(&page->warnings, "<li>%s</li>\n", fsi_page_escape(page, sentence));
    free(sentence);
}

fsi_plot *fsi_page_plot(fsi_page *page, const char *caption, const char *remark)
{
    fsi_text_add(&page->html, "<figure><figcaption>%s <span>%s</span></figcaption>\n",
                 fsi_page_escape(page, caption), fsi_page_escape(page, remark));
    page->plot_places[page->plot_count] = page->html.length;
    fsi_text_add(&page->html, "\n</figure>\n");
    page->plots[page->plot_count] = (fsi_plot){.x_label = "time"};
    return &page->plots[page->plot_count++];
}

void fsi_page_row(fsi_page *page, fsi_words cells, bool is_header, const char *class)
{
    fsi_text_add(&page->html, class ? "<tr class=\"%s\">" : "<tr>", class);
    for (int i = 0; i < cells.count; i++)
        fsi_text_add(&page->html, i == 0 || is_header ? "<th>%s</th>" : "<td>%s</td>",
                     fsi_page_escape(page, cells.items[i]));
    fsi_text_add(&page->html, "</tr>\n");
}

void fsi_page_draw(fsi_page *page, fsi_text *whole)
{
    const char *svgs[FSI_MOST_PLOTS] = {0};
    if (page->plot_count > 0 &&
        fsi_plots_inline(&page->pool, page->plot_count, page->plots, svgs) != FSI_OK)
        fsi_page_warn(page, "No plots: %s", fsi_message());
    size_t done = 0;
    for (int i = 0; i < page->plot_count; i++) {
        fsi_text_append(whole, page->html.data + done, page->plot_places[i] - done);
        fsi_text_append(whole, svgs[i], strlen(svgs[i]));
        done = page->plot_places[i];
    }
    fsi_text_append(whole, page->html.data + done, page->html.length - done);
}
