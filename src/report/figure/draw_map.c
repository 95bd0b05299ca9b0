/* A pair that was not measured gets no colour, since any would read as a distance. Its cell stays
 * open, and shows the hatching that lies under the whole map. */
#include "report/figure/canvas.h"

#include "pairs/columns.h"

#include <ctype.h>

enum {
    BAND_ROWS = 16, /* of one path, so that a renderer can skip those outside what it paints */
    SHADE_WIDTH = 6,
    SWATCH_WIDTH = 18,
    SWATCH_HEIGHT = 10,
    SWATCH_TOP = KACS_MARGIN + 18,
    SWATCH_BASELINE = KACS_MARGIN + 42,
    LEAST_FONT = 8,
    LARGEST_FONT = 12,
    COVERED_FONT = 9,
    COVERED_WIDTH = 66, /* of a cell that has the share covered under its value */
    COVERED_HEIGHT = 30
};

static double cell_width(const kacs_canvas *c)
{
    return c->map_width / c->tree->leaves;
}

/* A run of cells is one stroke along its row. Its start is given from the end of the one before,
 * which takes fewer digits. */
static void put_strokes(kacs_writer *writer, const kacs_heat *heat, int row, int level)
{
    for (int column = 0, end = 0; column < heat->size; column++) {
        const int first = column;
        while (column < heat->size && kacs_heat_level(heat, row, column) == level)
            column++;
        if (column == first)
            continue;
        kacs_put_format(writer, "%c%d %dh%d", end ? 'm' : 'M', first - end, end ? 0 : row,
                        column - first);
        end = column;
    }
}

static unsigned colour_of(const kacs_heat *heat, int level, int scale)
{
    return kacs_shade_colour(level / KACS_RAMP_LEVELS, heat->shades[level][scale]);
}

static void put_band(kacs_writer *writer, const kacs_figure *figure, int first, int end)
{
    const kacs_heat *heat = &figure->heat;
    for (int level = 0; level < KACS_HEAT_LEVELS; level++) {
        if (!memchr(heat->levels + first * heat->size, level,
                    (size_t)(end - first) * (size_t)heat->size))
            continue;
        const unsigned linear = colour_of(heat, level, KACS_SCALE_LINEAR);
        kacs_put_format(writer, "<path stroke='#%06x'", linear);
        if (figure->on_page)
            kacs_put_format(writer, " data-colours='#%06x #%06x'", linear,
                            colour_of(heat, level, KACS_SCALE_LOG));
        kacs_put_text(writer, " d='");
        for (int row = first; row < end; row++)
            put_strokes(writer, heat, row, level);
        kacs_put_text(writer, "'/>\n");
    }
}

/* A cell is one unit wide and high. */
static void put_cells(kacs_writer *writer, const kacs_figure *figure)
{
    const int size = figure->heat.size;
    kacs_put_text(writer, "<g id='cells' transform='translate(0 .5)' fill='none' "
                          "shape-rendering='crispEdges'>\n");
    for (int first = 0; first < size; first += BAND_ROWS)
        put_band(writer, figure, first, (int)kacs_min(first + BAND_ROWS, size));
    kacs_put_text(writer, "</g>");
}

static bool has_value(const kacs_heat *heat, int row, int column)
{
    return kacs_heat_level(heat, row, column) != KACS_HEAT_MISSING;
}

/* For a cell that has a value. */
static const kacs_ramp *ramp_of(const kacs_heat *heat, int row, int column)
{
    return &heat->ramps[kacs_heat_level(heat, row, column) / KACS_RAMP_LEVELS];
}

static kacs_numeral cell_text(const kacs_heat *heat, int row, int column)
{
    return kacs_numeral_of_distance(kacs_heat_distance(heat, row, column),
                                    kacs_matrix_has_counts(ramp_of(heat, row, column)->table));
}

/* The first that any pair is on. */
static int first_ramp(const kacs_heat *heat)
{
    return !heat->ramps[KACS_RAMP_CLOSE].is_used && heat->ramps[KACS_RAMP_FAR].is_used
               ? KACS_RAMP_FAR
               : KACS_RAMP_CLOSE;
}

/* Whether the pair is on that ramp, and not beyond its end. */
static bool is_close(const kacs_heat *heat, int row, int column)
{
    const kacs_ramp *first = &heat->ramps[first_ramp(heat)];
    return has_value(heat, row, column) && ramp_of(heat, row, column) == first &&
           kacs_heat_distance(heat, row, column) <= first->scales[KACS_SCALE_LINEAR].last;
}

/* Of the values in the cells; 0 if they do not fit. */
static double choose_font(const kacs_canvas *c)
{
    const kacs_heat *heat = &c->figure->heat;
    if (c->overview || cell_width(c) < LEAST_FONT)
        return 0;
    double ems = 1;
    for (int row = 1; row < heat->size; row++)
        for (int column = 0; column < row; column++)
            if (is_close(heat, row, column))
                ems = fmax(ems, kacs_text_width(cell_text(heat, row, column).text));
    const double font = fmin(fmin((cell_width(c) - 2) / ems, c->font), LARGEST_FONT);
    return font < LEAST_FONT ? 0 : font;
}

/* The font suits the close pairs. A far one's longer value gets a smaller font, or is left out. */
static void draw_value(const kacs_canvas *c, double usual_font, int scale, int row, int column)
{
    const kacs_heat *heat = &c->figure->heat;
    const kacs_numeral value = cell_text(heat, row, column);
    const double font = fmin(usual_font, cell_width(c) / kacs_text_width(value.text));
    const double covered =
        kacs_matrix_covered(ramp_of(heat, row, column)->table, kacs_heat_taxon(heat, row),
                            kacs_heat_taxon(heat, column));
    const bool shows_covered = row != column && !isnan(covered) && cell_width(c) >= COVERED_WIDTH &&
                               c->row_height >= COVERED_HEIGHT;
    const bool is_dark =
        kacs_shade_is_dark(heat->shades[kacs_heat_level(heat, row, column)][scale]);
    const char *fill = is_dark ? " fill='#fff'" : "";
    const double x = c->map_left + (column + 0.5) * cell_width(c);
    const double y = kacs_canvas_y(c, row + 0.5);
    if (font >= LEAST_FONT)
        kacs_put_format(c->writer, "<text x='%.1f' y='%.1f' font-size='%.1f'%s>%s</text>\n", x,
                        kacs_baseline(shows_covered ? y - 6 : y, font), font, fill, value.text);
    if (shows_covered)
        kacs_put_format(
            c->writer, "<text x='%.1f' y='%.1f' font-size='%d'%s>%.0f%% covered</text>\n", x,
            kacs_baseline(y + 8, COVERED_FONT), COVERED_FONT, fill, floor(100 * covered));
}

static void draw_values(const kacs_canvas *c, double font, int scale)
{
    const kacs_heat *heat = &c->figure->heat;
    kacs_put_text(c->writer, "<g class='values' text-anchor='middle'>\n");
    for (int row = 0; row < heat->size; row++)
        for (int column = 0; column < heat->size; column++)
            if (has_value(heat, row, column))
                draw_value(c, font, scale, row, column);
    kacs_put_text(c->writer, "</g>\n");
}

static void draw_shade(const kacs_canvas *c, int ramp, double x, int width, int shade)
{
    kacs_put_format(c->writer, "<rect x='%.0f' y='%d' width='%d' height='%d' fill='#%06x'/>", x,
                    SWATCH_TOP, width, SWATCH_HEIGHT, kacs_shade_colour(ramp, shade));
}

static void draw_limit(const kacs_canvas *c, int ramp, double x, const char *anchor,
                       const char *relation, double distance)
{
    const bool counts = kacs_matrix_has_counts(c->figure->heat.ramps[ramp].table);
    kacs_put_format(c->writer, "<text x='%.0f' y='%d' text-anchor='%s'>%s%s</text>\n", x,
                    SWATCH_BASELINE, anchor, relation,
                    kacs_numeral_of_distance(distance, counts).text);
}

/* Returns the x after it. */
static double draw_ramp(const kacs_canvas *c, int ramp, const kacs_colour_scale *scale, double x)
{
    const kacs_spread *spread = &c->figure->heat.ramps[ramp].spread;
    const double end = x + KACS_RAMP_SHADES * SHADE_WIDTH;
    if (scale->first == scale->last) {
        draw_shade(c, ramp, x, KACS_RAMP_SHADES * SHADE_WIDTH, kacs_shade_of(scale, scale->first));
        draw_limit(c, ramp, (x + end) / 2, "middle", "", scale->first);
    } else {
        for (int shade = 0; shade < KACS_RAMP_SHADES; shade++)
            draw_shade(c, ramp, x + shade * SHADE_WIDTH, SHADE_WIDTH, 1 + shade);
        draw_limit(c, ramp, x, "start", scale->first > spread->least ? "&#8804; " : "",
                   scale->first);
        draw_limit(c, ramp, end, "end",
                   scale->last < spread->greatest && !scale->is_cut ? "&#8805; " : "", scale->last);
    }
    if (!scale->is_cut)
        return end + KACS_SPACE;
    draw_shade(c, ramp, end + KACS_SPACE, 2 * SWATCH_WIDTH, KACS_SHADE_BEYOND);
    kacs_put_svg_text(c->writer, end + KACS_SPACE, SWATCH_BASELINE, "", "more");
    return end + 2 * (KACS_SPACE + SWATCH_WIDTH);
}

static void draw_hatching(const kacs_canvas *c, double x, double y, double width, double height)
{
    kacs_put_format(
        c->writer,
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='url(#hatching-%d)'/>\n", x, y,
        width, height, c->overview);
}

int kacs_count_ramps(const kacs_heat *heat)
{
    return heat->ramps[KACS_RAMP_CLOSE].is_used && heat->ramps[KACS_RAMP_FAR].is_used ? 2 : 1;
}

/* The first line also tells what holds for the whole map. */
static void draw_key_line(const kacs_canvas *c, int ramp, kacs_scale_kind kind, int line)
{
    static const char *const scopes[KACS_RAMPS] = {" within a species", " between species"};
    const kacs_heat *heat = &c->figure->heat;
    const char *unit = kacs_unit_label(heat->ramps[ramp].table);
    kacs_put_format(
        c->writer, "<g class='key' transform='translate(0 %d)'><text x='%.0f' y='%d'>%c%s%s%s",
        line * KACS_RAMP_HEIGHT, c->map_left, KACS_MARGIN + 10, toupper((unsigned char)*unit),
        unit + 1, kacs_count_ramps(heat) > 1 ? scopes[ramp] : "",
        kind == KACS_SCALE_LOG ? ", log scale" : "");
    if (heat->stride > 1 && line == 0)
        kacs_put_format(c->writer, "; one genome in %d", heat->stride);
    kacs_put_text(c->writer, "</text>\n");
    draw_shade(c, KACS_RAMP_CLOSE, c->map_left, SWATCH_WIDTH, KACS_SHADE_ZERO);
    draw_limit(c, ramp, c->map_left + SWATCH_WIDTH / 2.0, "middle", "", 0);
    double x = c->map_left + SWATCH_WIDTH + KACS_SPACE;
    if (heat->ramps[ramp].spread.greatest > 0)
        x = draw_ramp(c, ramp, &heat->ramps[ramp].scales[kind], x);
    if (heat->has_missing && line == 0) {
        draw_hatching(c, x + KACS_SPACE, SWATCH_TOP, 4 * SWATCH_WIDTH, SWATCH_HEIGHT);
        kacs_put_svg_text(c->writer, x + KACS_SPACE, SWATCH_BASELINE, "",
                          kacs_heat_missing_label(heat));
    }
    kacs_put_text(c->writer, "</g>\n");
}

static void draw_key(const kacs_canvas *c, kacs_scale_kind kind)
{
    const kacs_heat *heat = &c->figure->heat;
    for (int line = 0; line < kacs_count_ramps(heat); line++)
        draw_key_line(c, first_ramp(heat) + line, kind, line);
}

/* The frame lies on top, and is what the pointer meets. */
void kacs_draw_map(const kacs_canvas *c)
{
    const kacs_heat *heat = &c->figure->heat;
    const double height = c->row_height * c->tree->leaves;
    if (heat->has_missing) {
        kacs_put_format(c->writer,
                        "<defs><pattern id='hatching-%d' width='6' height='6' "
                        "patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>"
                        "<path d='M3 0v6' stroke='#9aa3af'/></pattern></defs>\n",
                        c->overview);
        draw_hatching(c, c->map_left, c->top, c->map_width, height);
    }
    kacs_put_format(c->writer, "<g class='heat' transform='translate(%.1f %.1f) scale(%.6f %.6f)'>",
                    c->map_left, c->top, cell_width(c) * heat->stride,
                    c->row_height * heat->stride);
    if (c->overview && c->figure->on_page)
        kacs_put_text(c->writer, "<use href='#cells'/>");
    else
        put_cells(c->writer, c->figure);
    kacs_put_text(c->writer, "</g>\n");

    const double font = choose_font(c);
    for (int scale = 0; scale < KACS_SCALES; scale++) {
        if (!kacs_canvas_open_view(c, "scale", scale, KACS_SCALE_LINEAR))
            continue;
        draw_key(c, (kacs_scale_kind)scale);
        if (font > 0)
            draw_values(c, font, scale);
        kacs_put_text(c->writer, "</g>\n");
    }
    kacs_put_format(c->writer,
                    "<rect class='map' x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='none' "
                    "stroke='#aab2bd' pointer-events='all'/>\n",
                    c->map_left, c->top, c->map_width, height);
}
