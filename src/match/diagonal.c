/* Following diagonals: a quick lower bound on lambda wherever the genomes are homologous.
 *
 * A predecessor and a successor query of the y-fast trie give a seed. Along its diagonal, every
 * k + 2 consecutive mismatches enclose a match, under either model. The diagonal is left where the
 * letters look unrelated, and the search for seeds resumes there.
 *
 * Invariant: each step is a true match, compared letter by letter. A missed one costs only time.
 * Cost: one word for 64 letters, O(1) for each mismatch, and one query for each 16 letters that
 * have no homologue. */
#include "match/lower_bound.h"

enum {
    MOST_SEEDS = 16, /* queries in flight at once, to overlap their cache misses */
    NEIGHBOURS = 2   /* looked at on each side, as the nearest may be the query itself */
};

typedef struct follower {
    const kacs_seed_rules *rules;
    kacs_pair *pair;
    kacs_span starts;
    kacs_steps *steps;
    int64_t covered; /* earlier diagonals have covered the starts before this */
    bool ok;
} follower;

/* The place whose word shares the longest prefix with `word`, if that is a seed; else -1. */
static int64_t seed_place(const kacs_seed_rules *rules, const kacs_pair *pair, int64_t i,
                          uint64_t word)
{
    const kacs_yfast *trie = &rules->index->trie;
    int64_t predecessor = kacs_yfast_predecessor(trie, word);
    int64_t around = pair->exclusion == KACS_NO_EXCLUSION ? 1 : NEIGHBOURS;
    int64_t last = kacs_min(predecessor + around, (int64_t)trie->count - 1);
    uint64_t least = UINT64_C(1) << (trie->word_bits - rules->seed_letters * pair->y->planes);
    int64_t place = -1;
    for (int64_t rank = kacs_max(predecessor + 1 - around, 0); rank <= last; rank++) {
        uint64_t differ = trie->words[rank] ^ word;
        if (differ < least && !kacs_is_excluded(pair, i, trie->places[rank])) {
            least = differ;
            place = trie->places[rank];
        }
    }
    return place;
}

/* The first of some evenly spaced starts that has a seed, as an empty match. If there is none, it
 * starts at their end. */
static kacs_match find_seed(const kacs_seed_rules *rules, const kacs_pair *pair, kacs_span starts)
{
    const kacs_yfast *trie = &rules->index->trie;
    /* Where a diagonal has just ended, the next seed is likely to be near. */
    for (int64_t i = starts.start, most = MOST_SEEDS / 4; i < starts.end; most = MOST_SEEDS) {
        const int64_t count = kacs_min(most, kacs_divide_up(starts.end - i, KACS_SEED_STRIDE));
        uint64_t words[MOST_SEEDS];
        for (int64_t s = 0; s < count; s++) {
            words[s] = kacs_text_word(pair->x, i + s * KACS_SEED_STRIDE);
            kacs_yfast_prefetch_top(trie, words[s]);
        }
        for (int64_t s = 0; s < count; s++)
            kacs_yfast_prefetch_bucket(trie, words[s]);
        for (int64_t s = 0; s < count; s++, i += KACS_SEED_STRIDE) {
            int64_t place = seed_place(rules, pair, i, words[s]);
            if (place >= 0)
                return (kacs_match){i, i, place};
        }
    }
    return (kacs_match){starts.end, starts.end, KACS_NOWHERE};
}

/* Goes left through the homologous words, and then through k more mismatches. */
static int64_t follow_left(const follower *r, int64_t i, int64_t diagonal, int64_t limit)
{
    int64_t spare = r->pair->errors;
    bool homologous = true;
    while (i > limit && spare >= 0) {
        i -= 64;
        int count = kacs_popcount(kacs_text_mismatches(r->pair->x, i, r->pair->y, i + diagonal));
        homologous = homologous && count <= KACS_UNRELATED_MISMATCHES && i > r->covered;
        if (!homologous)
            spare -= count;
    }
    return kacs_max(i, limit);
}

static void add_step(follower *r, int64_t start, int64_t end, int64_t diagonal)
{
    if (end - start >= r->rules->useful && start < r->starts.end &&
        !kacs_steps_insert(r->steps, (kacs_match){start, end, start + diagonal}))
        r->ok = false;
}

/* Adds the steps along `stretch`, until the letters are unrelated or the starts are used up.
 * Returns the end of the last exact run that could have been a seed. */
static int64_t follow_right(follower *r, kacs_span stretch, int64_t seed, int64_t diagonal)
{
    /* A ring of the starts that follow the last k + 1 mismatches. */
    int64_t starts[KACS_MAX_ERRORS + 1];
    const int k = r->pair->errors;
    starts[0] = stretch.start;
    for (int e = 1; e <= k; e++)
        starts[e] = stretch.start;
    int oldest = 0;
    int64_t run_start = stretch.start;
    int64_t run_end = seed;
    int64_t homologous = seed;
    for (int64_t i = stretch.start; i < stretch.end; i += 64) {
        if (starts[oldest] > homologous || starts[oldest] >= r->starts.end)
            return run_end;
        uint64_t differ = kacs_text_mismatches(r->pair->x, i, r->pair->y, i + diagonal) &
                          kacs_low_bits(stretch.end - i);
        if (kacs_popcount(differ) <= KACS_UNRELATED_MISMATCHES)
            homologous = kacs_max(homologous, i + 64);
        for (; differ; differ &= differ - 1) {
            int64_t mismatch = i + __builtin_ctzll(differ);
            add_step(r, starts[oldest], mismatch, diagonal);
            run_end = mismatch - run_start >= r->rules->seed_letters ? mismatch : run_end;
            starts[oldest] = run_start = mismatch + 1;
            oldest = oldest < k ? oldest + 1 : 0;
        }
    }
    add_step(r, starts[oldest], stretch.end, diagonal);
    return stretch.end - run_start >= r->rules->seed_letters ? stretch.end : run_end;
}

/* Follows the diagonal of x[i] and y[j] both ways, and returns where to look for the next seed. */
static int64_t follow_seed(follower *r, int64_t i, int64_t j)
{
    kacs_span own = r->pair->segment;
    kacs_span other = kacs_text_segment_at(r->pair->y, j);
    int64_t diagonal = j - i;
    int64_t limit = kacs_max(kacs_max(own.start, other.start - diagonal), r->starts.start);
    kacs_span stretch = {follow_left(r, i, diagonal, limit),
                         kacs_min(own.end, other.end - diagonal)};
    r->covered = kacs_max(follow_right(r, stretch, i, diagonal), i);
    return kacs_max(r->covered + 1, i + KACS_SEED_STRIDE);
}

bool kacs_diagonals_follow(const kacs_seed_rules *rules, kacs_pair *pair, kacs_span starts,
                           kacs_steps *steps)
{
    follower r = {rules, pair, starts, steps, starts.start, true};
    size_t segment = kacs_text_find_segment(pair->x, starts.start);
    for (int64_t i = starts.start; i < starts.end && r.ok; i = pair->segment.end) {
        pair->segment = kacs_text_segment(pair->x, segment++);
        int64_t end = kacs_min(pair->segment.end - rules->seed_letters + 1, starts.end);
        while (i < end && r.ok) {
            kacs_match seed = find_seed(rules, pair, (kacs_span){i, end});
            i = seed.start < end ? follow_seed(&r, seed.start, seed.place) : end;
        }
    }
    return r.ok;
}
