/* A tree beside its heat map, as SVG that needs no style sheet. */
#ifndef KACS_FORMAT_REPORT_FIGURE_H
#define KACS_FORMAT_REPORT_FIGURE_H

#include "format/report/heat_map.h"

typedef struct kacs_figure {
    kacs_heat heat;
    struct kacs_point *points; /* of each node */
    double depth;              /* of the deepest leaf */
    double name_width;         /* of the longest name, in ems */
} kacs_figure;

/* On failure the figure can still be freed. */
bool kacs_figure_create(kacs_figure *figure, const kacs_tree *tree);
void kacs_figure_free(kacs_figure *figure);

/* The figure with a row for each name. */
void kacs_figure_put(kacs_writer *writer, const kacs_figure *figure);

/* The same without names and supports, to fit a screen. It borrows the cells of the other, which
 * must be on the same page. */
void kacs_figure_put_overview(kacs_writer *writer, const kacs_figure *figure);

#endif
