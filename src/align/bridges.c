/* An alignment breaks off where more than half of the sites differ, although unrelated DNA differs
 * at three quarters. Leaving such stretches out would make a distance fall as they diverge. If the
 * next chain goes on along the same diagonal, the letters between the two face each other without
 * any search, and so can be told from chance at a far lower identity.
 *
 * Invariant: no two chains share a letter of x.
 * Cost: sorting the runs, and one word for 64 letters between chains on one diagonal. */
#include "align/bridges.h"

#include "align/likelihood.h"

enum {
    /* Runs that are tried, since the last of a chain may be lucky ones on wrong diagonals. */
    END_RUNS = 6,

    /* A gap of so few letters and diagonals is a cluster of indels, and only interrupts a chain. */
    SHORT_GAP = 256,
    SHORT_SHIFT = 40,

    CLIPPED = 32 /* letters at the end of a chain that may be homologous, although it lacks them */
};

static int by_start(const void *first, const void *second)
{
    return kacs_compare_uint32(&((const kacs_step *)first)->start,
                               &((const kacs_step *)second)->start);
}

static int64_t diagonal_of(const kacs_step *run)
{
    return (int64_t)run->place - run->start;
}

static bool in_one_segment(const kacs_text *text, int64_t first, int64_t last)
{
    return first <= last && last < kacs_text_segment_at(text, first).end;
}

static bool are_in_order(const kacs_pair *pair, const kacs_step *left, const kacs_step *right)
{
    return in_one_segment(pair->x, left->start, right->start) &&
           in_one_segment(pair->y, left->place, right->place);
}

static bool is_homologous_gap(const kacs_pair *pair, kacs_span gap, int64_t diagonal,
                              double collision)
{
    kacs_site_count count = {0, (uint32_t)(gap.end - gap.start)};
    for (int64_t i = gap.start; i < gap.end; i += 64)
        count.differences += (uint32_t)kacs_popcount(
            kacs_text_mismatches(pair->x, i, pair->y, i + diagonal) & kacs_low_bits(gap.end - i));
    if (!kacs_is_homologous(count, collision))
        return false;
    kacs_site_count background = {0, 0};
    for (int64_t i = gap.start; i < gap.end; i += 64)
        kacs_add_background(&background, pair->x, i, kacs_low_bits(gap.end - i));
    return kacs_is_homologous(count, kacs_local_collision(background, collision));
}

/* Lengthens the left run up to the right one, and empties those between, if the letters of the gap
 * face each other and are homologous. `gap` is the part that neither chain has. */
static bool bridge(const kacs_pair *pair, kacs_step *left, kacs_step *right, kacs_span gap,
                   double collision)
{
    if (diagonal_of(left) != diagonal_of(right) || !are_in_order(pair, left, right) ||
        !is_homologous_gap(pair, gap, diagonal_of(left), collision))
        return false;
    left->end = right->start;
    while (++left < right)
        *left = (kacs_step){right->start, right->start, right->place};
    return true;
}

/* Whether `next` goes on from `chain`, whose runs come just before its own. Where no bridge adds
 * the gap to the sites, the two are still one chain if they keep to a diagonal. */
static bool continues(const kacs_homology *h, const kacs_pair *pair, const kacs_chain *chain,
                      const kacs_chain *next)
{
    kacs_step *first = h->runs.items + next->first_run;
    const kacs_span gap = {first[-1].end, first->start};
    for (int64_t left = kacs_min((int64_t)chain->run_count, END_RUNS); left > 0; left--)
        for (int64_t right = kacs_min((int64_t)next->run_count, END_RUNS); right > 0; right--)
            if (bridge(pair, first - left, first + right - 1, gap, h->scoring.collision))
                return true;
    const int64_t shift = llabs(diagonal_of(first) - diagonal_of(first - 1));
    return shift <= (gap.end - gap.start <= SHORT_GAP ? SHORT_SHIFT : 0) &&
           are_in_order(pair, first - 1, first);
}

static bool is_homologous_end(const kacs_pair *pair, kacs_span gap, int64_t diagonal,
                              double collision)
{
    gap = (kacs_span){gap.start + CLIPPED, gap.end - CLIPPED};
    return gap.end - gap.start >= 64 && is_homologous_gap(pair, gap, diagonal, collision);
}

/* The end of a segment stands in for a next chain, if it lies among the `free` letters of x. */
static void bridge_to_ends(const kacs_homology *h, const kacs_pair *pair, const kacs_chain *chain,
                           kacs_span free)
{
    kacs_step *first = h->runs.items + chain->first_run;
    kacs_step *last = first + chain->run_count - 1;
    const kacs_span own = kacs_text_segment_at(pair->x, first->start);
    const kacs_span other = kacs_text_segment_at(pair->y, first->place);
    const kacs_span left = {kacs_max(own.start, other.start - diagonal_of(first)), first->start};
    const kacs_span right = {last->end, kacs_min(own.end, other.end - diagonal_of(last))};
    if (left.start >= free.start &&
        is_homologous_end(pair, left, diagonal_of(first), h->scoring.collision))
        *first = kacs_step_of(kacs_match_from(kacs_match_of(*first), left.start));
    if (right.end <= free.end &&
        is_homologous_end(pair, right, diagonal_of(last), h->scoring.collision))
        last->end = (uint32_t)right.end;
}

void kacs_chains_bridge(kacs_homology *homology, const kacs_pair *pair)
{
    kacs_chain *chains = homology->chains;
    size_t kept = 0;
    for (const kacs_chain *next = chains; next < chains + homology->count; next++) {
        if (next->run_count == 0)
            continue;
        qsort(homology->runs.items + next->first_run, next->run_count, sizeof(kacs_step), by_start);
        if (kept > 0 && continues(homology, pair, &chains[kept - 1], next)) {
            chains[kept - 1].score += next->score;
            chains[kept - 1].run_count += next->run_count;
        } else {
            chains[kept++] = *next;
        }
    }
    homology->count = kept;
    const kacs_step *runs = homology->runs.items;
    for (size_t n = 0; n < kept; n++)
        bridge_to_ends(
            homology, pair, &chains[n],
            (kacs_span){n > 0 ? runs[chains[n].first_run - 1].end : 0,
                        n + 1 < kept ? runs[chains[n + 1].first_run].start : pair->x->length});
}
