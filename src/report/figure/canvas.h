/* What the parts of a figure share while it is drawn. All lengths are in pixels. From left to right
 * come the tree, the names, the groups, the clusters and the heat map; the keys lie above them. */
#ifndef KACS_REPORT_FIGURE_CANVAS_H
#define KACS_REPORT_FIGURE_CANVAS_H

#include "report/figure/figure.h"
#include "report/figure/labels.h"

#define KACS_INK "#1c2430"

enum {
    KACS_MARGIN = 16,
    KACS_SPACE = 8,
    KACS_TREE_WIDTH = 320,
    KACS_SUPPORT_WIDTH = 22, /* that of the deepest node reaches past the tree */
    KACS_KEY_FONT = 12,
    KACS_KEY_LINE = 18,
    KACS_KEY_HEIGHT = 68, /* of the scale bar and the colours, with the margin above them */
    KACS_COLOUR_KEY_WIDTH = 420
};

typedef struct kacs_canvas {
    kacs_writer *writer;
    const kacs_figure *figure;
    const kacs_phylogeny *tree;
    bool overview;
    double row_height;
    double font; /* of the rows; 0 in an overview */
    double names_left;
    double groups_left;
    double map_left;
    double map_width;
    double top; /* of the rows */
    double width;
} kacs_canvas;

static inline double kacs_canvas_y(const kacs_canvas *c, double row)
{
    return c->top + c->row_height * row;
}

/* The baseline that centres text on a line. */
static inline double kacs_baseline(double y, double font)
{
    return y + 0.35 * font;
}

/* Opens the group for one value of a view, such as the cladogram, between which the page switches.
 * False, with nothing written, if the value is neither shown nor on a page. */
static inline bool kacs_canvas_open_view(const kacs_canvas *c, const char *view, int value,
                                         int shown)
{
    if (c->figure->on_page)
        kacs_put_format(c->writer, "<g data-view='%s' data-value='%d'%s>\n", view, value,
                        value == shown ? "" : " display='none'");
    else if (value == shown)
        kacs_put_text(c->writer, "<g>\n");
    return c->figure->on_page || value == shown;
}

/* ---- draw_tree.c ---- */

/* The branches, their supports and the scale bar. */
void kacs_draw_tree(const kacs_canvas *c);

/* ---- draw_groups.c ---- */

/* Both are 0 without metadata. The second needs the canvas's width. */
double kacs_groups_width(const kacs_canvas *c);
double kacs_legend_height(const kacs_canvas *c);

/* The strip of groups, and its legend. */
void kacs_draw_groups(const kacs_canvas *c);

/* ---- draw_map.c ---- */

/* The cells, any values that fit them, and the key of colours. */
void kacs_draw_map(const kacs_canvas *c);

#endif
