/* SNPs that lie too close together to have arisen one by one.
 *
 * Recombination, a misassembly or a misplaced paralogue brings many SNPs to one short stretch, on
 * one branch. What counts as many depends on the branch: ten in 1,000 letters are an import between
 * two isolates of an outbreak, and the rule between two lineages. So each branch of the guide tree
 * is judged against its own background rate, in the spirit of Gubbins (Croucher et al. 2015).
 *
 * The SNPs of a branch are taken as a Poisson process that switches between the background rate and
 * a hot one, at a fixed price. Viterbi's algorithm finds the likeliest hot stretches.
 *
 * One branch may stand for several of the true tree, and two of their SNPs may lie close by chance.
 * Those of one event are on the same branches, so in a small stretch only such SNPs count as dense.
 * Those that fit in a codon are one mutation, as is the GGG to AAC of a SARS-CoV-2 lineage, and
 * stay.
 *
 * A dense SNP's site is dropped for all genomes. In a species that recombines, nearly every SNP
 * between two lineages was also imported on some short branch, and dropping them all would leave
 * the lineages a fifteenth of their distance. So the branches are served from the shortest on,
 * until that has cost the other branches a set share of their SNPs.
 *
 * Invariant: spacings count only the core sites that the genome has, so gaps change no rate.
 * Cost: O(m log m) for a branch of m SNPs. */
#include "compare/snps/steps.h"

#include "core/splitmix.h"

#include <math.h>
#include <string.h>

/* SNPs for each site: an import from a near lineage, one from a far one, and a misalignment. */
static const double HOT_RATES[] = {1.0 / 1024, 1.0 / 128, 1.0 / 16};

/* A hot rate is tried only if it is so many times the background. The genes of one genome differ
 * less than that in how fast they change. */
static const double LEAST_CONTRAST = 32;

/* How much likelier a stretch must be hot than not. Chance then takes under one SNP in a hundred.
 * A branch that has an import is held to less if the reference has several contigs, because the end
 * of one may have cut a few of its SNPs off from the rest. */
static const double ODDS = 200;
static const double ODDS_BESIDE_IMPORT = 20;

/* In a Poisson process, half of the sites lie in spacings above this many times the mean. */
static const double MEDIAN_SPACING = 1.678;

enum {
    IMPORT_SNPS = 10, /* dense on one branch */
    MUTATION_LETTERS = 3,
    CHANCE_SNPS = 4, /* in a stretch; chance does not give more */

    /* Of the sites with an ordinary SNP, one in so many may go for being dense elsewhere. An
     * outbreak has few such sites, so one in CORE_PARTS of the core may go in any case. */
    ORDINARY_PARTS = 5,
    CORE_PARTS = 1000
};

/* The SNPs of one branch. */
typedef struct series {
    const kacs_variant *snps;
    size_t count;
    uint32_t *spacings; /* before each SNP, and after the last */
    double *scores;     /* one for each SNP, as is the next */
    bool *hot;          /* the spacing before the SNP is; and one more, which is not */
    double rate;        /* the background */
} series;

typedef struct scan {
    const kacs_snps *snps;
    kacs_bit_set ordinary; /* the sites with a SNP that is not dense */
    uint32_t *shortest;    /* [variable site]: the least background, in SNPs, where it is dense */
    uint32_t *histories;   /* [variable site]: a hash of the branches that it is on */
    uint64_t branches;     /* in the histories so far */
    kacs_buffer spacings;
    kacs_buffer scores;
    kacs_buffer marks;
} scan;

static void measure_spacings(const kacs_snps *snps, size_t genome, const series *b)
{
    const kacs_ranges *gaps = &snps->projections[genome].gaps;
    int64_t lacked = 0;
    int64_t last = 0;
    for (size_t n = 0, g = 0; n < b->count; n++) {
        const int64_t position = kacs_variant_position(b->snps[n]);
        for (; g < gaps->count && gaps->items[g].end <= position; g++)
            lacked += kacs_bit_set_within(&snps->core, gaps->items[g].start, gaps->items[g].end);
        const int64_t site = kacs_bit_set_rank(&snps->core, position) - lacked;
        b->spacings[n] = (uint32_t)(site - last);
        last = site;
    }
    b->spacings[b->count] = (uint32_t)(snps->site_counts[genome] - last);
}

/* From the spacing that the median site lies in. Unlike the mean, that hardly moves while imports
 * hold most of the SNPs but less than half of the sites. It sorts the spacings. */
static double background_rate(uint32_t *spacings, size_t count, int64_t sites)
{
    qsort(spacings, count, sizeof *spacings, kacs_compare_uint32);
    size_t median = 0;
    for (int64_t sum = spacings[0]; 2 * sum < sites; sum += spacings[median])
        median++;
    return MEDIAN_SPACING / spacings[median];
}

/* Rounded, so that the last bit of a logarithm decides nothing. */
static double log_of(double value)
{
    return round(1024 * log(value)) / 1024;
}

/* scores[n] is the log odds of the best hot stretch that ends with SNP n. Past the price, it may as
 * well end there and begin again, so no more is carried on. Returns the spacings that are hot. */
static size_t mark_hot(const series *b, double hot, double price)
{
    const double gain = log_of(hot / b->rate);
    b->scores[0] = 0;
    for (size_t n = 1; n < b->count; n++)
        b->scores[n] =
            fmin(fmax(b->scores[n - 1], 0), price) + gain - (hot - b->rate) * b->spacings[n];
    size_t marked = 0;
    bool within = false;
    for (size_t n = b->count - 1; n > 0; n--) {
        within = b->scores[n] > (within ? 0 : price);
        if (within) {
            b->hot[n] = true;
            marked++;
        }
    }
    return marked;
}

static size_t mark_dense(const series *b, double odds)
{
    int64_t most = 0;
    for (size_t h = 0; h < sizeof HOT_RATES / sizeof *HOT_RATES; h++)
        if (HOT_RATES[h] >= LEAST_CONTRAST * b->rate)
            most = kacs_max(most, (int64_t)mark_hot(b, HOT_RATES[h], log_of(odds)));
    return (size_t)most;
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

static void keep_chance_clusters(const scan *s, const series *b)
{
    for (size_t first = 0, end = 0; first < b->count; first = end) {
        for (end = first + 1; b->hot[end];)
            end++;
        const int64_t letters =
            kacs_variant_position(b->snps[end - 1]) - kacs_variant_position(b->snps[first]) + 1;
        for (size_t n = first + 1; end - first <= CHANCE_SNPS && n < end; n++)
            b->hot[n] = letters > MUTATION_LETTERS && s->histories[site_of(s, b->snps[n - 1])] ==
                                                          s->histories[site_of(s, b->snps[n])];
    }
}

static void record_marks(scan *s, const series *b, uint32_t background)
{
    for (size_t n = 0; n < b->count; n++) {
        uint32_t *shortest = &s->shortest[site_of(s, b->snps[n])];
        if (!b->hot[n] && !b->hot[n + 1])
            kacs_bit_set_add(&s->ordinary, kacs_variant_position(b->snps[n]));
        else if (background < *shortest)
            *shortest = background;
    }
}

static bool scan_branch(void *data, const kacs_branch *branch)
{
    scan *s = data;
    const size_t count = branch->snps.count;
    const int64_t sites = s->snps->site_counts[branch->genome];
    if (count == 0)
        return true;
    series b = {branch->snps.items, count,
                kacs_buffer_fit(&s->spacings, 2 * (count + 1), sizeof *b.spacings),
                kacs_buffer_fit(&s->scores, count, sizeof *b.scores),
                .hot = kacs_buffer_fit(&s->marks, count + 1, sizeof *b.hot)};
    if (!b.spacings || !b.scores || !b.hot)
        return false;
    memset(b.hot, 0, (count + 1) * sizeof *b.hot);
    measure_spacings(s->snps, branch->genome, &b);
    uint32_t *copy = memcpy(b.spacings + count + 1, b.spacings, (count + 1) * sizeof *copy);
    b.rate = background_rate(copy, count + 1, sites);
    if (mark_dense(&b, ODDS) >= IMPORT_SNPS && s->snps->letters.segments > 1)
        mark_dense(&b, ODDS_BESIDE_IMPORT);
    keep_chance_clusters(s, &b);
    record_marks(s, &b, (uint32_t)(b.rate * (double)sites));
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
    kacs_buffer_free(&s.spacings);
    kacs_buffer_free(&s.scores);
    kacs_buffer_free(&s.marks);
    return ok;
}
