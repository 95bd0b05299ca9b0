/* Each letter of x is aligned at most once. The chains then claim their letters of y, the best
 * first, so that a paralogue counts only where nothing better lies.
 *
 * Alignments also run through stretches that were replaced from elsewhere, whose differences did
 * not arise one by one. So a window is left out if unrelated DNA would explain it better than the
 * pair's own rate does. */
#include "homology/site_counts.h"

#include "homology/chains.h"

#include <math.h>
#include <string.h>

enum {
    /* Unrelated bacteria share about 1% of their letters, in their slowest genes. */
    LEAST_PERCENT = 2,
    LEAST_WINDOW = 48,      /* sites; chance then leaves out under one window in 300 */
    SLICE_LETTERS = 1 << 26 /* for each thread, between reports of finished queries */
};

/* Up to 64 columns of a run, from x[start] on. */
typedef struct stripe {
    uint64_t sites;
    uint64_t differ;
    uint32_t start;
    kacs_subs_count window; /* that it belongs to */
} stripe;

typedef struct counter {
    kacs_finder finder;
    kacs_homology homology;
    uint64_t *claimed; /* a bit for each letter of the indexed text */
    bool both_strands;
    stripe *stripes;
    size_t stripe_count;
    size_t stripe_room;
} counter;

static void claim(uint64_t *claimed, int64_t start, int64_t end)
{
    while (start < end) {
        claimed[start >> 6] |= kacs_low_bits(end - start) << (start & 63);
        start = (start | 63) + 1;
    }
}

static void add_to_classes(const kacs_result *result, int64_t i, uint64_t sites, uint64_t differ)
{
    for (; sites; sites >>= KACS_BIN_LETTERS, differ >>= KACS_BIN_LETTERS, i += KACS_BIN_LETTERS) {
        uint8_t class = result->bins[i / KACS_BIN_LETTERS];
        result->classes->sums[class] +=
            (uint64_t)kacs_popcount(differ & kacs_low_bits(KACS_BIN_LETTERS));
        result->classes->counts[class] +=
            (uint64_t)kacs_popcount(sites & kacs_low_bits(KACS_BIN_LETTERS));
    }
}

static bool cut_run(counter *c, kacs_match run)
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
    claim(c->claimed, run.place, end);
    if (c->both_strands)
        claim(c->claimed, pair->y->length - end, pair->y->length - run.place);
    return true;
}

static void add_stripe(kacs_subs_count *count, const stripe *p)
{
    count->differences += (uint32_t)kacs_popcount(p->differ);
    count->sites += (uint32_t)kacs_popcount(p->sites);
}

/* Short stripes share a window with those after them; the last of a chain, with those before. */
static void form_windows(stripe *stripes, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        kacs_subs_count window = {0, 0};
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
static double break_even(kacs_subs_count all, double collision)
{
    const double share = (double)all.differences / all.sites;
    const double agreeing = log((1 - share) / collision);
    return ceil(1024 * agreeing / (agreeing + log((1 - collision) / share))) / 1024;
}

/* Leaving windows out lowers the rate and so the bar, until no more go. */
static void count_stripes(const counter *c, kacs_result *result)
{
    const double collision = c->homology.scoring.collision;
    double most_share = 1;
    kacs_subs_count all = {0, 0};
    for (double next = 0.75; next < most_share;) {
        most_share = next;
        all = (kacs_subs_count){0, 0};
        for (size_t p = 0; p < c->stripe_count; p++)
            if (is_kept(&c->stripes[p], most_share))
                add_stripe(&all, &c->stripes[p]);
        next = all.differences > 0 && all.differences < (0.95 - collision) * all.sites
                   ? break_even(all, collision)
                   : most_share;
    }
    result->sum = (uint64_t)all.differences << 32 | all.sites;
    for (size_t p = 0; result->classes && p < c->stripe_count; p++)
        if (is_kept(&c->stripes[p], most_share))
            add_to_classes(result, c->stripes[p].start, c->stripes[p].sites, c->stripes[p].differ);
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

static bool count_query(counter *c, kacs_query *query)
{
    kacs_homology *h = &c->homology;
    c->finder.pair.x = query->x;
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
    count_stripes(c, &query->result);
    return true;
}

static void count_slice(const kacs_word_index *index, const kacs_settings *settings,
                        kacs_query *queries, size_t count, kacs_monitor *monitor)
{
    const kacs_chance exact = kacs_chance_of(index, 0, false);
#pragma omp parallel num_threads(settings->threads)
    {
        counter c = {.claimed = kacs_allocate(claimed_words(&index->text), sizeof *c.claimed),
                     .both_strands = settings->both_strands};
        kacs_monitor_require(monitor, kacs_finder_init(&c.finder, index, settings->kernel, &exact,
                                                       KACS_ROUTE_TRIE) &&
                                          c.claimed);
        c.finder.pair.band = KACS_NO_BAND;
#pragma omp for schedule(dynamic)
        for (size_t q = 0; q < count; q++)
            if (kacs_monitor_running(monitor) &&
                kacs_monitor_require(monitor, count_query(&c, &queries[q])))
                kacs_monitor_advance(monitor, (double)queries[q].x->length);
        kacs_finder_free(&c.finder);
        kacs_homology_free(&c.homology);
        free(c.claimed);
        free(c.stripes);
    }
}

void kacs_subs_search(const kacs_word_index *index, const kacs_settings *settings,
                      kacs_query *queries, size_t count, kacs_monitor *monitor)
{
    for (size_t first = 0, end = 0; first < count && kacs_monitor_running(monitor); first = end) {
        for (int64_t letters = 0;
             end < count && letters < (int64_t)SLICE_LETTERS * settings->threads; end++)
            letters += queries[end].x->length;
        count_slice(index, settings, queries + first, end - first, monitor);
        if (kacs_monitor_running(monitor))
            settings->on_done(settings->context, end);
    }
}

kacs_subs_count kacs_subs_choose(kacs_subs_count a, kacs_subs_count b)
{
    uint64_t a_share = (uint64_t)a.differences * b.sites;
    uint64_t b_share = (uint64_t)b.differences * a.sites;
    return a_share < b_share || (a_share == b_share && a.sites > b.sites) ? a : b;
}

bool kacs_subs_measurable(kacs_subs_count count, int64_t length)
{
    return (int64_t)count.sites * 100 >= length * LEAST_PERCENT;
}

double kacs_subs_distance(double share)
{
    return share > 0 ? fmin(-0.75 * log1p(-fmin(share, 0.7) / 0.75), KACS_SUBS_CEILING) : 0;
}
