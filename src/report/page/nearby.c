/* All pairs of 5,000 genomes would take a page 200 MB. So it holds those that a view can ask for,
 * which up to the size of the largest whole heat map are all.
 *
 * Cost: one look at each pair in either direction, and a bit for each. */
#include "report/page/nearby.h"

#include "core/memory.h"

#include <string.h>

enum {
    ALL_LISTS = 200000, /* entries, which keeps a page of 5,000 genomes well under 20 MB */
    LEAST_LIST = 20
};

/* The order of the kinds of pair in a list. */
enum {
    SURE,
    SHARES_LITTLE,
    OTHER_SPECIES
};

typedef struct candidate {
    int tier;
    double cautious; /* what a bad sample may hide is added */
    double value;
    size_t taxon;
    uint32_t row;
} candidate;

/* The first is the nearest of `kacs cluster`. */
static int nearest_first(const void *first, const void *second, void *matrix)
{
    const candidate *a = first;
    const candidate *b = second;
    if (a->tier != b->tier)
        return a->tier - b->tier;
    if (a->cautious != b->cautious)
        return a->cautious < b->cautious ? -1 : 1;
    if (a->taxon == b->taxon)
        return 0;
    return kacs_matrix_wins_tie(*(const kacs_matrix **)matrix, a->taxon, b->taxon) ? -1 : 1;
}

/* Its value is NaN if the pair is not measured. */
static candidate candidate_of(const kacs_heat *heat, size_t row, size_t other)
{
    const size_t x = (size_t)heat->leaves[row];
    const size_t y = (size_t)heat->leaves[other];
    const kacs_matrix *table = kacs_table_of_pair(heat->matrix, x, y);
    const double value = kacs_matrix_distance(table, x, y);
    candidate c = {SURE, value, value, y, (uint32_t)other};
    if (table != kacs_close_table(heat->matrix))
        c.tier = OTHER_SPECIES;
    else if (!kacs_matrix_has_coverage(table, x, y))
        c.tier = SHARES_LITTLE;
    else
        c.cautious = kacs_matrix_cautious(table, x, y, value);
    return c;
}

/* Moves the `most` nearest to the front, in order, and returns how many they are. One that is
 * further than the last of the nearest so far is passed over, which spares sorting all. */
static size_t select_nearest(const candidate *all, size_t count, size_t most, candidate *best,
                             const kacs_matrix *matrix)
{
    size_t kept = 0;
    bool is_full = false;
    for (const candidate *c = all; c < all + count; c++) {
        if (!is_full || nearest_first(c, &best[most - 1], (void *)&matrix) < 0)
            best[kept++] = *c;
        if (kept == 2 * most || c + 1 == all + count) {
            qsort_r(best, kept, sizeof *best, nearest_first, (void *)&matrix);
            kept = kept < most ? kept : most;
            is_full = true;
        }
    }
    return kept;
}

static void list_row(kacs_nearby *n, size_t row, candidate *all, candidate *best)
{
    size_t count = 0;
    for (size_t other = 0; other < n->count; other++) {
        all[count] = candidate_of(n->heat, row, other);
        count += other != row && !isnan(all[count].value);
    }
    const size_t listed = select_nearest(all, count, n->most, best, n->heat->matrix);
    n->listed[row] = (uint32_t)listed;
    for (const candidate *c = all; c < all + count; c++)
        n->ties[row] += c->row != best->row && c->tier == best->tier &&
                        c->cautious == best->cautious && c->value == best->value;
    for (size_t m = 0; m < listed; m++) {
        n->lists[row * n->most + m] = best[m].row;
        kacs_nearby_hold(n, row, best[m].row);
        for (size_t before = 0; m < KACS_SHOWN_NEIGHBOURS && before < m; before++)
            kacs_nearby_hold(n, best[m].row, best[before].row);
    }
}

/* The members of a large cluster are shown in the order of the tree, where most lie side by side.
 */
static void hold_map(kacs_nearby *n)
{
    const size_t stride = (size_t)n->heat->stride;
    for (size_t row = 0; row < n->count; row++) {
        for (size_t other = 0; row % stride == 0 && other < row; other += stride)
            kacs_nearby_hold(n, row, other);
        for (size_t gap = 1; gap < KACS_SHOWN_MEMBERS && gap <= row; gap++)
            kacs_nearby_hold(n, row, row - gap);
    }
}

bool kacs_nearby_find(kacs_nearby *nearby, const kacs_heat *heat, kacs_context *context)
{
    kacs_nearby *n = nearby;
    const size_t count = heat->matrix->count;
    const size_t most =
        (size_t)kacs_min((int64_t)count, kacs_max(ALL_LISTS / (int64_t)count, LEAST_LIST));
    *n = (kacs_nearby){heat,
                       count,
                       most,
                       kacs_allocate(count, most * sizeof *n->lists),
                       kacs_allocate(count, sizeof *n->listed),
                       .ties = kacs_allocate_zeroed(count, sizeof *n->ties)};
    candidate *all = kacs_allocate(count + 2 * most, sizeof *all);
    kacs_progress progress = {context, 0};
    bool ok = kacs_context_require(
        context, all && n->lists && n->listed && n->ties &&
                     kacs_bit_set_create(&n->held, (int64_t)kacs_triangle_size(count)));
    for (size_t row = 0; ok && row < count; row++) {
        list_row(n, row, all, all + count);
        ok = kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)count);
    }
    if (ok)
        hold_map(n);
    free(all);
    return ok;
}

void kacs_nearby_free(kacs_nearby *nearby)
{
    free(nearby->lists);
    free(nearby->listed);
    free(nearby->ties);
    kacs_bit_set_free(&nearby->held);
}
