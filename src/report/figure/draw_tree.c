#include "report/figure/canvas.h"

enum {
    PHYLOGRAM,
    CLADOGRAM,
    SHAPES,

    SMALL_FONT = 9
};

static const kacs_node_place *place_of(const kacs_canvas *c, int node)
{
    return &c->figure->layout.places[node];
}

static double x_of(const kacs_canvas *c, int shape, int node)
{
    const double share = shape == PHYLOGRAM ? place_of(c, node)->depth / c->figure->layout.depth
                                            : 1 - (double)place_of(c, node)->height /
                                                      place_of(c, c->tree->order[0])->height;
    return KACS_MARGIN + KACS_TREE_WIDTH * share;
}

static double y_of(const kacs_canvas *c, int node)
{
    return kacs_canvas_y(c, place_of(c, node)->row);
}

/* They lead the eye from a leaf to its name. */
static void draw_guides(const kacs_canvas *c, int shape)
{
    kacs_put_text(c->writer, "<path fill='none' stroke='#e2e5ea' d='");
    for (int n = 0; n < c->tree->leaves; n++)
        kacs_put_format(c->writer, "M%.1f %.1fH%.1f", x_of(c, shape, n), y_of(c, n),
                        c->names_left - KACS_SPACE / 2.0);
    kacs_put_text(c->writer, "'/>\n");
}

static void draw_branches(const kacs_canvas *c, int shape, bool unmeasured)
{
    kacs_put_format(c->writer, "<path class='%s' fill='none' stroke='" KACS_INK "' ",
                    unmeasured ? "unmeasured" : "branches");
    kacs_put_format(c->writer, "stroke-width='%g'%s d='", c->row_height < 4 ? 0.6 : 1.2,
                    unmeasured ? " stroke-dasharray='3 3'" : "");
    for (int turn = 1; turn < c->tree->count; turn++) {
        const int n = c->tree->order[turn];
        const int parent = c->tree->nodes[n].parent;
        if ((place_of(c, n)->branch == KACS_BRANCH_UNMEASURED) == unmeasured)
            kacs_put_format(c->writer, "M%.1f %.1fV%.1fH%.1f", x_of(c, shape, parent),
                            y_of(c, parent), y_of(c, n), x_of(c, shape, n));
    }
    kacs_put_text(c->writer, "'/>\n");
}

static void draw_break(const kacs_canvas *c, double x, double y)
{
    kacs_put_format(c->writer,
                    "<path d='M%.1f %.1fl3 -7h4l-3 7z' fill='#fff'/>"
                    "<path class='break' d='M%.1f %.1fl3 -7m4 0l-3 7' stroke='" KACS_INK "'/>\n",
                    x - 3.5, y + 3.5, x - 3.5, y + 3.5);
}

/* The true length stands above a break if it fits, clear of the support at the branch's start. */
static void draw_breaks(const kacs_canvas *c)
{
    const kacs_matrix *matrix = c->figure->tree->matrix;
    kacs_put_format(c->writer, "<g text-anchor='middle' font-size='%d'>\n", SMALL_FONT);
    for (int n = 0; n < c->tree->count; n++) {
        if (place_of(c, n)->branch != KACS_BRANCH_SHORTENED)
            continue;
        const kacs_node *node = &c->tree->nodes[n];
        const double start = x_of(c, PHYLOGRAM, node->parent);
        const double end = x_of(c, PHYLOGRAM, n);
        draw_break(c, (start + end) / 2, y_of(c, n));
        const kacs_numeral length =
            kacs_numeral_of_distance(node->length, kacs_matrix_has_counts(matrix));
        const double room = end - start - (matrix->replicates > 0 ? 2 * KACS_SUPPORT_WIDTH : 0);
        if (!c->overview && SMALL_FONT * kacs_text_width(length.text) <= room)
            kacs_put_svg_text(c->writer, (start + end) / 2, y_of(c, n) - 5, "", length.text);
    }
    kacs_put_text(c->writer, "</g>\n");
}

static void draw_supports(const kacs_canvas *c, int shape)
{
    const double font = fmax(0.8 * c->font, SMALL_FONT);
    kacs_put_format(c->writer, "<g class='supports' fill='#a33a12' font-size='%.1f'>\n", font);
    for (int n = c->tree->leaves; n < c->tree->count; n++)
        if (c->tree->nodes[n].support != KACS_NO_SUPPORT)
            kacs_put_svg_text(c->writer, x_of(c, shape, n) + 3, kacs_baseline(y_of(c, n), font), "",
                              kacs_numeral_of_count(c->tree->nodes[n].support).text);
    kacs_put_text(c->writer, "</g>\n");
}

/* 1, 2 or 5 times a power of ten, and up to a third of the tree's depth; but a whole SNP if one
 * fits. */
static double scale_bar_length(double depth, bool counts)
{
    double length = pow(10, floor(log10(depth / 3)));
    if (2 * length <= depth / 3)
        length *= 5 * length <= depth / 3 ? 5 : 2;
    return counts && length < 1 && depth >= 1 ? 1 : length;
}

static void draw_scale_bar(const kacs_canvas *c)
{
    const kacs_figure *figure = c->figure;
    const kacs_matrix *matrix = figure->tree->matrix;
    const double length = scale_bar_length(figure->layout.depth, kacs_matrix_has_counts(matrix));
    const bool is_one_snp = kacs_matrix_has_counts(matrix) && length == 1;
    kacs_put_format(c->writer,
                    "<g class='scale'><path fill='none' stroke='" KACS_INK "' "
                    "d='M%d %dv6h%.1fv-6'/><text x='%d' y='%d'>%s %s</text>",
                    KACS_MARGIN, KACS_MARGIN + 22, KACS_TREE_WIDTH * length / figure->layout.depth,
                    KACS_MARGIN, KACS_MARGIN + 42, kacs_numeral_of_round(length).text,
                    is_one_snp ? "SNP" : kacs_unit_label(matrix));
    if (matrix->groups)
        kacs_put_svg_text(c->writer, KACS_MARGIN, KACS_MARGIN + 42 + KACS_KEY_LINE, "",
                          "(SNPs per site among the strains of a species)");
    kacs_put_text(c->writer, "</g>\n");
}

/* Says what a break and a dashed line mean, if the tree has any. */
static void draw_branch_key(const kacs_canvas *c, int shape)
{
    enum {
        SAMPLE_WIDTH = 22,
        ENTRY_WIDTH = 110
    };
    const kacs_tree_layout *layout = &c->figure->layout;
    const double y = KACS_MARGIN + 6;
    const struct {
        bool is_there;
        const char *style;
        const char *text;
    } entries[] = {{layout->has_shortened && shape == PHYLOGRAM, "", "shortened"},
                   {layout->has_unmeasured, " stroke-dasharray='3 3'", "not measured"}};
    double x = KACS_MARGIN;
    for (size_t e = 0; e < sizeof entries / sizeof *entries; e++) {
        if (!entries[e].is_there)
            continue;
        kacs_put_format(c->writer, "<path stroke='" KACS_INK "'%s d='M%.0f %.0fh%d'/>",
                        entries[e].style, x, y, SAMPLE_WIDTH);
        if (!*entries[e].style)
            draw_break(c, x + SAMPLE_WIDTH / 2.0, y);
        kacs_put_svg_text(c->writer, x + SAMPLE_WIDTH + 5, kacs_baseline(y, KACS_KEY_FONT), "",
                          entries[e].text);
        x += ENTRY_WIDTH;
    }
}

static void draw_shape(const kacs_canvas *c, int shape)
{
    const kacs_tree_layout *layout = &c->figure->layout;
    if (!c->overview)
        draw_guides(c, shape);
    draw_branches(c, shape, false);
    if (layout->has_unmeasured)
        draw_branches(c, shape, true);
    if (layout->has_shortened && shape == PHYLOGRAM)
        draw_breaks(c);
    if (layout->has_length && shape == PHYLOGRAM)
        draw_scale_bar(c);
    if (!c->overview)
        draw_supports(c, shape);
    draw_branch_key(c, shape);
}

void kacs_draw_tree(const kacs_canvas *c)
{
    for (int shape = 0; shape < SHAPES; shape++) {
        if (kacs_canvas_open_view(c, "shape", shape, PHYLOGRAM)) {
            draw_shape(c, shape);
            kacs_put_text(c->writer, "</g>\n");
        }
    }
}
