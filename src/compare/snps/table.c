#include "compare/snps/table.h"

#include "compare/snps/pair_counts.h"
#include "compare/snps/root.h"
#include "compare/snps/steps.h"
#include "core/splitmix.h"

#include <string.h>

/* Copies the values of a genome of the run with the first `count`, where the table has the pair. */
static void enter_row(const kacs_snp_entry *e, size_t genome, const uint32_t *values, size_t count,
                      uint32_t *column)
{
    const kacs_selection *selection = &e->matrix->selection;
    const uint32_t *members = e->run->members;
    if (kacs_selection_is_all(selection)) {
        uint32_t *row = column + kacs_triangle_size(members[genome]);
        for (size_t y = 0; y < count; y++)
            row[members[y]] = values[y];
        return;
    }
    for (size_t y = 0; y < count; y++) {
        const size_t pair = kacs_selection_find(selection, members[genome], members[y]);
        if (pair != KACS_NOT_SELECTED)
            column[pair] = values[y];
    }
}

void kacs_snp_enter_counts(void *data, const kacs_count_row *row)
{
    const kacs_snp_entry *e = data;
    if (e->close) {
        kacs_close_counts_add(e->close, e->run, e->group, row);
        return;
    }
    enter_row(e, row->genome, row->counts, row->count, e->matrix->snps);
    if (row->imports && e->matrix->imports)
        enter_row(e, row->genome, row->imports, row->count, e->matrix->imports);
}

bool kacs_snp_enter_footprints(const kacs_snp_entry *entry)
{
    const kacs_snp_run *run = entry->run;
    const kacs_bit_set *core = &run->snps->core;
    for (size_t g = 0; g < run->snps->genomes->count; g++) {
        const kacs_ranges *gaps = &run->snps->projections[g].gaps;
        kacs_footprint **latest = &entry->matrix->footprints[run->members[g]];
        kacs_footprint *footprint = malloc(sizeof *footprint);
        kacs_range *ranks = footprint ? malloc(gaps->count * sizeof *ranks + 1) : NULL;
        if (!ranks) {
            free(footprint);
            return kacs_context_require(run->context, false);
        }
        for (size_t n = 0; n < gaps->count; n++)
            ranks[n] = (kacs_range){(uint32_t)kacs_bit_set_rank(core, gaps->items[n].start),
                                    (uint32_t)kacs_bit_set_rank(core, gaps->items[n].end)};
        *footprint = (kacs_footprint){
            entry->group, (uint32_t)core->count, {ranks, gaps->count, gaps->count}, *latest};
        *latest = footprint;
        entry->matrix->bytes += (int64_t)(sizeof *footprint + gaps->count * sizeof *ranks);
    }
    return true;
}

/* ---- For a tree ---- */

typedef struct tree_entry {
    const kacs_snp_entry *entry;
    uint32_t *column;
} tree_entry;

/* A pair that has no count of its own has none here either. */
static void enter_tree_row(void *data, size_t genome, uint32_t *counts, int worker)
{
    (void)worker;
    const tree_entry *t = data;
    const uint32_t *members = t->entry->run->members;
    for (size_t y = 0; y < genome; y++)
        if (kacs_matrix_lacks(t->entry->matrix, members[genome], members[y]))
            counts[y] = KACS_NO_COUNT;
    enter_row(t->entry, genome, counts, genome, t->column);
}

/* As many variable sites as there are, with replacement. */
static void resample(uint8_t *weights, size_t sites, uint64_t *state)
{
    memset(weights, 0, sites);
    for (size_t draw = 0; draw < sites; draw++)
        weights[kacs_splitmix_next(state) % sites]++;
}

static double count_of(const kacs_snp_entry *e, int replicate, size_t x, size_t y)
{
    return kacs_matrix_tree_value(e->matrix, replicate, e->run->members[x], e->run->members[y]);
}

static size_t furthest_from(const kacs_snp_entry *e, int replicate, size_t x)
{
    size_t furthest = x;
    for (const uint32_t *y = e->run->order; y < e->run->order + e->run->snps->genomes->count; y++)
        if (count_of(e, replicate, x, *y) > count_of(e, replicate, x, furthest))
            furthest = *y;
    return furthest;
}

/* In a tree, one of the two ends of a path lies beyond any point on it. */
static void enter_heights(const kacs_snp_entry *e, int replicate, kacs_root root)
{
    if (root.from == root.to) {
        root.from = furthest_from(e, replicate, e->run->order[0]);
        root = (kacs_root){root.from, furthest_from(e, replicate, root.from), 0.5};
    }
    const double length = count_of(e, replicate, root.from, root.to);
    double *heights = kacs_matrix_heights(e->matrix, replicate);
    for (size_t x = 0; x < e->run->snps->genomes->count; x++)
        heights[e->run->members[x]] =
            fmax(fmax(count_of(e, replicate, x, root.from) - root.share * length,
                      count_of(e, replicate, x, root.to) - (1 - root.share) * length),
                 0);
}

bool kacs_snp_enter_tree(const kacs_snp_entry *entry, const kacs_genome *outgroup, uint64_t seed)
{
    kacs_matrix *matrix = entry->matrix;
    kacs_snp_run *run = entry->run;
    const size_t sites = (size_t)run->snps->variable.count;
    const bool has_outgroup = matrix->heights && outgroup;
    uint8_t *drawn = kacs_allocate(sites, sizeof *drawn);
    uint64_t state = kacs_scramble(seed);
    const bool imputes = kacs_impute_is_needed(run);
    const bool counts_again = matrix->tree_snps || (imputes && entry->tree_only);
    uint32_t *column = matrix->tree_snps ? matrix->tree_snps : matrix->snps;
    kacs_rooting rooting = {0};
    bool ok = kacs_context_require(run->context, drawn != NULL) && (!imputes || kacs_impute(run)) &&
              (!has_outgroup || kacs_rooting_prepare(&rooting, run, outgroup));
    for (int r = KACS_NO_REPLICATE; ok && r < matrix->replicates; r++) {
        const uint8_t *weights = r >= 0 ? drawn : NULL;
        if (weights)
            resample(drawn, sites, &state);
        tree_entry t = {entry, weights ? matrix->snps + kacs_matrix_offset(matrix, r) : column};
        const kacs_pair_counting counting = {
            {run->snps, .weights = weights}, run->settings.kernel, enter_tree_row, .data = &t};
        if (weights || counts_again)
            ok = kacs_pair_counts(counting, run->context);
        if (ok && matrix->heights)
            enter_heights(entry, r,
                          has_outgroup ? kacs_rooting_find(&rooting, weights) : (kacs_root){0});
    }
    kacs_rooting_free(&rooting);
    free(drawn);
    return ok;
}
