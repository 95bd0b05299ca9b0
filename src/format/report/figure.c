#include "format/report/figure.h"

#include "core/memory.h"

#include <math.h>

/* In pixels. */
enum {
    MARGIN = 16,
    KEY_HEIGHT = 52, /* of the scale bar and the colours, which come first */
    TREE_WIDTH = 380,
    MAP_WIDTH = 640, /* at most */
    GAP = 8,
    WIDEST_CELL = 72, /* a value fits a cell this wide */
    TALLEST_HEADING = 220,
    LEAST_ROW = 13,
    MOST_ROW = 34,
    SHADE_WIDTH = 6
};

/* A node's distance from the root, and its row. */
typedef struct kacs_point {
    double depth;
    double row;
} point;

typedef struct canvas {
    kacs_writer *writer;
    const kacs_figure *figure;
    const kacs_phylogeny *tree;
    double row_height;
    double font;      /* 0 without names */
    double map_width; /* and its top left corner: */
    double left;
    double top;
} canvas;

/* A generous guess, since the font is the reader's. */
static double width_in_ems(const char *name)
{
    double width = 0;
    for (const uint8_t *c = (const uint8_t *)name; *c; c++) {
        if (*c >= 0xe0 || strchr("MWmw@%", *c))
            width += 1;
        else if (*c >> 6 != 2)
            width += *c >= 'A' && *c <= 'Z' ? 0.75 : 0.6;
    }
    return width;
}

static void place_nodes(kacs_figure *figure, const kacs_phylogeny *tree)
{
    const kacs_node *nodes = tree->nodes;
    point *points = figure->points;
    for (int turn = tree->count - 1; turn >= 0; turn--) {
        const int n = tree->order[turn];
        int last = nodes[n].first_child;
        while (last != KACS_NO_NODE && nodes[last].next_sibling != KACS_NO_NODE)
            last = nodes[last].next_sibling;
        points[n].row = last == KACS_NO_NODE
                            ? nodes[n].first_leaf + 0.5
                            : (points[nodes[n].first_child].row + points[last].row) / 2;
    }
    for (int turn = 1; turn < tree->count; turn++) {
        const int n = tree->order[turn];
        points[n].depth = points[nodes[n].parent].depth + nodes[n].length;
        figure->depth = fmax(figure->depth, points[n].depth);
    }
}

bool kacs_figure_create(kacs_figure *figure, const kacs_tree *tree)
{
    *figure = (kacs_figure){
        .points = kacs_allocate_zeroed((size_t)tree->phylogeny.count, sizeof *figure->points)};
    if (!figure->points || !kacs_heat_create(&figure->heat, tree))
        return false;
    place_nodes(figure, &tree->phylogeny);
    figure->depth = figure->depth > 1e-12 ? figure->depth : 1;
    for (size_t x = 0; x < kacs_matrix_count(tree->matrix); x++)
        figure->name_width =
            fmax(figure->name_width, width_in_ems(kacs_matrix_name(tree->matrix, x)));
    return true;
}

void kacs_figure_free(kacs_figure *figure)
{
    kacs_heat_free(&figure->heat);
    free(figure->points);
}

/* The root stands in from the margin, to leave room for a support. */
static double x_of(const canvas *c, int node)
{
    return 2 * MARGIN + TREE_WIDTH * c->figure->points[node].depth / c->figure->depth;
}

static double y_of(const canvas *c, int node)
{
    return c->top + c->row_height * c->figure->points[node].row;
}

static const char *name_in_row(const canvas *c, int row)
{
    const kacs_heat *heat = &c->figure->heat;
    return kacs_matrix_name(heat->tree->matrix, (size_t)heat->leaves[row]);
}

static void put_branches(const canvas *c)
{
    kacs_put_text(c->writer, "<path fill='none' stroke='#e2e5ea' d='");
    for (int n = 0; c->font > 0 && n < c->tree->leaves; n++)
        kacs_put_format(c->writer, "M%.1f %.1fH%d", x_of(c, n), y_of(c, n),
                        2 * MARGIN + TREE_WIDTH);
    kacs_put_format(c->writer, "'/>\n<path fill='none' stroke='#1c2430' stroke-width='%g' d='",
                    c->font > 0 ? 1.2 : 0.6);
    for (int n = 0; n < c->tree->count; n++) {
        const int parent = c->tree->nodes[n].parent;
        if (parent != KACS_NO_NODE)
            kacs_put_format(c->writer, "M%.1f %.1fV%.1fH%.1f", x_of(c, parent), y_of(c, parent),
                            y_of(c, n), x_of(c, n));
    }
    kacs_put_text(c->writer, "'/>\n");
}

static void put_supports(const canvas *c)
{
    kacs_put_format(c->writer,
                    "<g class='supports' text-anchor='end' fill='#a33a12' font-size='%.1f' "
                    "stroke='#fff' stroke-width='2' paint-order='stroke'>\n",
                    0.8 * c->font);
    for (int n = c->tree->leaves; n < c->tree->count; n++)
        if (c->tree->nodes[n].support != KACS_NO_SUPPORT)
            kacs_put_format(c->writer, "<text x='%.1f' y='%.1f'>%d</text>\n", x_of(c, n) - 2,
                            y_of(c, n) - 3, c->tree->nodes[n].support);
    kacs_put_text(c->writer, "</g>\n");
}

static double cell_width(const canvas *c)
{
    return c->map_width / c->tree->leaves;
}

static bool has_headings(const canvas *c)
{
    return c->font > 0 && cell_width(c) >= LEAST_ROW &&
           c->font * c->figure->name_width <= TALLEST_HEADING;
}

static void put_names(const canvas *c)
{
    kacs_put_format(c->writer, "<g class='names' font-size='%.1f'>\n", c->font);
    for (int row = 0; row < c->tree->leaves; row++) {
        kacs_put_format(c->writer, "<text x='%d' y='%.1f'>", 2 * MARGIN + TREE_WIDTH + GAP,
                        c->top + (row + 0.5) * c->row_height + 0.35 * c->font);
        kacs_put_markup(c->writer, name_in_row(c, row));
        kacs_put_text(c->writer, "</text>\n");
    }
    kacs_put_format(c->writer, "</g>\n<g font-size='%.1f'>\n", c->font);
    for (int column = 0; has_headings(c) && column < c->tree->leaves; column++) {
        kacs_put_format(c->writer, "<text transform='translate(%.1f %.1f) rotate(-90)'>",
                        c->left + (column + 0.5) * cell_width(c) + 0.35 * c->font, c->top - GAP);
        kacs_put_markup(c->writer, name_in_row(c, column));
        kacs_put_text(c->writer, "</text>\n");
    }
    kacs_put_text(c->writer, "</g>\n");
}

static void put_cell_values(const canvas *c)
{
    const kacs_heat *heat = &c->figure->heat;
    kacs_put_text(c->writer, "<g text-anchor='middle' font-size='12'>\n");
    for (int cell = 0; cell < heat->size * heat->size; cell++) {
        const int row = cell / heat->size;
        const int column = cell % heat->size;
        if (heat->shades[cell] == KACS_HEAT_MISSING)
            continue;
        kacs_put_format(c->writer, "<text x='%.1f' y='%.1f'%s>%.3g</text>\n",
                        c->left + (column + 0.5) * cell_width(c),
                        c->top + (row + 0.5) * c->row_height + 4,
                        heat->shades[cell] < KACS_HEAT_SHADES * 2 / 5 ? " fill='#fff'" : "",
                        kacs_heat_distance(heat, row, column));
    }
    kacs_put_text(c->writer, "</g>\n");
}

/* The frame lies on top, and is what the pointer meets. */
static void put_map(const canvas *c)
{
    const kacs_heat *heat = &c->figure->heat;
    kacs_put_format(c->writer, "<g transform='translate(%.1f %.1f) scale(%.6f %.6f)'>", c->left,
                    c->top, cell_width(c) * heat->stride, c->row_height * heat->stride);
    if (c->font > 0)
        kacs_heat_put_cells(c->writer, heat);
    else
        kacs_put_text(c->writer, "<use href='#cells'/>");
    kacs_put_text(c->writer, "</g>\n");
    if (cell_width(c) >= WIDEST_CELL)
        put_cell_values(c);
    kacs_put_format(c->writer,
                    "<rect class='map' x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='none' "
                    "stroke='#aab2bd' pointer-events='all'/>\n",
                    c->left, c->top, c->map_width, c->row_height * c->tree->leaves);
}

/* The bar is 1, 2 or 5 times a power of ten, and up to a third of the tree's depth. */
static void put_scale_bar(const canvas *c)
{
    const double most = c->figure->depth / 3;
    double length = pow(10, floor(log10(most)));
    if (2 * length <= most)
        length *= 5 * length <= most ? 5 : 2;
    kacs_put_format(c->writer,
                    "<g class='scale'><path fill='none' stroke='#1c2430' d='M%d %dv6h%.1fv-6'/>"
                    "<text x='%d' y='%d'>%g</text></g>\n",
                    2 * MARGIN, MARGIN + 4, TREE_WIDTH * length / c->figure->depth, 2 * MARGIN,
                    MARGIN + 26, length);
}

static void put_colours(const canvas *c)
{
    const kacs_heat *heat = &c->figure->heat;
    for (int shade = 0; shade < KACS_HEAT_SHADES; shade++)
        kacs_put_format(c->writer, "<rect x='%.0f' y='%d' width='%d' height='10' fill='#%06x'/>",
                        c->left + shade * SHADE_WIDTH, MARGIN, SHADE_WIDTH,
                        kacs_heat_colour(shade));
    kacs_put_format(c->writer,
                    "\n<text x='%.0f' y='%d'>%s%.3g</text>"
                    "<text x='%.0f' y='%d' text-anchor='end'>&#8805; %.3g</text>\n",
                    c->left, MARGIN + 26, heat->nearest > 0 ? "&#8804; " : "", heat->nearest,
                    c->left + KACS_HEAT_SHADES * SHADE_WIDTH, MARGIN + 26, heat->furthest);
}

static void put_canvas(canvas *c)
{
    const double names = ceil(c->font * c->figure->name_width);
    c->map_width = fmin(MAP_WIDTH, WIDEST_CELL * c->tree->leaves);
    c->left = 2 * MARGIN + TREE_WIDTH + 2 * GAP + names;
    c->top = KEY_HEIGHT + GAP + (has_headings(c) ? names : 0);
    const double width = c->left + fmax(c->map_width, KACS_HEAT_SHADES * SHADE_WIDTH) + MARGIN;
    const double height = c->top + c->row_height * c->tree->leaves + MARGIN;
    kacs_put_format(c->writer,
                    "<svg width='%.0f' height='%.0f' viewBox='0 0 %.0f %.0f' role='img' "
                    "aria-label='The tree beside a heat map of its distances' fill='#1c2430' "
                    "font-family='Helvetica, Arial, sans-serif' font-size='12'>\n"
                    "<rect width='100%%' height='100%%' fill='#fff'/>\n",
                    width, height, width, height);
    put_scale_bar(c);
    put_colours(c);
    put_branches(c);
    if (c->font > 0) {
        put_supports(c);
        put_names(c);
    }
    put_map(c);
    kacs_put_text(c->writer, "</svg>\n");
}

void kacs_figure_put(kacs_writer *writer, const kacs_figure *figure)
{
    canvas c = {writer, figure, &figure->heat.tree->phylogeny, .font = 0};
    c.row_height = fmin(fmax(floor((double)MAP_WIDTH / c.tree->leaves), LEAST_ROW), MOST_ROW);
    c.font = fmin(0.8 * c.row_height, 13);
    put_canvas(&c);
}

void kacs_figure_put_overview(kacs_writer *writer, const kacs_figure *figure)
{
    canvas c = {writer, figure, &figure->heat.tree->phylogeny, .font = 0};
    c.row_height = (double)MAP_WIDTH / c.tree->leaves;
    put_canvas(&c);
}
