/* Each letter of x is aligned at most once. The chains then claim their letters of y, the best
 * first, so that a paralogue counts only where nothing better lies. Last, windows.c leaves out what
 * has another history than the rest.
 *
 * Invariant: no letter of x or of y is in two sites.
 * Cost: linear in x, at 64 sites a word. */
#include "align/site_counts.h"

#include "align/bridges.h"

#include <string.h>

enum {
    /* A chain that ends within so many letters of a segment's end was stopped by that. */
    OPEN_END = 128,

    RECENT_SITES = 256 /* a shorter chain may be close by chance, or be a conserved gene */
};

static void add_to_classes(const uint8_t *bins, kacs_classes *classes, int64_t i, uint64_t sites,
                           uint64_t differ)
{
    for (; sites; sites >>= KACS_BIN_LETTERS, differ >>= KACS_BIN_LETTERS, i += KACS_BIN_LETTERS) {
        const uint8_t c = bins[i / KACS_BIN_LETTERS];
        classes->sums[c] += (uint64_t)kacs_popcount(differ & kacs_low_bits(KACS_BIN_LETTERS));
        classes->counts[c] += (uint64_t)kacs_popcount(sites & kacs_low_bits(KACS_BIN_LETTERS));
    }
}

/* Cuts a run into stripes, whose sites are the letters of y that nothing has claimed yet. Returns
 * the end of those stripes. */
static kacs_stripe *cut_run(const kacs_site_counter *c, kacs_match run, kacs_stripe *next)
{
    const kacs_pair *pair = &c->finder.pair;
    for (int64_t i = run.start, j = run.place; i < run.end; i += 64, j += 64, next++) {
        const uint64_t *claimed = c->claimed + (j >> 6);
        *next = (kacs_stripe){kacs_low_bits(run.end - i),
                              kacs_text_mismatches(pair->x, i, pair->y, j), .start = (uint32_t)i};
        kacs_stripe_keep(next,
                         next->sites & ~kacs_funnel(claimed[0], claimed[1], (unsigned)j & 63));
    }
    const int64_t end = run.place + run.end - run.start;
    kacs_set_bits(c->claimed, run.place, end);
    if (c->finder.index->both_strands)
        kacs_set_bits(c->claimed, pair->y->length - end, pair->y->length - run.place);
    return next;
}

static kacs_striped_chain cut_chain(const kacs_site_counter *c, const kacs_chain *chain,
                                    kacs_stripe *stripes)
{
    const kacs_pair *pair = &c->finder.pair;
    const kacs_step *runs = c->homology.runs.items + chain->first_run;
    kacs_stripe *end = stripes;
    for (size_t r = 0; r < chain->run_count; r++)
        end = cut_run(c, kacs_match_of(runs[r]), end);
    kacs_windows_form(stripes, (size_t)(end - stripes));

    const kacs_match first = kacs_match_of(runs[0]);
    const kacs_match last = kacs_match_of(runs[chain->run_count - 1]);
    const kacs_span own = kacs_text_segment_at(pair->x, first.start);
    const kacs_span other = kacs_text_segment_at(pair->y, first.place);
    const int64_t last_place = last.place + last.end - last.start;
    return (kacs_striped_chain){
        pair->x, stripes, (size_t)(end - stripes),
        .open_left = kacs_min(first.start - own.start, first.place - other.start) <= OPEN_END,
        .open_right = kacs_min(own.end - last.end, other.end - last_place) <= OPEN_END};
}

static int by_score(const void *first, const void *second)
{
    const kacs_chain *a = first;
    const kacs_chain *b = second;
    if (a->score != b->score)
        return a->score < b->score ? 1 : -1;
    return (a->first_run > b->first_run) - (a->first_run < b->first_run);
}

static size_t claimed_words(const kacs_text *y)
{
    return (size_t)y->length / 64 + 2;
}

bool kacs_site_counter_init(kacs_site_counter *counter, const kacs_finder_setup *setup)
{
    *counter = (kacs_site_counter){
        .claimed = kacs_allocate(claimed_words(&setup->index->text), sizeof *counter->claimed)};
    const bool ok = kacs_finder_init_exact(&counter->finder, setup);
    counter->finder.pair.band = KACS_NO_BAND;
    return ok && counter->claimed;
}

void kacs_site_counter_free(kacs_site_counter *counter)
{
    kacs_finder_free(&counter->finder);
    kacs_homology_free(&counter->homology);
    free(counter->claimed);
    free(counter->stripes);
    free(counter->chains);
}

static int64_t aligned_letters(const kacs_steps *runs)
{
    int64_t letters = 0;
    for (size_t r = 0; r < runs->count; r++)
        letters += runs->items[r].end - runs->items[r].start;
    return letters;
}

static uint32_t count_recent(const kacs_striped_chain *chains, size_t count, double share)
{
    uint32_t sites = 0;
    for (const kacs_striped_chain *chain = chains; chain < chains + count; chain++) {
        const kacs_site_count own = kacs_stripes_count(chain->stripes, chain->count);
        sites += own.sites >= RECENT_SITES && 10 * kacs_site_share(own) < share ? own.sites : 0;
    }
    return sites;
}

bool kacs_sites_count(kacs_site_counter *counter, const kacs_text *x, const uint8_t *bins,
                      kacs_classes *classes, kacs_site_tally *tally)
{
    kacs_site_counter *c = counter;
    kacs_homology *h = &c->homology;
    c->finder.pair.x = x;
    *tally = (kacs_site_tally){{0, 0}, 0, 0};
    if (!kacs_homology_find(h, &c->finder))
        return false;
    kacs_chains_bridge(h, &c->finder.pair);
    if (h->count == 0)
        return true;
    const int64_t aligned = aligned_letters(&h->runs);
    if (!KACS_RESERVE(c->stripes, c->stripe_room, (size_t)aligned / 64 + h->runs.count) ||
        !KACS_RESERVE(c->chains, c->chain_room, h->count))
        return false;
    qsort(h->chains, h->count, sizeof *h->chains, by_score);
    memset(c->claimed, 0, claimed_words(c->finder.pair.y) * sizeof *c->claimed);
    size_t count = 0;
    for (size_t n = 0; n < h->count; count += c->chains[n++].count)
        c->chains[n] = cut_chain(c, &h->chains[n], c->stripes + count);
    tally->repeated = (uint32_t)aligned - kacs_stripes_count(c->stripes, count).sites;

    const double bar = kacs_windows_bar(c->stripes, count, h->scoring.collision);
    for (size_t n = 0; n < h->count; n++)
        kacs_windows_filter(&c->chains[n], bar, h->scoring.collision);
    tally->count = kacs_stripes_count(c->stripes, count);
    tally->recent = count_recent(c->chains, h->count, kacs_site_share(tally->count));
    for (const kacs_stripe *p = c->stripes; classes && p < c->stripes + count; p++)
        add_to_classes(bins, classes, p->start, p->sites, p->differ);
    return true;
}
