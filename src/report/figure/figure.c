#include "report/figure/figure.h"

#include "core/notices.h"
#include "report/figure/canvas.h"

#include <unistr.h>

enum {
    WIDEST_CELL = 84,
    LEAST_ROW = 13,
    MOST_ROW = 38,
    LARGEST_FONT = 13,
    TALLEST_HEADING = 220,
    CLUSTERS_WIDTH = 38
};

static void note_invalid_names(const kacs_matrix *matrix, const kacs_context *context)
{
    kacs_notices names = {context, .code = KACS_NOTICE_NAME_NOT_UTF8};
    for (size_t x = 0; x < matrix->count; x++)
        if (u8_check((const uint8_t *)matrix->names[x], strlen(matrix->names[x])))
            kacs_notices_add(&names, (kacs_notice){.genome = matrix->names[x]});
    kacs_notices_report(&names);
}

/* A page gets the first columns, and the chosen one in any case. */
static kacs_status add_colourings(kacs_figure *figure, kacs_figure_params params, kacs_error *error)
{
    const kacs_metadata *metadata = params.metadata;
    if (metadata->taxa != figure->tree->matrix->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the metadata was read for %zu taxa, and the tree has %zu", metadata->taxa,
                         figure->tree->matrix->count);
    size_t chosen = 0;
    const kacs_status status = kacs_metadata_find(metadata, params.color_by, &chosen, error);
    for (size_t c = 0; status == KACS_OK && c < metadata->count; c++) {
        const int room = KACS_MOST_COLOURINGS - figure->colouring_count - (c < chosen);
        if (c == chosen)
            figure->chosen = figure->colouring_count;
        else if (!figure->on_page || room == 0)
            continue;
        if (!kacs_colouring_create(&figure->colourings[figure->colouring_count++],
                                   &metadata->columns[c], metadata->taxa))
            return kacs_fail_memory(error);
    }
    return status;
}

/* From an arbitrary node, a species or a cluster could fall apart into the top and the bottom of
 * the figure. False if memory ran out. */
static bool hang_from_midpoint(kacs_figure *figure)
{
    const kacs_phylogeny *unrooted = &figure->tree->phylogeny;
    figure->hung = *figure->tree;
    figure->tree = &figure->hung;
    kacs_phylogeny *own = &figure->hung.phylogeny;
    if (!kacs_phylogeny_create(own, unrooted->leaves))
        return false;
    own->count = unrooted->count;
    memcpy(own->nodes, unrooted->nodes, (size_t)own->count * sizeof *own->nodes);
    kacs_phylogeny_link(own);
    return kacs_root_at_midpoint(own);
}

kacs_status kacs_figure_create(kacs_figure *figure, const kacs_tree *tree,
                               kacs_figure_params params, const kacs_context *context,
                               kacs_error *error)
{
    *figure = (kacs_figure){tree, .on_page = params.on_page,
                            .has_map = params.on_page || !tree->matrix->is_for_tree};
    if ((!tree->rooted && !hang_from_midpoint(figure)) ||
        !kacs_heat_create(&figure->heat, figure->tree, params.to_scale) ||
        !kacs_tree_layout_create(&figure->layout, figure->tree, &figure->heat))
        return kacs_fail_memory(error);
    note_invalid_names(tree->matrix, context);
    if (figure->has_map && figure->heat.stride > 1)
        kacs_say(context, KACS_LEVEL_NOTE, "the heat map of the %s shows one genome in %d",
                 params.on_page ? "report" : "figure", figure->heat.stride);
    return params.metadata ? add_colourings(figure, params, error) : KACS_OK;
}

void kacs_figure_free(kacs_figure *figure)
{
    kacs_phylogeny_free(&figure->hung.phylogeny);
    kacs_heat_free(&figure->heat);
    kacs_tree_layout_free(&figure->layout);
    for (int c = 0; c < figure->colouring_count; c++)
        kacs_colouring_free(&figure->colourings[c]);
}

static const char *name_in_row(const kacs_canvas *c, int row)
{
    return c->figure->tree->matrix->names[c->figure->heat.leaves[row]];
}

static double names_width(const kacs_canvas *c)
{
    double ems = 0;
    for (int row = 0; row < c->tree->leaves; row++)
        ems = fmax(ems, kacs_text_width(name_in_row(c, row)));
    return ceil(ems * c->font);
}

/* Whether the names also head the columns of the heat map. */
static bool has_headings(const kacs_canvas *c)
{
    return !c->overview && c->map_width >= LEAST_ROW * c->tree->leaves &&
           names_width(c) <= TALLEST_HEADING;
}

static void draw_names(const kacs_canvas *c)
{
    kacs_put_format(c->writer, "<g class='names' font-size='%.1f'>\n", c->font);
    for (int row = 0; row < c->tree->leaves; row++)
        kacs_put_svg_text(c->writer, c->names_left,
                          kacs_baseline(kacs_canvas_y(c, row + 0.5), c->font), "",
                          name_in_row(c, row));
    kacs_put_text(c->writer, "</g>\n");
    if (!has_headings(c))
        return;
    kacs_put_format(c->writer, "<g transform='rotate(-90)' font-size='%.1f'>\n", c->font);
    for (int column = 0; column < c->tree->leaves; column++) {
        const double middle = c->map_left + (column + 0.5) * c->map_width / c->tree->leaves;
        kacs_put_svg_text(c->writer, KACS_SPACE - c->top, kacs_baseline(middle, c->font), "",
                          name_in_row(c, column));
    }
    kacs_put_text(c->writer, "</g>\n");
}

static kacs_canvas lay_out(kacs_writer *writer, const kacs_figure *figure, bool overview)
{
    kacs_canvas c = {writer, figure, &figure->tree->phylogeny, .overview = overview};
    const double leaves = c.tree->leaves;
    c.row_height = fmin(KACS_MAP_WIDTH / leaves, MOST_ROW);
    if (!overview) {
        c.row_height = fmax(floor(c.row_height), LEAST_ROW);
        c.font = fmin(0.8 * c.row_height, LARGEST_FONT);
    }
    const bool has_supports = !overview && figure->tree->matrix->replicates > 0;
    c.names_left = KACS_MARGIN + KACS_TREE_WIDTH + (has_supports ? KACS_SUPPORT_WIDTH : KACS_SPACE);
    c.samples_left = c.names_left + (overview ? 0 : names_width(&c) + KACS_SPACE);
    c.groups_left = c.samples_left + kacs_samples_width(&c);
    c.map_left = c.groups_left + kacs_groups_width(&c) + (figure->on_page ? CLUSTERS_WIDTH : 0);
    c.map_width = figure->has_map ? fmin(KACS_MAP_WIDTH, WIDEST_CELL * leaves) : 0;
    c.width =
        c.map_left + (figure->has_map ? fmax(c.map_width, KACS_COLOUR_KEY_WIDTH) : 0) + KACS_MARGIN;
    const kacs_extent notes = kacs_notes_extent(&c);
    c.width = fmax(c.width, notes.width + 2 * KACS_MARGIN);
    const bool has_two_lines = kacs_count_ramps(&figure->heat) > 1 || figure->tree->matrix->groups;
    c.key_height = KACS_MARGIN + (has_two_lines ? 2 : 1) * KACS_RAMP_HEIGHT;
    c.top = c.key_height + kacs_legend_height(&c) + KACS_SPACE;
    c.top += figure->on_page ? KACS_KEY_LINE : 0; /* for the settings of the reader */
    c.top += has_headings(&c) ? names_width(&c) + KACS_SPACE : 0;
    c.height = kacs_canvas_y(&c, leaves) + notes.height + KACS_MARGIN;
    return c;
}

/* HTML gives an SVG its namespace, and the page thus holds no address at all. The page's script
 * fills the groups `found` and `clusters`, and the text `settings`. */
void kacs_figure_put(kacs_writer *writer, const kacs_figure *figure, bool overview)
{
    const kacs_canvas c = lay_out(writer, figure, overview);
    kacs_put_format(writer,
                    "<svg%s width='%.0f' height='%.0f' viewBox='0 0 %.0f %.0f' role='img' "
                    "aria-label='The tree%s' fill='" KACS_INK "' "
                    "font-family='Helvetica, Arial, sans-serif' font-size='%d'>\n"
                    "<rect width='100%%' height='100%%' fill='#fff'/>\n",
                    figure->on_page ? "" : " xmlns='http://www.w3.org/2000/svg'", c.width, c.height,
                    c.width, c.height, figure->has_map ? " beside a heat map of its distances" : "",
                    KACS_KEY_FONT);
    if (figure->on_page)
        kacs_put_text(writer, "<g class='found'></g>\n");
    kacs_draw_tree(&c);
    if (!overview)
        draw_names(&c);
    kacs_draw_samples(&c);
    kacs_draw_groups(&c);
    if (figure->has_map)
        kacs_draw_map(&c);
    if (figure->on_page)
        kacs_put_format(writer,
                        "<g class='clusters' pointer-events='none'></g>\n"
                        "<text class='settings' x='%d' y='%.0f'></text>\n",
                        KACS_MARGIN, c.key_height + kacs_legend_height(&c) + KACS_KEY_LINE - 3);
    kacs_put_text(writer, "</svg>\n");
}

kacs_status kacs_figure_write(const kacs_tree *tree, const kacs_options *options, FILE *stream,
                              kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_figure figure;
    status =
        kacs_figure_create(&figure, tree, kacs_figure_params_of(options, false), &context, error);
    if (status == KACS_OK) {
        kacs_writer writer;
        kacs_writer_open(&writer, stream);
        kacs_put_text(&writer, "<?xml version='1.0' encoding='UTF-8'?>\n");
        kacs_figure_put(&writer, &figure, options->overview);
        status = kacs_writer_close(&writer, error);
    }
    kacs_figure_free(&figure);
    return status;
}
