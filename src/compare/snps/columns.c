/* The genomes' lists are transposed by a counting sort: one pass measures each column's list, and
 * one fills it. Meanwhile the bounds lie one entry late, and serve as cursors.
 *
 * Cost: linear in the genomes' lists, and O(1) for each genome and 64 common columns. */
#include "compare/snps/columns.h"

enum {
    RARE_PARTS = 16 /* with carriers in more than one genome of so many, planes are the quicker */
};

/* `carried` has an entry for each variable site, and a last one for all other sites. */
static void count_carriers(const kacs_columns *c, uint32_t *carried, kacs_context *context)
{
    for (size_t row = 0; row < c->snps->genomes->count && kacs_context_poll(context); row++) {
        const kacs_variants *variants = &kacs_columns_row(c, row)->variants;
        for (size_t v = 0; v < variants->count; v++) {
            const kacs_column_count *at = kacs_columns_of(c, variants->items[v]);
            carried[at ? at - c->before : c->snps->variable.count]++;
        }
    }
}

static bool number_columns(kacs_columns *c, const uint32_t *carried)
{
    const size_t genomes = c->snps->genomes->count;
    const size_t sites = (size_t)c->snps->variable.count;
    kacs_column_count count = c->before[0] = (kacs_column_count){0, 0};
    for (size_t s = 0; s < sites; s++) {
        *(carried[s] > genomes / RARE_PARTS ? &count.common : &count.rare) +=
            c->weights ? c->weights[s] : 1;
        c->before[s + 1] = count;
    }
    c->blocks = (size_t)kacs_divide_up(count.common, 64);
    c->planes = kacs_allocate_zeroed((genomes + KACS_GROUP - 1) / KACS_GROUP * c->blocks,
                                     sizeof *c->planes);
    c->carrier_bounds = kacs_allocate_zeroed((size_t)count.rare + 1, sizeof *c->carrier_bounds);
    if (!c->planes || !c->carrier_bounds)
        return false;
    size_t total = 0;
    for (size_t s = 0; s < sites; s++) {
        for (size_t column = c->before[s].rare; column < c->before[s + 1].rare; column++) {
            c->carrier_bounds[column + 1] = total;
            total += carried[s];
        }
    }
    c->carriers = kacs_allocate(total, sizeof *c->carriers);
    return c->carriers != NULL;
}

/* Moves the cursors past a row's holes, and enters those once there is room for them. */
static void enter_holes(const kacs_columns *c, size_t row)
{
    const kacs_ranges *gaps = &kacs_columns_row(c, row)->gaps;
    for (size_t g = 0; g < gaps->count; g++) {
        const int64_t end = kacs_columns_before(c, gaps->items[g].end).rare;
        for (int64_t column = kacs_columns_before(c, gaps->items[g].start).rare; column < end;
             column = (column | 63) + 1) {
            const size_t slot = c->hole_bounds[column / 64 + 1]++;
            if (c->holes)
                c->holes[slot] =
                    (kacs_hole){kacs_low_bits(end - column) << column % 64, (uint32_t)row};
        }
    }
}

static bool make_room_for_holes(kacs_columns *c)
{
    const size_t blocks = (size_t)kacs_divide_up(c->before[c->snps->variable.count].rare, 64);
    c->hole_bounds = kacs_allocate_zeroed(blocks + 1, sizeof *c->hole_bounds);
    if (!c->hole_bounds)
        return false;
    for (size_t row = 0; row < c->snps->genomes->count; row++)
        enter_holes(c, row);
    size_t total = 0;
    for (size_t block = 1; block <= blocks; block++) {
        const size_t count = c->hole_bounds[block];
        c->hole_bounds[block] = total;
        total += count;
    }
    c->holes = kacs_allocate(total, sizeof *c->holes);
    return c->holes != NULL;
}

static void enter_row(const kacs_columns *c, size_t row)
{
    const kacs_projection *projection = kacs_columns_row(c, row);
    kacs_site_block *blocks = c->planes + row / KACS_GROUP * c->blocks;
    const size_t lane = row % KACS_GROUP;
    for (size_t v = 0; v < projection->variants.count; v++) {
        const unsigned change = kacs_variant_change(projection->variants.items[v]);
        const kacs_column_count *at = kacs_columns_of(c, projection->variants.items[v]);
        if (!at)
            continue;
        for (uint32_t column = at[0].common; column < at[1].common; column++) {
            blocks[column / 64].low[lane] |= (uint64_t)(change & 1) << column % 64;
            blocks[column / 64].high[lane] |= (uint64_t)(change >> 1) << column % 64;
        }
        for (uint32_t column = at[0].rare; column < at[1].rare; column++)
            c->carriers[c->carrier_bounds[column + 1]++] = (uint32_t)row << 2 | change;
        c->loads[row] += at[1].rare - at[0].rare;
    }
    for (size_t g = 0; g < projection->gaps.count; g++) {
        const kacs_range gap = projection->gaps.items[g];
        const int64_t end = kacs_columns_before(c, gap.end).common;
        for (int64_t column = kacs_columns_before(c, gap.start).common; column < end;
             column = (column | 63) + 1)
            blocks[column / 64].lacks[lane] |= kacs_low_bits(end - column) << column % 64;
    }
    enter_holes(c, row);
}

bool kacs_columns_build(kacs_columns *columns, kacs_context *context)
{
    kacs_columns *c = columns;
    const size_t genomes = c->snps->genomes->count;
    const size_t sites = (size_t)c->snps->variable.count;
    c->before = kacs_allocate(sites + 1, sizeof *c->before);
    c->loads = kacs_allocate_zeroed(genomes, sizeof *c->loads);
    uint32_t *carried = kacs_allocate_zeroed(sites + 1, sizeof *carried);
    bool ok = kacs_context_require(context, c->before && c->loads && carried);
    if (ok)
        count_carriers(c, carried, context);
    ok = ok && kacs_context_require(context, number_columns(c, carried) && make_room_for_holes(c));
    free(carried);
    for (size_t row = 0; ok && row < genomes && kacs_context_poll(context); row++)
        enter_row(c, row);
    return ok && kacs_context_running(context);
}

void kacs_columns_free(kacs_columns *columns)
{
    free(columns->before);
    free(columns->planes);
    free(columns->loads);
    free(columns->carriers);
    free(columns->carrier_bounds);
    free(columns->holes);
    free(columns->hole_bounds);
}

/* A variant of 4 bytes takes at most 3 * RARE_PARTS bits of the planes, and a gap of 8 bytes has
 * about one hole of 16. The last group's planes are padded. */
int64_t kacs_columns_bytes(int64_t sites, int64_t lists)
{
    const size_t for_site = sizeof(kacs_column_count) + sizeof(size_t) + sizeof(uint32_t) +
                            sizeof(kacs_site_block) / 64;
    return sites * (int64_t)for_site + 2 * lists;
}
