#include "report/figure/heat_map.h"

#include <string.h>

enum {
    MOST_ROWS = 1000 /* keeps the page near 20 MB */
};

double kacs_heat_distance(const kacs_heat *heat, int row, int column)
{
    const size_t x = kacs_heat_taxon(heat, row);
    const size_t y = kacs_heat_taxon(heat, column);
    const kacs_matrix *matrix = heat->matrix;
    const bool has_mixture = kacs_matrix_is_counted(matrix, x, y) &&
                             matrix->verdicts[x].unsure + matrix->verdicts[y].unsure > 0;
    return x != y && (has_mixture || !kacs_matrix_has_coverage(matrix, x, y))
               ? NAN
               : kacs_matrix_distance(matrix, x, y);
}

static bool choose_scales(kacs_heat *heat, bool to_scale)
{
    double *values = kacs_allocate(kacs_triangle_size((size_t)heat->size), sizeof *values);
    if (!values)
        return false;
    size_t count = 0;
    for (int row = 1; row < heat->size; row++) {
        for (int column = 0; column < row; column++) {
            values[count] = kacs_heat_distance(heat, row, column);
            count += values[count] > 0;
        }
    }
    heat->spread = kacs_spread_of(values, count);
    if (to_scale)
        heat->spread.near = heat->spread.greatest;
    for (int kind = 0; kind < KACS_SCALES; kind++)
        heat->scales[kind] = kacs_colour_scale_of(&heat->spread, (kacs_scale_kind)kind);
    free(values);
    return true;
}

static void paint(kacs_heat *heat, int row, int column)
{
    const double distance = kacs_heat_distance(heat, row, column);
    int level = KACS_HEAT_MISSING;
    if (!isnan(distance)) {
        uint8_t shades[KACS_SCALES];
        for (int kind = 0; kind < KACS_SCALES; kind++)
            shades[kind] = (uint8_t)kacs_shade_of(&heat->scales[kind], distance);
        level = shades[KACS_SCALE_LINEAR] + shades[KACS_SCALE_LOG];
        memcpy(heat->shades[level], shades, sizeof shades);
    } else if (!kacs_matrix_lacks(heat->matrix, kacs_heat_taxon(heat, row),
                                  kacs_heat_taxon(heat, column))) {
        heat->doubtful++;
    }
    heat->has_level[level] = true;
    heat->levels[row * heat->size + column] = heat->levels[column * heat->size + row] =
        (uint8_t)level;
}

bool kacs_heat_create(kacs_heat *heat, const kacs_tree *tree, bool to_scale)
{
    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    *heat = (kacs_heat){tree->matrix, .stride = (int)kacs_divide_up(phylogeny->leaves, MOST_ROWS)};
    heat->size = (int)kacs_divide_up(phylogeny->leaves, heat->stride);
    heat->leaves = kacs_allocate((size_t)phylogeny->leaves, sizeof *heat->leaves);
    heat->levels = kacs_allocate((size_t)heat->size, (size_t)heat->size);
    if (!heat->leaves || !heat->levels)
        return false;
    for (int leaf = 0; leaf < phylogeny->leaves; leaf++)
        heat->leaves[phylogeny->nodes[leaf].first_leaf] = leaf;
    if (!choose_scales(heat, to_scale))
        return false;
    for (int row = 0; row < heat->size; row++)
        for (int column = 0; column <= row; column++)
            paint(heat, row, column);
    return true;
}

void kacs_heat_free(kacs_heat *heat)
{
    free(heat->leaves);
    free(heat->levels);
}
