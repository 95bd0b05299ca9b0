#include "format/report/heat_map.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/triangle.h"

#include <math.h>

enum {
    MOST_ROWS = 1000, /* keeps the page near 15 MB */
    OUTLIERS = 100    /* one pair in so many lies past each end of the scale */
};

double kacs_heat_distance(const kacs_heat *heat, int row, int column)
{
    const kacs_matrix *matrix = heat->tree->matrix;
    const size_t x = (size_t)heat->leaves[row * heat->stride];
    const size_t y = (size_t)heat->leaves[column * heat->stride];
    return x != y && kacs_matrix_lacks(matrix, x, y) ? NAN : kacs_matrix_distance(matrix, x, y);
}

static bool choose_scale(kacs_heat *heat)
{
    double *values = kacs_allocate(kacs_triangle_size((size_t)heat->size), sizeof *values);
    if (!values)
        return false;
    size_t count = 0;
    for (int row = 1; row < heat->size; row++) {
        for (int column = 0; column < row; column++) {
            values[count] = kacs_heat_distance(heat, row, column);
            count += isnan(values[count]) ? 0 : 1;
        }
    }
    if (count == 0)
        values[count++] = 0;
    qsort(values, count, sizeof *values, kacs_compare_double);
    heat->furthest = values[count - 1 - count / OUTLIERS];
    heat->nearest = values[count / OUTLIERS] < heat->furthest ? values[count / OUTLIERS] : 0;
    free(values);
    return true;
}

static uint8_t shade_of(const kacs_heat *heat, double distance)
{
    if (isnan(distance))
        return KACS_HEAT_MISSING;
    if (distance <= heat->nearest)
        return 0;
    const double share = (distance - heat->nearest) / (heat->furthest - heat->nearest);
    return (uint8_t)fmin(share * KACS_HEAT_SHADES, KACS_HEAT_SHADES - 1);
}

bool kacs_heat_create(kacs_heat *heat, const kacs_tree *tree)
{
    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    *heat = (kacs_heat){tree, .stride = (int)kacs_divide_up(phylogeny->leaves, MOST_ROWS)};
    heat->size = (int)kacs_divide_up(phylogeny->leaves, heat->stride);
    heat->leaves = kacs_allocate((size_t)phylogeny->leaves, sizeof *heat->leaves);
    heat->shades = kacs_allocate((size_t)heat->size, (size_t)heat->size);
    if (!heat->leaves || !heat->shades)
        return false;
    for (int leaf = 0; leaf < phylogeny->leaves; leaf++)
        heat->leaves[phylogeny->nodes[leaf].first_leaf] = leaf;
    if (!choose_scale(heat))
        return false;
    for (int row = 0; row < heat->size; row++)
        for (int column = 0; column < heat->size; column++)
            heat->shades[row * heat->size + column] =
                shade_of(heat, kacs_heat_distance(heat, row, column));
    return true;
}

void kacs_heat_free(kacs_heat *heat)
{
    free(heat->leaves);
    free(heat->shades);
}

/* Lightness rises steadily, so the order survives colour blindness and grey print. */
unsigned kacs_heat_colour(int shade)
{
    enum {
        STOPS = 4
    };
    static const uint8_t stops[STOPS][3] = {
        {16, 38, 94}, {34, 118, 172}, {126, 202, 190}, {252, 250, 218}};
    if (shade == KACS_HEAT_MISSING)
        return 0xb4b4b4;
    const double place = (double)shade * (STOPS - 1) / (KACS_HEAT_SHADES - 1);
    const int stop = (int)fmin(place, STOPS - 2);
    unsigned colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        const int from = stops[stop][channel];
        colour = colour << 8 |
                 (unsigned)lround(from + (place - stop) * (stops[stop + 1][channel] - from));
    }
    return colour;
}

/* A run of cells is one stroke along its row. */
static void put_strokes(kacs_writer *writer, const kacs_heat *heat, int row, int shade)
{
    const uint8_t *shades = heat->shades + row * heat->size;
    for (int column = 0; column < heat->size; column++) {
        const int first = column;
        while (column < heat->size && shades[column] == shade)
            column++;
        if (column > first)
            kacs_put_format(writer, "M%d %dh%d", first, row, column - first);
    }
}

void kacs_heat_put_cells(kacs_writer *writer, const kacs_heat *heat)
{
    kacs_put_text(writer, "<g id='cells' transform='translate(0 .5)' fill='none' "
                          "shape-rendering='crispEdges'>\n");
    const int shades = KACS_HEAT_SHADES + (heat->tree->measured.missing > 0);
    for (int shade = 0; shade < shades; shade++) {
        kacs_put_format(writer, "<path stroke='#%06x' d='", kacs_heat_colour(shade));
        for (int row = 0; row < heat->size; row++)
            put_strokes(writer, heat, row, shade);
        kacs_put_text(writer, "'/>\n");
    }
    kacs_put_text(writer, "</g>");
}

void kacs_heat_put_values(kacs_writer *writer, const kacs_heat *heat)
{
    for (int row = 0; row < heat->size; row++) {
        kacs_put_text(writer, row ? ",\n[" : "[[");
        for (int column = 0; column < row; column++) {
            const double distance = kacs_heat_distance(heat, row, column);
            if (isnan(distance))
                kacs_put_text(writer, "\"not measured\",");
            else
                kacs_put_format(writer, "%.6g,", distance);
        }
        kacs_put_text(writer, "0]");
    }
    kacs_put_char(writer, ']');
}
