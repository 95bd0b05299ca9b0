/* Common columns are compared as bit planes. In a large collection nearly all columns are rare, and
 * those are not compared at all: two genomes are taken to differ at every rare variant of either,
 * and the columns' lists then take back the variants that they share, and those that fall in the
 * other's gaps.
 *
 * Invariant: the counts are exact wherever the line between common and rare is drawn.
 * Cost: O(1) for each pair and 64 common columns; in a rare column, O(1) for each of its carriers
 * with each genome that carries it or has a hole nearby. */
#include "compare/snps/pair_counts.h"

#include "core/parallel.h"

#include <string.h>

typedef struct counter {
    const kacs_pair_counting *counting;
    kacs_context *context;
    size_t groups;
    uint32_t *scratch; /* for each thread, the rows of a group; each has a count for every row */
} counter;

/* The variants of other rows that lie in this one's gaps. The counts of later rows are not used,
 * and changing them is quicker than telling them apart. */
static void take_back_theirs(const kacs_columns *c, size_t row, uint32_t *counts)
{
    const kacs_ranges *gaps = &kacs_columns_row(c, row)->gaps;
    for (size_t g = 0; g < gaps->count; g++) {
        const size_t end = c->carrier_bounds[kacs_columns_before(c, gaps->items[g].end).rare];
        for (size_t n = c->carrier_bounds[kacs_columns_before(c, gaps->items[g].start).rare];
             n < end; n++)
            counts[c->carriers[n] >> 2]--;
    }
}

/* Its own variants that earlier rows lack or carry. Two carriers were counted twice, and differ
 * once or not at all. */
static void take_back_its_own(const kacs_columns *c, size_t row, uint32_t *counts, size_t count)
{
    const kacs_variants *variants = &kacs_columns_row(c, row)->variants;
    for (size_t v = 0; v < variants->count; v++) {
        const kacs_column_count *at = kacs_columns_of(c, variants->items[v]);
        const uint32_t weight = at ? at[1].rare - at[0].rare : 0;
        if (weight == 0)
            continue;
        const uint32_t column = at->rare;
        const unsigned change = kacs_variant_change(variants->items[v]);
        for (const uint32_t *other = c->carriers + c->carrier_bounds[column]; *other >> 2 < count;
             other++)
            counts[*other >> 2] -= weight << ((*other & 3) == change);
        const kacs_hole *end = c->holes + c->hole_bounds[column / 64 + 1];
        for (const kacs_hole *hole = c->holes + c->hole_bounds[column / 64];
             hole < end && hole->row < count; hole++)
            counts[hole->row] -= weight * (uint32_t)(hole->columns >> column % 64 & 1);
    }
}

/* The longest rows come first. */
static void count_group(void *data, size_t item, int worker)
{
    const counter *k = data;
    const kacs_pair_counting *counting = k->counting;
    const kacs_columns *c = &counting->columns;
    const size_t group = k->groups - 1 - item;
    const size_t stride = k->groups * KACS_GROUP;
    uint32_t *counts = k->scratch + (size_t)worker * KACS_GROUP * stride;
    counting->kernel->count_differences(&(kacs_site_groups){
        c->planes + group * c->blocks, c->planes,
        (size_t)kacs_min((int64_t)group + 1,
                         kacs_divide_up((int64_t)counting->leading, KACS_GROUP)),
        c->blocks, counts, stride});
    for (size_t row = group * KACS_GROUP;
         row < (group + 1) * KACS_GROUP && row < c->snps->genomes->count; row++, counts += stride) {
        const uint32_t *restrict loads = c->loads;
        const uint32_t load = loads[row];
        const size_t count = row < counting->leading ? row : counting->leading;
        for (size_t other = 0; other < count; other++)
            counts[other] += load + loads[other];
        take_back_theirs(c, row, counts);
        take_back_its_own(c, row, counts, count);
        counting->take(counting->data, row, counts, worker);
    }
    kacs_context_poll(k->context);
}

/* ---- One genome against all, for which laying out the columns would be most of the work ---- */

enum {
    IN_GAP = 4 /* beside the changes of a letter, of which 0 is none */
};

/* `changes` has an entry of the first genome for each position, and `sites` its variants. */
static uint32_t count_with_first(const kacs_projection *other, const uint8_t *changes,
                                 const kacs_bit_set *sites)
{
    int64_t count = sites->count - kacs_ranges_sites(&other->gaps, sites);
    for (size_t v = 0; v < other->variants.count; v++) {
        const kacs_variant variant = other->variants.items[v];
        const unsigned change = changes[kacs_variant_position(variant)];
        count += (change == 0) - (change == kacs_variant_change(variant));
    }
    return (uint32_t)count;
}

static bool count_first(const kacs_pair_counting *counting, kacs_context *context)
{
    const kacs_snps *snps = counting->columns.snps;
    const kacs_projection *first = snps->projections;
    uint8_t *changes = kacs_allocate_zeroed((size_t)snps->core.bound, sizeof *changes);
    kacs_bit_set sites;
    if (kacs_context_require(context, kacs_bit_set_create(&sites, snps->core.bound) && changes)) {
        for (const kacs_range *gap = first->gaps.items; gap < first->gaps.items + first->gaps.count;
             gap++)
            memset(changes + gap->start, IN_GAP, gap->end - gap->start);
        for (size_t v = 0; v < first->variants.count; v++) {
            const kacs_variant variant = first->variants.items[v];
            changes[kacs_variant_position(variant)] = (uint8_t)kacs_variant_change(variant);
            kacs_bit_set_add(&sites, kacs_variant_position(variant));
        }
        kacs_bit_set_count(&sites);
    }
    for (size_t row = 0; row < snps->genomes->count && kacs_context_poll(context); row++)
        counting->take(counting->data, row,
                       &(uint32_t){count_with_first(&snps->projections[row], changes, &sites)}, 0);
    kacs_bit_set_free(&sites);
    free(changes);
    return kacs_context_running(context);
}

bool kacs_pair_counts(kacs_pair_counting counting, kacs_context *context)
{
    if (counting.leading == 1)
        return count_first(&counting, context);
    counting.leading = counting.leading ? counting.leading : counting.columns.snps->genomes->count;
    const size_t groups = (counting.columns.snps->genomes->count + KACS_GROUP - 1) / KACS_GROUP;
    const int threads = (int)kacs_min(context->threads, (int64_t)groups);
    counter k = {&counting, context, groups,
                 kacs_allocate_zeroed((size_t)threads * KACS_GROUP * groups * KACS_GROUP,
                                      sizeof *k.scratch)};
    const bool ok = kacs_context_require(context, k.scratch != NULL) &&
                    kacs_columns_build(&counting.columns, context) &&
                    kacs_parallel_for(context, threads, groups, count_group, &k);
    kacs_columns_free(&counting.columns);
    free(k.scratch);
    return ok;
}
