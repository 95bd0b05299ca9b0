/* A stretch that differs far more than the rest of a pair is one of two things. It may have evolved
 * faster, and then it counts. Or it has another history: a paralogue, a module of a related phage,
 * a misassembly, or foreign DNA that the alignment ran through. The second kind mostly stands alone
 * or ends a chain, since the homology breaks off around it. So an island of diverged windows counts
 * if ordinary ones enclose it, less any part that is no better than unrelated DNA.
 *
 * Invariant: columns are only ever left out.
 * Cost: a few passes over the stripes, and a few over the single sites of the islands. */
#include "align/windows.h"

enum {
    LEAST_WINDOW = 48, /* sites; chance then puts under one window in 300 above the bar */
    SHORE = 2,         /* stripes on each side of the diverged ones, which belong to their island */
    FLANK = 2048,      /* ordinary sites on each side, that enclose an island */

    /* A smaller cluster of differences is as a rule one event, or a fault of the assembly. */
    LEAST_DIFFERENCES = 24,

    /* Sites of a chain whose islands count with an open end on both sides, as in a segment of a
     * virus; and of an island that counts even alone, since the modules of phages are shorter. */
    LEAST_SEGMENT = 768,
    LEAST_ALONE = 8192,

    /* Columns on each side of foreign DNA, whose edges are known only roughly. */
    MARGIN = 8
};

/* For a change of rate within an island. Chance gives them once in some 100,000 sites. */
static const double CHANGE_LOG_ODDS = 10;

kacs_site_count kacs_stripes_count(const kacs_stripe *stripes, size_t count)
{
    kacs_site_count sum = {0, 0};
    for (const kacs_stripe *p = stripes; p < stripes + count; p++) {
        sum.differences += p->difference_count;
        sum.sites += p->site_count;
    }
    return sum;
}

/* Short stripes share a window with those after them; the last of a chain, with those before. */
void kacs_windows_form(kacs_stripe *stripes, size_t count)
{
    kacs_site_count before = {0, 0};
    for (size_t first = 0, end = 0; first < count; first = end) {
        /* Most stripes are a window of their own. */
        for (; first < count && stripes[first].site_count >= LEAST_WINDOW; end = ++first) {
            before.sites = stripes[first].window_sites = stripes[first].site_count;
            before.differences = stripes[first].window_differences =
                stripes[first].difference_count;
        }
        kacs_site_count window = {0, 0};
        for (; end < count && window.sites < LEAST_WINDOW; end++) {
            window.differences += stripes[end].difference_count;
            window.sites += stripes[end].site_count;
        }
        before = window.sites < LEAST_WINDOW && first > 0 ? before : window;
        for (kacs_stripe *p = stripes + first; p < stripes + end; p++) {
            p->window_sites = (uint8_t)before.sites;
            p->window_differences = (uint8_t)before.differences;
        }
    }
}

static bool is_diverged(const kacs_stripe *p, double bar)
{
    return p->window_differences > bar * p->window_sites;
}

static kacs_site_count count_ordinary(const kacs_stripe *stripes, size_t count, double bar)
{
    kacs_site_count sum = {0, 0};
    for (const kacs_stripe *p = stripes; p < stripes + count; p++) {
        if (!is_diverged(p, bar)) {
            sum.differences += p->difference_count;
            sum.sites += p->site_count;
        }
    }
    return sum;
}

/* Whether the sites have a rate that unrelated DNA can be told from. */
static bool has_break_even(kacs_site_count count, double collision)
{
    return count.differences > 0 && kacs_site_share(count) < 0.95 - collision;
}

/* The least number of steps at which the bar does not make a stripe diverged. */
static unsigned steps_of(const kacs_stripe *p)
{
    const unsigned scaled = KACS_SHARE_STEPS * p->window_differences;
    if (p->window_sites == 64) /* as most have, which spares a division */
        return scaled / 64;
    return scaled ? (scaled + p->window_sites - 1) / p->window_sites : 0;
}

/* Setting windows aside lowers the rate and so the bar, until no more go. */
double kacs_windows_bar(const kacs_stripe *stripes, size_t count, double collision)
{
    kacs_site_count at_step[KACS_SHARE_STEPS + 1] = {{0, 0}};
    kacs_site_count ordinary = {0, 0};
    for (const kacs_stripe *p = stripes; p < stripes + count; p++) {
        kacs_site_count *sum = &at_step[steps_of(p)];
        sum->differences += p->difference_count;
        sum->sites += p->site_count;
        ordinary.differences += p->difference_count;
        ordinary.sites += p->site_count;
    }
    double bar = 1;
    int step = KACS_SHARE_STEPS;
    for (double next = 0.75; next < bar;) {
        bar = next;
        for (const int last = (int)(KACS_SHARE_STEPS * bar); step > last; step--) {
            ordinary.differences -= at_step[step].differences;
            ordinary.sites -= at_step[step].sites;
        }
        if (has_break_even(ordinary, collision))
            next = kacs_break_even(kacs_site_share(ordinary), collision);
    }
    return bar;
}

/* An island's columns are numbered 64 to a stripe. These are those of stripe `n` in a span. */
static uint64_t columns_in(kacs_span span, int64_t n)
{
    return kacs_low_bits(span.end - 64 * n) & ~kacs_low_bits(kacs_max(span.start - 64 * n, 0));
}

static kacs_site_count count_span(const kacs_stripe *island, kacs_span span)
{
    kacs_site_count sum = {0, 0};
    for (int64_t n = span.start / 64; 64 * n < span.end; n++) {
        sum.differences += (uint32_t)kacs_popcount(island[n].differ & columns_in(span, n));
        sum.sites += (uint32_t)kacs_popcount(island[n].sites & columns_in(span, n));
    }
    return sum;
}

/* The part of a span whose differences most exceed the bar, by Kadane's scan. */
static kacs_span densest_part(const kacs_stripe *island, kacs_span span, double bar)
{
    const int64_t toll = (int64_t)(KACS_SHARE_STEPS * bar);
    kacs_span best = {span.start, span.start};
    int64_t most = 0;
    int64_t score = 0;
    int64_t start = span.start;
    for (int64_t n = span.start / 64; 64 * n < span.end; n++) {
        for (uint64_t rest = island[n].sites & columns_in(span, n); rest; rest &= rest - 1) {
            const int bit = __builtin_ctzll(rest);
            start = score > 0 ? start : 64 * n + bit;
            score = kacs_max(score, 0) + KACS_SHARE_STEPS * (int64_t)(island[n].differ >> bit & 1) -
                    toll;
            if (score > most) {
                most = score;
                best = (kacs_span){start, 64 * n + bit + 1};
            }
        }
    }
    return best;
}

typedef struct sieve {
    const kacs_text *x;
    kacs_stripe *island;
    int64_t columns;
    double collision;
} sieve;

static double collision_in(const sieve *s, kacs_span span)
{
    kacs_site_count background = {0, 0};
    for (int64_t n = span.start / 64; 64 * n < span.end; n++)
        kacs_add_background(&background, s->x, s->island[n].start,
                            s->island[n].sites & columns_in(span, n));
    return kacs_local_collision(background, s->collision);
}

static void leave_out(const sieve *s, kacs_span span)
{
    span = (kacs_span){kacs_max(span.start - MARGIN, 0), kacs_min(span.end + MARGIN, s->columns)};
    for (int64_t n = span.start / 64; 64 * n < span.end; n++)
        kacs_stripe_keep(&s->island[n], ~columns_in(span, n));
}

/* The log odds that some sites gain by having their own rate in place of this one. */
static double gain_of(const sieve *s, kacs_site_count count, double share)
{
    return kacs_log_odds(count, kacs_site_share(count), s->collision) -
           kacs_log_odds(count, share, s->collision);
}

/* Whether a part of `all` is better taken apart from the rest, at its own rate or as `foreign`.
 * Where `all` is barely homologous, less will do: a few good columns may be all that makes it so.
 */
static bool stands_out(const sieve *s, kacs_site_count all, kacs_span part, bool foreign)
{
    const double share = kacs_site_share(all);
    const kacs_site_count own = count_span(s->island, part);
    const kacs_site_count rest = {all.differences - own.differences, all.sites - own.sites};
    const double gain = foreign ? -kacs_log_odds(own, share, s->collision) : gain_of(s, own, share);
    return gain + gain_of(s, rest, share) >=
           fmin(CHANGE_LOG_ODDS, kacs_log_odds(all, share, s->collision) / 2);
}

/* Cuts a span at its densest part until no piece hides foreign DNA, and leaves out the pieces that
 * are no better than chance. */
static void sift(const sieve *s, kacs_span span)
{
    for (;;) {
        const kacs_site_count all = count_span(s->island, span);
        if (all.differences == 0)
            return;
        if (!kacs_is_homologous(all, collision_in(s, span))) {
            leave_out(s, span);
            return;
        }
        const double share = kacs_site_share(all);
        const kacs_span suspect =
            densest_part(s->island, span, kacs_break_even(share, s->collision));
        if (!stands_out(s, all, suspect, true))
            return;
        /* A suspect within a larger diverged part must be held against the rate of that. */
        const kacs_span diverged = densest_part(s->island, span, share);
        const kacs_span part = stands_out(s, all, diverged, false) ? diverged : suspect;
        sift(s, part);
        sift(s, (kacs_span){span.start, part.start});
        span.start = part.end;
    }
}

/* The end of the diverged stripes, from this one on, whose shores would overlap. */
static size_t end_of_diverged(const kacs_striped_chain *chain, size_t first, double bar)
{
    size_t end = first + 1;
    for (size_t n = end; n < chain->count && n < end + 2 * SHORE; n++)
        end = is_diverged(&chain->stripes[n], bar) ? n + 1 : end;
    return end;
}

/* `before` and `after` are the ordinary sites on the two sides of the island. */
static bool counts(const kacs_striped_chain *chain, kacs_site_count island, uint32_t before,
                   uint32_t after)
{
    if (island.differences < LEAST_DIFFERENCES)
        return false;
    const bool held_left = before >= FLANK;
    const bool held_right = after >= FLANK;
    if ((held_left || chain->open_left) && (held_right || chain->open_right))
        return held_left || held_right || before + island.sites + after >= LEAST_SEGMENT;
    return island.sites >= LEAST_ALONE;
}

void kacs_windows_filter(const kacs_striped_chain *chain, double bar, double collision)
{
    kacs_stripe *stripes = chain->stripes;
    uint32_t before = 0;
    uint32_t after = count_ordinary(stripes, chain->count, bar).sites;
    for (size_t n = 0; n < chain->count;) {
        if (!is_diverged(&stripes[n], bar)) {
            before += stripes[n].site_count;
            after -= stripes[n++].site_count;
            continue;
        }
        const size_t end = end_of_diverged(chain, n, bar);
        const size_t first = n - (size_t)kacs_min((int64_t)n, SHORE);
        const size_t count = (size_t)kacs_min((int64_t)end + SHORE, (int64_t)chain->count) - first;
        const uint32_t within = count_ordinary(stripes + n, end - n, bar).sites;
        after -= within;
        if (counts(chain, kacs_stripes_count(stripes + first, count), before, after)) {
            const sieve s = {chain->x, stripes + first, 64 * (int64_t)count, collision};
            sift(&s, (kacs_span){0, s.columns});
        } else {
            for (; n < end; n++)
                kacs_stripe_keep(&stripes[n], is_diverged(&stripes[n], bar) ? 0 : UINT64_MAX);
        }
        before += within;
        n = end;
    }
}
