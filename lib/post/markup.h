/* Text for other programs to show: XML and HTML, and Markdown tables. */
#ifndef FSI_POST_MARKUP_H
#define FSI_POST_MARKUP_H

#include "base/text.h"

/* `text`, made safe as the content of an XML or HTML element or attribute. */
const char *fsi_xml_escape(fsi_pool *pool, const char *text);

/* Prints a Markdown table that also lines up as plain text. `cells` is [rows][columns] and starts
 * with the header. The first column is set flush left, the others flush right. */
void fsi_markdown_print(fsi_pool *pool, int rows, int columns, const char *const *cells);

#endif
