/* The differences of all pairs are counted in bulk, and each row is then finished pair by pair. */
#include "compare/snps/own_counts.h"

#include "compare/snps/pair_counts.h"
#include "compare/snps/pair_filter.h"
#include "pairs/matrix.h"
#include "sketch/species.h"

enum {
    LEAST_SHARED_PARTS = 10, /* a pair is measured if it shares one in so many of the sites */
    ALIKE_PARTS = 100        /* and it looks alike if it differs in fewer than one in so many */
};

/* Of a virus. One that has so much in the place of the reference's sequence has a segment or a gene
 * of another kind, whose differences no count on that reference can show. */
static const double REPLACED_SHARE = 0.05;

typedef struct counter {
    const kacs_snp_run *run;
    kacs_count_sink sink;
    size_t leading;          /* genomes of the run */
    kacs_snp_filter *filter; /* NULL if no pair is filtered */
    uint32_t *doubtful;      /* the genomes that may share too little with another, in order */
    size_t doubtful_count;
} counter;

static double replaced_share(const kacs_snp_run *run, size_t genome)
{
    const kacs_fit *fit = &run->snps->fits[genome];
    return run->snps->core.bound < KACS_SMALL_GENOME_LETTERS ? fmin(fit->absent, fit->foreign) : 0;
}

/* The repeats count too, since a reference that holds itself twice has next to nothing else. */
static int64_t least_shared(const kacs_snp_run *run)
{
    const int64_t sites = run->snps->core.count + run->losses.repeats;
    return kacs_max(kacs_divide_up(sites, LEAST_SHARED_PARTS), 1);
}

/* Every pair that is not measured has such a genome. */
static bool is_doubtful(const kacs_snp_run *run, size_t genome)
{
    const kacs_snps *snps = run->snps;
    return 2 * snps->site_counts[genome] - snps->core.count < least_shared(run) ||
           kacs_snps_is_stranger(snps, genome) || replaced_share(run, genome) > REPLACED_SHARE;
}

static bool is_measured(const kacs_snp_run *run, kacs_ranges *gaps, size_t x, size_t y,
                        uint32_t count)
{
    const kacs_snps *snps = run->snps;
    if (kacs_snps_is_stranger(snps, x) || kacs_snps_is_stranger(snps, y) ||
        (fabs(replaced_share(run, x) - replaced_share(run, y)) > REPLACED_SHARE &&
         count < snps->core.count / ALIKE_PARTS))
        return false;
    return snps->site_counts[x] + snps->site_counts[y] - snps->core.count >= least_shared(run) ||
           (kacs_context_require(run->context, kacs_ranges_unite(gaps, &snps->projections[x].gaps,
                                                                 &snps->projections[y].gaps)) &&
            snps->core.count - kacs_ranges_sites(gaps, &snps->core) >= least_shared(run));
}

static void clear_unmeasured(const counter *c, size_t x, uint32_t *counts, size_t count)
{
    kacs_ranges gaps = {0};
    const bool all = is_doubtful(c->run, x);
    for (size_t n = 0; n < (all ? count : c->doubtful_count); n++) {
        const size_t y = all ? n : c->doubtful[n];
        if (y < count && !is_measured(c->run, &gaps, x, y, counts[y]))
            counts[y] = KACS_NO_COUNT;
    }
    free(gaps.items);
}

static void finish_row(void *data, size_t x, uint32_t *counts, int worker)
{
    const counter *c = data;
    const size_t count = x < c->leading ? x : c->leading;
    clear_unmeasured(c, x, counts, count);
    const uint32_t *imports =
        c->filter ? kacs_snp_filter_row(c->filter, worker, x, counts, count) : NULL;
    if (kacs_context_require(c->run->context, imports || !c->filter))
        c->sink.take(c->sink.data, &(kacs_count_row){x, count, counts, imports});
    kacs_context_poll(c->run->context);
}

static bool prepare(counter *c, bool sets_aside)
{
    const kacs_snp_run *run = c->run;
    const size_t count = run->snps->genomes->count;
    if ((c->doubtful = kacs_allocate(count, sizeof *c->doubtful)) == NULL)
        return false;
    bool filters = false;
    for (size_t g = 0; g < count; g++) {
        c->doubtful[c->doubtful_count] = (uint32_t)g;
        c->doubtful_count += is_doubtful(run, g);
        filters |= sets_aside && kacs_snp_run_filters(run, g);
    }
    return !filters || (c->filter = kacs_snp_filter_create(run)) != NULL;
}

bool kacs_own_counts(const kacs_snp_run *run, bool sets_aside, kacs_count_sink sink)
{
    counter c = {run, sink, .leading = kacs_snp_run_leading(run, sink.leading)};
    const bool ok = c.leading == 0 ||
                    (kacs_context_require(run->context, prepare(&c, sets_aside)) &&
                     kacs_pair_counts(
                         (kacs_pair_counting){
                             {.snps = run->snps}, run->settings.kernel, finish_row, &c, c.leading},
                         run->context));
    kacs_snp_filter_free(c.filter);
    free(c.doubtful);
    return ok;
}
