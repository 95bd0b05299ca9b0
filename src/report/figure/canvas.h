/* What the parts of a figure share while it is drawn. All lengths are in pixels. From left to right
 * come the tree, the names, what is known of the samples, the groups, the clusters and the heat
 * map. The keys lie above them, and the notes on doubtful samples below. */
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
    KACS_RAMP_HEIGHT = 52, /* of the key of one ramp of colours */
    KACS_COLOUR_KEY_WIDTH = 420,
    KACS_MAP_WIDTH = 640, /* at most */
    KACS_OVERVIEW_FONT = 10
};

typedef struct kacs_canvas {
    kacs_writer *writer;
    const kacs_figure *figure;
    const kacs_phylogeny *tree;
    bool overview;
    double row_height;
    double font; /* of the rows; 0 in an overview */
    double names_left;
    double samples_left;
    double groups_left;
    double map_left;
    double map_width;
    double key_height; /* of the scale bar and the colours, with the margin above them */
    double top;        /* of the rows */
    double width;
    double height;
} kacs_canvas;

static inline double kacs_canvas_y(const kacs_canvas *c, double row)
{
    return c->top + c->row_height * row;
}

/* Of the labels beside the names, which an overview has too where they fit. */
static inline double kacs_canvas_side_font(const kacs_canvas *c)
{
    return c->overview ? KACS_OVERVIEW_FONT : c->font;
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

/* ---- draw_samples.c ---- */

typedef struct kacs_extent {
    double width;
    double height;
} kacs_extent;

/* Both are 0 if there is nothing to tell. */
double kacs_samples_width(const kacs_canvas *c);
kacs_extent kacs_notes_extent(const kacs_canvas *c);

void kacs_draw_samples(const kacs_canvas *c);

/* ---- draw_groups.c ---- */

/* Both are 0 without metadata. The second needs the canvas's width. */
double kacs_groups_width(const kacs_canvas *c);
double kacs_legend_height(const kacs_canvas *c);

/* The strip of groups, and its legend. */
void kacs_draw_groups(const kacs_canvas *c);

/* ---- draw_map.c ---- */

/* How many ramps of colours its key has. */
int kacs_count_ramps(const kacs_heat *heat);

/* The cells, any values that fit them, and the key of colours. */
void kacs_draw_map(const kacs_canvas *c);

#endif
