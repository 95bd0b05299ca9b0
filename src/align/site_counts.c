/* Each letter of x is aligned at most once. The chains then claim their letters of y, the best
 * first, so that a paralogue counts only where nothing better lies. Last, windows.c leaves out what
 * has another history than the rest.
 *
 * Invariant: no letter of x or of y is in two sites.
 * Cost: linear in x, at 64 sites a word. */
#include "align/site_counts.h"

#include <string.h>

/* Joining chains across stretches that are too diverged for the aligner.
 *
 * An alignment breaks off where more than half of the sites differ, although unrelated DNA differs
 * at three quarters. Leaving such stretches out would make a distance fall as they diverge. If the
 * next chain goes on along the same diagonal, the letters between the two face each other without
 * any search, and so can be told from chance at a far lower identity.
 *
 * Joining reaches about 1.2 substitutions per site, where the aligner alone stops at about 0.55.
 *
 * Invariant: no two chains share a letter of x.
 * Cost: sorting the runs, and one word for 64 letters between chains on one diagonal. */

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

/* Takes the chains as kacs_homology_find leaves them. Afterwards each has at least one run, and its
 * runs ascend; some of them may be empty. */
static void chains_bridge(kacs_homology *homology, const kacs_pair *pair)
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

/* ---- Counting the sites ---- */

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
    const kacs_pair *pair = &c->homology.pair;
    kacs_dna_reader reader = kacs_dna_reader_at(pair->x, run.start, pair->y, run.place);
    const uint64_t *claimed = c->claimed + (run.place >> 6);
    for (int64_t i = run.start; i < run.end; i += 64, claimed++) {
        uint64_t sites = kacs_low_bits(run.end - i);
        if (claimed[0] | claimed[1])
            sites &= ~kacs_funnel(claimed[0], claimed[1], (unsigned)run.place & 63);
        next->start = (uint32_t)i;
        kacs_stripe_set(next++, sites, kacs_dna_reader_next(&reader, false));
    }
    const int64_t end = run.place + run.end - run.start;
    kacs_set_bits(c->claimed, run.place, end);
    if (c->homology.index->both_strands)
        kacs_set_bits(c->claimed, pair->y->length - end, pair->y->length - run.place);
    return next;
}

static kacs_striped_chain cut_chain(const kacs_site_counter *c, const kacs_chain *chain,
                                    kacs_stripe *stripes)
{
    const kacs_pair *pair = &c->homology.pair;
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

bool kacs_site_counter_init(kacs_site_counter *counter, const kacs_seed_index *index,
                            const kacs_kernel *kernel, kacs_context *context)
{
    *counter = (kacs_site_counter){
        .claimed = kacs_allocate(claimed_words(&index->text), sizeof *counter->claimed)};
    kacs_homology_init(&counter->homology, index, kernel, context);
    return counter->claimed != NULL;
}

void kacs_site_counter_free(kacs_site_counter *counter)
{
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
    *tally = (kacs_site_tally){{0, 0}, 0, 0};
    if (!kacs_homology_find(h, x))
        return false;
    chains_bridge(h, &h->pair);
    if (h->count == 0)
        return true;
    const int64_t aligned = aligned_letters(&h->runs);
    if (!KACS_RESERVE(c->stripes, c->stripe_room, (size_t)aligned / 64 + h->runs.count) ||
        !KACS_RESERVE(c->chains, c->chain_room, h->count))
        return false;
    qsort(h->chains, h->count, sizeof *h->chains, by_score);
    memset(c->claimed, 0, claimed_words(h->pair.y) * sizeof *c->claimed);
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
