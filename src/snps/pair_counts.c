/* A site is common or rare, by the number of genomes that carry a variant there.
 *
 * Common sites are compared as bit planes. In a large collection nearly all sites are rare, and
 * those are not compared at all: two genomes are taken to differ at every rare variant of either,
 * and the lists of each site's carriers then take back the variants that they share, and those
 * that fall in the other's gaps.
 *
 * Invariant: the counts are exact wherever the line between common and rare is drawn.
 * Cost: O(1) for each pair and 64 common sites; at a rare site, O(1) for each of its carriers with
 * each genome that carries or lacks it. */
#include "snps/pair_counts.h"

#include "core/parallel.h"
#include "core/triangle.h"

#include <string.h>

enum {
    RARE_PARTS = 16 /* with carriers in more than one genome of so many, planes are the quicker */
};

/* The columns of each kind that lie before a variable site. A site has as many as its weight. */
typedef struct columns {
    uint32_t common;
    uint32_t rare;
} columns;

typedef struct counter {
    const kacs_snps *snps;
    const kacs_kernel *kernel;
    kacs_monitor *monitor;
    size_t genomes;
    size_t groups;
    uint32_t *triangle;

    columns *before;         /* [variable site], and one more */
    size_t blocks;           /* of each group */
    kacs_site_block *planes; /* [group][block] */
    size_t *carrier_bounds;  /* [rare column], and one more */
    uint32_t *carriers;      /* a genome, and below it two bits of change; ascending in a column */
    uint32_t *loads;         /* [genome]: its rare variants */
    uint32_t *hidden;        /* [worker][genome][lane]: see count_hidden */
} counter;

/* The columns of the positions from `start` on that are below `end` lie between these two. */
static columns columns_before(const counter *c, int64_t position)
{
    return c->before[kacs_bit_set_rank(&c->snps->variable, position)];
}

/* A variant's columns lie between the entry that this points to and the next. NULL if the site is
 * not variable, as where all genomes differ from the reference alike. */
static const columns *columns_of(const counter *c, kacs_variant variant)
{
    const kacs_bit_set *variable = &c->snps->variable;
    const int64_t position = kacs_variant_position(variant);
    return kacs_bit_set_has(variable, position) ? c->before + kacs_bit_set_rank(variable, position)
                                                : NULL;
}

/* Numbers the columns, and makes room for both kinds. `carrier_bounds` is left one column late, as
 * the cursors of list_carriers. */
static bool sort_sites(counter *c, const uint8_t *weights, uint32_t *carried)
{
    const size_t sites = (size_t)c->snps->variable.count;
    for (size_t g = 0; g < c->genomes && kacs_monitor_poll(c->monitor); g++) {
        const kacs_variants *variants = &c->snps->projections[g].variants;
        for (size_t v = 0; v < variants->count; v++) {
            const columns *at = columns_of(c, variants->items[v]);
            carried[at ? (size_t)(at - c->before) : sites]++;
        }
    }
    columns count = c->before[0] = (columns){0, 0};
    for (size_t s = 0; s < sites; s++) {
        *(carried[s] > c->genomes / RARE_PARTS ? &count.common : &count.rare) +=
            weights ? weights[s] : 1;
        c->before[s + 1] = count;
    }
    c->blocks = (size_t)kacs_divide_up(count.common, 64);
    c->planes = kacs_allocate_zeroed(c->groups * c->blocks, sizeof *c->planes);
    c->carrier_bounds = kacs_allocate_zeroed((size_t)count.rare + 1, sizeof *c->carrier_bounds);
    if (!c->planes || !c->carrier_bounds)
        return false;
    size_t total = 0;
    for (size_t s = 0; s < sites; s++)
        for (size_t column = c->before[s].rare; column < c->before[s + 1].rare;
             column++, total += carried[s])
            c->carrier_bounds[column + 1] = total;
    c->carriers = kacs_allocate(total, sizeof *c->carriers);
    return c->carriers != NULL;
}

static void enter_genome(const counter *c, size_t genome)
{
    const kacs_projection *projection = &c->snps->projections[genome];
    kacs_site_block *blocks = c->planes + genome / KACS_GROUP * c->blocks;
    const size_t lane = genome % KACS_GROUP;
    for (size_t v = 0; v < projection->variants.count; v++) {
        const unsigned change = kacs_variant_change(projection->variants.items[v]);
        const columns *at = columns_of(c, projection->variants.items[v]);
        if (!at)
            continue;
        for (uint32_t column = at[0].common; column < at[1].common; column++) {
            blocks[column / 64].low[lane] |= (uint64_t)(change & 1) << column % 64;
            blocks[column / 64].high[lane] |= (uint64_t)(change >> 1) << column % 64;
        }
        for (uint32_t column = at[0].rare; column < at[1].rare; column++)
            c->carriers[c->carrier_bounds[column + 1]++] = (uint32_t)genome << 2 | change;
        c->loads[genome] += at[1].rare - at[0].rare;
    }
    for (size_t g = 0; g < projection->gaps.count; g++) {
        const int64_t end = columns_before(c, projection->gaps.items[g].end).common;
        for (int64_t column = columns_before(c, projection->gaps.items[g].start).common;
             column < end; column = (column | 63) + 1)
            blocks[column / 64].lacks[lane] |= kacs_low_bits(end - column) << column % 64;
    }
}

static kacs_span members_of(const counter *c, size_t group)
{
    const int64_t first = (int64_t)group * KACS_GROUP;
    return (kacs_span){first, kacs_min(first + KACS_GROUP, (int64_t)c->genomes)};
}

static uint32_t *row_of(const counter *c, int64_t x)
{
    return c->triangle + kacs_triangle_size((size_t)x);
}

/* For each genome y and each member x of a group: the rare variants of y that lie in x's gaps. */
static const uint32_t *count_hidden(const counter *c, kacs_span xs, int worker)
{
    uint32_t *hidden = c->hidden + (size_t)worker * c->genomes * KACS_GROUP;
    memset(hidden, 0, c->genomes * KACS_GROUP * sizeof *hidden);
    for (int64_t x = xs.start; x < xs.end; x++) {
        const kacs_ranges *gaps = &c->snps->projections[x].gaps;
        uint32_t *lane = hidden + x % KACS_GROUP;
        for (size_t g = 0; g < gaps->count; g++) {
            const size_t end = c->carrier_bounds[columns_before(c, gaps->items[g].end).rare];
            for (size_t n = c->carrier_bounds[columns_before(c, gaps->items[g].start).rare];
                 n < end; n++)
                lane[(size_t)(c->carriers[n] >> 2) * KACS_GROUP]++;
        }
    }
    return hidden;
}

/* Two carriers of one site were counted twice, and differ once or not at all. */
static void take_back_shared(const counter *c, int64_t x)
{
    const kacs_variants *variants = &c->snps->projections[x].variants;
    uint32_t *row = row_of(c, x);
    for (size_t v = 0; v < variants->count; v++) {
        const columns *at = columns_of(c, variants->items[v]);
        const uint32_t weight = at ? at[1].rare - at[0].rare : 0;
        if (weight == 0)
            continue;
        const unsigned change = kacs_variant_change(variants->items[v]);
        for (const uint32_t *other = c->carriers + c->carrier_bounds[at->rare]; *other >> 2 < x;
             other++)
            row[*other >> 2] -= weight << ((*other & 3) == change);
    }
}

/* The longest rows come first. They are whole but for the variants that earlier genomes hide. */
static void fill_rows(void *context, size_t item, int worker)
{
    const counter *c = context;
    const size_t group = c->groups - 1 - item;
    const kacs_span xs = members_of(c, group);
    const uint32_t *hidden = count_hidden(c, xs, worker);
    for (size_t other = 0; other <= group; other++) {
        const kacs_span ys = members_of(c, other);
        kacs_group_counts common;
        c->kernel->count_differences(c->planes + group * c->blocks, c->planes + other * c->blocks,
                                     c->blocks, &common);
        for (int64_t x = xs.start; x < xs.end; x++) {
            uint32_t *row = row_of(c, x);
            const int64_t lane = x - xs.start;
            const uint32_t load = c->loads[x];
            for (int64_t y = ys.start, end = kacs_min(ys.end, x); y < end; y++)
                row[y] = (uint32_t)common.of[lane][y - ys.start] + load + c->loads[y] -
                         hidden[y * KACS_GROUP + lane];
        }
    }
    for (int64_t x = xs.start; x < xs.end; x++)
        take_back_shared(c, x);
    kacs_monitor_poll(c->monitor);
}

/* A group's columns of the triangle, which are other groups' rows: so this is a second loop. */
static void correct_columns(void *context, size_t group, int worker)
{
    const counter *c = context;
    const kacs_span xs = members_of(c, group);
    const uint32_t *hidden = count_hidden(c, xs, worker);
    for (int64_t y = xs.start + 1; y < (int64_t)c->genomes; y++) {
        uint32_t *row = row_of(c, y);
        for (int64_t x = xs.start, end = kacs_min(xs.end, y); x < end; x++)
            row[x] -= hidden[y * KACS_GROUP + x - xs.start];
    }
    kacs_monitor_poll(c->monitor);
}

bool kacs_pair_counts(const kacs_snps *snps, const uint8_t *weights, const kacs_kernel *kernel,
                      kacs_monitor *monitor, uint32_t *triangle)
{
    const size_t genomes = snps->genomes->count;
    const size_t sites = (size_t)snps->variable.count;
    counter c = {snps, kernel, monitor, genomes, .groups = (genomes + KACS_GROUP - 1) / KACS_GROUP};
    const int threads = (int)kacs_min(monitor->options.threads, (int64_t)c.groups);
    c.triangle = triangle;
    c.before = kacs_allocate(sites + 1, sizeof *c.before);
    c.loads = kacs_allocate_zeroed(genomes, sizeof *c.loads);
    c.hidden = kacs_allocate((size_t)threads * genomes, KACS_GROUP * sizeof *c.hidden);
    uint32_t *carried = kacs_allocate_zeroed(sites + 1, sizeof *carried);
    bool ok = kacs_monitor_require(monitor, c.before && c.loads && c.hidden && carried &&
                                                sort_sites(&c, weights, carried));
    free(carried);
    for (size_t g = 0; ok && g < genomes && kacs_monitor_poll(monitor); g++)
        enter_genome(&c, g);
    ok = ok && kacs_parallel_for(monitor, threads, c.groups, fill_rows, &c) &&
         kacs_parallel_for(monitor, threads, c.groups, correct_columns, &c);
    free(c.before);
    free(c.planes);
    free(c.carrier_bounds);
    free(c.carriers);
    free(c.loads);
    free(c.hidden);
    return ok;
}

int64_t kacs_pair_counts_bytes(int64_t genomes, int64_t sites, int64_t variants, int threads)
{
    const int64_t for_site =
        sizeof(columns) + sizeof(size_t) + sizeof(uint32_t) + sizeof(kacs_site_block) / 64;
    const int64_t for_variant = 3 * RARE_PARTS / 8; /* in planes; a carrier takes less */
    return sites * for_site + variants * for_variant +
           genomes * (threads * KACS_GROUP + 1) * (int64_t)sizeof(uint32_t);
}
