/* The parts of the report, other than its figure. */
#ifndef KACS_REPORT_PAGE_H
#define KACS_REPORT_PAGE_H

#include "cluster/spanning_forest.h"
#include "report/figure/figure.h"

/* The text of page.css and page.js, which the build embeds. */
extern const unsigned char kacs_page_css[];
extern const unsigned char kacs_page_js[];

/* A row for each genome in the order of the tree, with its metadata and its nearest neighbour. It
 * advances the writer once for each. */
void kacs_page_put_table(kacs_writer *writer, const kacs_figure *figure);

/* What page.js needs, as JSON. It has only numbers: the script takes names and metadata from the
 * table, so users' text is never part of a script. */
void kacs_page_put_data(kacs_writer *writer, const kacs_figure *figure, const kacs_link *links);

#endif
