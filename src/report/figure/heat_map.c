#include "report/figure/heat_map.h"

#include <string.h>

/* A larger map shows evenly spaced genomes only, and the page then has far fewer cells than that,
 * so that its bytes go to the neighbours of each genome. */
enum {
    MOST_ROWS = 1000,
    SAMPLED_ROWS = 400,
    ANY_RAMP = KACS_RAMPS
};

static const kacs_matrix *table_of(const kacs_heat *heat, int row, int column)
{
    return kacs_table_of_pair(heat->matrix, kacs_heat_taxon(heat, row),
                              kacs_heat_taxon(heat, column));
}

static int ramp_of(const kacs_heat *heat, int row, int column)
{
    return table_of(heat, row, column) == heat->ramps[KACS_RAMP_CLOSE].table ? KACS_RAMP_CLOSE
                                                                             : KACS_RAMP_FAR;
}

static double distance_in(const kacs_heat *heat, const kacs_matrix *table, int row, int column)
{
    const size_t x = kacs_heat_taxon(heat, row);
    const size_t y = kacs_heat_taxon(heat, column);
    return kacs_pair_is_unsure(table, x, y) ? NAN : kacs_matrix_distance(table, x, y);
}

double kacs_heat_distance(const kacs_heat *heat, int row, int column)
{
    return distance_in(heat, table_of(heat, row, column), row, column);
}

/* Of the pairs on one ramp; or for ANY_RAMP, of the matrix's own distances. */
static kacs_spread spread_of(const kacs_heat *heat, int ramp, bool to_scale, double *values)
{
    const kacs_matrix *table = ramp == ANY_RAMP ? heat->matrix : heat->ramps[ramp].table;
    size_t count = 0;
    for (int row = 1; row < heat->size; row++) {
        for (int column = 0; column < row; column++) {
            values[count] = distance_in(heat, table, row, column);
            count += values[count] > 0 && (ramp == ANY_RAMP || ramp == ramp_of(heat, row, column));
        }
    }
    kacs_spread spread = kacs_spread_of(values, count);
    spread.near = to_scale ? spread.greatest : spread.near;
    return spread;
}

static bool choose_scales(kacs_heat *heat, bool to_scale)
{
    double *values = kacs_allocate(kacs_triangle_size((size_t)heat->size), sizeof *values);
    if (!values)
        return false;
    const bool has_two_tables = heat->matrix->counts != NULL;
    for (int r = 0; r < (has_two_tables ? KACS_RAMPS : 1); r++) {
        kacs_ramp *ramp = &heat->ramps[r];
        ramp->spread = spread_of(heat, r, to_scale, values);
        for (int kind = 0; kind < KACS_SCALES; kind++)
            ramp->scales[kind] = kacs_colour_scale_of(&ramp->spread, (kacs_scale_kind)kind);
    }
    heat->near = has_two_tables ? spread_of(heat, ANY_RAMP, to_scale, values).near
                                : heat->ramps[KACS_RAMP_CLOSE].spread.near;
    free(values);
    return true;
}

static void paint(kacs_heat *heat, int row, int column)
{
    const double distance = kacs_heat_distance(heat, row, column);
    int level = KACS_HEAT_MISSING;
    if (!isnan(distance)) {
        const int ramp = ramp_of(heat, row, column);
        uint8_t shades[KACS_SCALES];
        for (int kind = 0; kind < KACS_SCALES; kind++)
            shades[kind] = (uint8_t)kacs_shade_of(&heat->ramps[ramp].scales[kind], distance);
        level = ramp * KACS_RAMP_LEVELS + shades[KACS_SCALE_LINEAR] + shades[KACS_SCALE_LOG];
        memcpy(heat->shades[level], shades, sizeof shades);
        heat->ramps[ramp].is_used |= row != column;
    } else if (!kacs_matrix_lacks(table_of(heat, row, column), kacs_heat_taxon(heat, row),
                                  kacs_heat_taxon(heat, column))) {
        heat->doubtful++;
    }
    heat->has_missing |= level == KACS_HEAT_MISSING;
    heat->levels[row * heat->size + column] = heat->levels[column * heat->size + row] =
        (uint8_t)level;
}

bool kacs_heat_create(kacs_heat *heat, const kacs_tree *tree, bool to_scale)
{
    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    *heat =
        (kacs_heat){tree->matrix, .stride = 1,
                    .ramps = {{.table = kacs_close_table(tree->matrix)}, {.table = tree->matrix}}};
    if (phylogeny->leaves > MOST_ROWS)
        heat->stride = (int)kacs_divide_up(phylogeny->leaves, SAMPLED_ROWS);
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
