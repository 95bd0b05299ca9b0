/* Each letter of x is aligned at most once. The chains then claim their letters of y, the best
 * first, so that a paralogue counts only where nothing better lies.
 *
 * Alignments also run through stretches that were replaced from elsewhere, whose differences did
 * not arise one by one. So a window is left out if unrelated DNA would explain it better than the
 * pair's own rate does.
 *
 * Invariant: no letter of x or of y is in two sites.
 * Cost: linear in x, at 64 sites a word, for each of a few rounds of leaving windows out. */
#include "homology/site_counts.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_WINDOW = 48 /* sites; chance then leaves out under one window in 300 */
};

/* Up to 64 columns of a run, from x[start] on. */
typedef struct kacs_stripe {
    uint64_t sites;
    uint64_t differ;
    uint32_t start;
    kacs_site_count window; /* that it belongs to */
} stripe;

static void add_to_classes(const uint8_t *bins, kacs_classes *classes, int64_t i, uint64_t sites,
                           uint64_t differ)
{
    for (; sites; sites >>= KACS_BIN_LETTERS, differ >>= KACS_BIN_LETTERS, i += KACS_BIN_LETTERS) {
        const uint8_t c = bins[i / KACS_BIN_LETTERS];
        classes->sums[c] += (uint64_t)kacs_popcount(differ & kacs_low_bits(KACS_BIN_LETTERS));
        classes->counts[c] += (uint64_t)kacs_popcount(sites & kacs_low_bits(KACS_BIN_LETTERS));
    }
}

/* Cuts a run into stripes, whose sites are the letters of y that nothing has claimed yet. */
static bool cut_run(kacs_site_counter *c, kacs_match run)
{
    const kacs_pair *pair = &c->finder.pair;
    if (!KACS_RESERVE(c->stripes, c->stripe_room,
                      c->stripe_count + (size_t)(run.end - run.start) / 64 + 1))
        return false;
    for (int64_t i = run.start, j = run.place; i < run.end; i += 64, j += 64) {
        const uint64_t *claimed = c->claimed + (j >> 6);
        uint64_t sites =
            ~kacs_funnel(claimed[0], claimed[1], (unsigned)j & 63) & kacs_low_bits(run.end - i);
        c->stripes[c->stripe_count++] = (stripe){
            sites, kacs_text_mismatches(pair->x, i, pair->y, j) & sites, .start = (uint32_t)i};
    }
    const int64_t end = run.place + run.end - run.start;
    kacs_set_bits(c->claimed, run.place, end);
    if (c->finder.index->both_strands)
        kacs_set_bits(c->claimed, pair->y->length - end, pair->y->length - run.place);
    return true;
}

static void add_stripe(kacs_site_count *count, const stripe *p)
{
    count->differences += (uint32_t)kacs_popcount(p->differ);
    count->sites += (uint32_t)kacs_popcount(p->sites);
}

/* Short stripes share a window with those after them; the last of a chain, with those before. */
static void form_windows(stripe *stripes, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        kacs_site_count window = {0, 0};
        while (end < count && window.sites < LEAST_WINDOW)
            add_stripe(&window, &stripes[end++]);
        if (window.sites < LEAST_WINDOW && first > 0)
            window = stripes[first - 1].window;
        for (size_t p = first; p < end; p++)
            stripes[p].window = window;
    }
}

static bool is_kept(const stripe *p, double most_share)
{
    return p->window.differences <= most_share * p->window.sites;
}

/* The share of differences at which a window is as likely at the pair's share as by chance. It is
 * rounded, so that the last bit of a logarithm decides nothing. */
static double break_even(kacs_site_count all, double collision)
{
    const double share = (double)all.differences / all.sites;
    const double agreeing = log((1 - share) / collision);
    return ceil(1024 * agreeing / (agreeing + log((1 - collision) / share))) / 1024;
}

/* Leaving windows out lowers the rate and so the bar, until no more go. */
static kacs_site_count count_stripes(const kacs_site_counter *c, const uint8_t *bins,
                                     kacs_classes *classes)
{
    const double collision = c->homology.scoring.collision;
    double most_share = 1;
    kacs_site_count all = {0, 0};
    for (double next = 0.75; next < most_share;) {
        most_share = next;
        all = (kacs_site_count){0, 0};
        for (size_t p = 0; p < c->stripe_count; p++)
            if (is_kept(&c->stripes[p], most_share))
                add_stripe(&all, &c->stripes[p]);
        next = all.differences > 0 && all.differences < (0.95 - collision) * all.sites
                   ? break_even(all, collision)
                   : most_share;
    }
    for (size_t p = 0; classes && p < c->stripe_count; p++)
        if (is_kept(&c->stripes[p], most_share))
            add_to_classes(bins, classes, c->stripes[p].start, c->stripes[p].sites,
                           c->stripes[p].differ);
    return all;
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
}

bool kacs_sites_count(kacs_site_counter *counter, const kacs_text *x, const uint8_t *bins,
                      kacs_classes *classes, kacs_site_count *count)
{
    kacs_site_counter *c = counter;
    kacs_homology *h = &c->homology;
    c->finder.pair.x = x;
    if (!kacs_homology_find(h, &c->finder))
        return false;
    if (h->count > 1)
        qsort(h->chains, h->count, sizeof *h->chains, by_score);
    memset(c->claimed, 0, claimed_words(c->finder.pair.y) * sizeof *c->claimed);
    c->stripe_count = 0;
    for (size_t n = 0; n < h->count; n++) {
        const size_t first = c->stripe_count;
        for (size_t b = 0; b < h->chains[n].run_count; b++)
            if (!cut_run(c, kacs_match_of(h->runs.items[h->chains[n].first_run + b])))
                return false;
        if (c->stripe_count > first)
            form_windows(c->stripes + first, c->stripe_count - first);
    }
    *count = count_stripes(c, bins, classes);
    return true;
}
