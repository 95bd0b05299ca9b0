/* The sites of imports, which the core loses. Each branch of the guide tree is searched for them.
 *
 * One branch may stand for several of the true tree, and two of their SNPs may lie close by chance.
 * Those of one event are on the same branches, so in a small stretch only such SNPs count as dense.
 *
 * A dense SNP's site is dropped for all genomes. In a species that recombines, nearly every SNP
 * between two lineages was also imported on some short branch, and dropping them all would leave
 * the lineages a fifteenth of their distance. So the branches are served from the shortest on,
 * until that has cost the other branches a set share of their SNPs.
 *
 * Cost: two walks of the guide tree. */
#include "compare/snps/steps.h"

#include "compare/snps/imports.h"
#include "core/splitmix.h"

enum {
    CHANCE_SNPS = 4, /* in a stretch; chance does not give more */

    /* Of the sites with an ordinary SNP, one in so many may go for being dense elsewhere. An
     * outbreak has few such sites, so one in CORE_PARTS of the core may go in any case. */
    ORDINARY_PARTS = 5,
    CORE_PARTS = 1000
};

typedef struct scan {
    const kacs_snps *snps;
    kacs_bit_set ordinary; /* the sites with a SNP that is not dense */
    uint32_t *shortest;    /* [variable site]: the least background, in SNPs, where it is dense */
    uint32_t *histories;   /* [variable site]: a hash of the branches that it is on */
    uint64_t branches;     /* in the histories so far */
    kacs_snp_series series;
} scan;

/* Only the sites of the core that the genome has count, so gaps change no rate. */
static void measure_spacings(kacs_snp_series *s, const kacs_bit_set *core, const kacs_ranges *gaps)
{
    int64_t lacked = 0;
    int64_t last = 0;
    for (size_t n = 0, g = 0; n <= s->count; n++) {
        const int64_t position = n < s->count ? kacs_variant_position(s->snps[n]) : core->bound;
        for (; g < gaps->count && gaps->items[g].end <= position; g++)
            lacked += kacs_bit_set_within(core, gaps->items[g].start, gaps->items[g].end);
        const int64_t site = kacs_bit_set_rank(core, position) - lacked;
        s->spacings[n] = (int32_t)(site - last);
        last = site;
    }
    s->sites = last;
}

static int64_t site_of(const scan *s, kacs_variant snp)
{
    return kacs_bit_set_rank(&s->snps->variable, kacs_variant_position(snp));
}

static bool add_to_histories(void *data, const kacs_branch *branch)
{
    scan *s = data;
    const uint32_t hash = (uint32_t)kacs_scramble(++s->branches);
    for (size_t n = 0; n < branch->snps.count; n++)
        s->histories[site_of(s, branch->snps.items[n])] += hash;
    return true;
}

static void keep_chance_clusters(const scan *s, const kacs_snp_series *b)
{
    for (size_t first = 0, end = 0; first < b->count; first = end) {
        for (end = first + 1; b->hot[end];)
            end++;
        for (size_t n = first + 1; end - first <= CHANCE_SNPS && n < end; n++)
            b->hot[n] =
                s->histories[site_of(s, b->snps[n - 1])] == s->histories[site_of(s, b->snps[n])];
    }
}

static void record_marks(scan *s, const kacs_snp_series *b, uint32_t background)
{
    for (size_t n = 0; n < b->count; n++) {
        uint32_t *shortest = &s->shortest[site_of(s, b->snps[n])];
        if (!kacs_is_imported(b, n))
            kacs_bit_set_add(&s->ordinary, kacs_variant_position(b->snps[n]));
        else if (background < *shortest)
            *shortest = background;
    }
}

static bool scan_branch(void *data, const kacs_branch *branch)
{
    scan *s = data;
    kacs_snp_series *series = &s->series;
    if (!kacs_snp_series_reserve(series, branch->snps.count))
        return false;
    series->snps = branch->snps.items;
    series->count = branch->snps.count;
    measure_spacings(series, &s->snps->core, &s->snps->projections[branch->genome].gaps);
    kacs_imports_find(series, &s->snps->reference);
    keep_chance_clusters(s, series);
    record_marks(s, series, (uint32_t)(series->rate * (double)series->sites));
    return true;
}

/* The background at which the branches are no longer served. `costs` is scratch space, with room
 * for every variable site. */
static uint32_t find_limit(scan *s, uint32_t *costs)
{
    const kacs_snps *snps = s->snps;
    const size_t most = (size_t)kacs_max(kacs_bit_set_count(&s->ordinary) / ORDINARY_PARTS,
                                         snps->core.count / CORE_PARTS);
    size_t count = 0;
    for (int64_t position = 0;
         (position = kacs_bit_set_next(&s->ordinary, position)) < snps->core.bound; position++) {
        costs[count] = s->shortest[kacs_bit_set_rank(&snps->variable, position)];
        count += costs[count] != KACS_ANY_BRANCH;
    }
    if (count <= most)
        return KACS_ANY_BRANCH;
    qsort(costs, count, sizeof *costs, kacs_compare_uint32);
    return costs[most];
}

bool kacs_dense_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *dense)
{
    const kacs_bit_set *variable = &run->snps->variable;
    const size_t sites = (size_t)variable->count;
    scan s = {run->snps, .shortest = kacs_allocate(sites, sizeof *s.shortest),
              .histories = kacs_allocate_zeroed(sites, sizeof *s.histories)};
    bool ok =
        kacs_context_require(run->context, kacs_bit_set_create(&s.ordinary, variable->bound) &&
                                               s.shortest && s.histories);
    for (size_t site = 0; ok && site < sites; site++)
        s.shortest[site] = KACS_ANY_BRANCH;
    ok = ok && kacs_guide_tree_walk(tree, run, add_to_histories, &s) &&
         kacs_guide_tree_walk(tree, run, scan_branch, &s);
    if (ok)
        run->losses.dense_limit = find_limit(&s, s.histories);
    for (int64_t site = 0, position = 0; ok && site < variable->count; site++, position++) {
        position = kacs_bit_set_next(variable, position);
        if (s.shortest[site] < run->losses.dense_limit)
            kacs_bit_set_add(dense, position);
    }
    kacs_bit_set_free(&s.ordinary);
    free(s.shortest);
    free(s.histories);
    kacs_snp_series_free(&s.series);
    return ok;
}
