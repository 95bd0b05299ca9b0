/* Following a homologue under Hamming distance.
 *
 * On a diagonal, every k + 2 consecutive mismatches enclose a match. Such a match is the longest
 * from a start if, from there on, it covers a word that matches y only once: a longer one would
 * cover that word too, and so lie on the same diagonal.
 *
 * Invariant: the ring has the next k + 1 mismatches from `at` on.
 * Cost: a word for 64 bases, and O(1) for each mismatch outside repeats. */
#include "match/collection/walker.h"

enum {
    WORD = KACS_KMER_BASES
};

/* The last start that nothing can take past `end`, where the diagonal's match ends: that of a word
 * which the match covers and which matches only once, or that before the word which just outgrows
 * the match and matches nowhere. Less than `from` if there is none from there on. */
static int64_t proven_by_reaches(kacs_walker *w, int64_t from, int64_t end)
{
    int64_t i = end - WORD;
    if (kacs_walker_reach(w, i) == KACS_REACH_ONCE || kacs_walker_reach(w, i + 1) < WORD)
        return i;
    for (i--; i >= from && kacs_walker_reach(w, i) != KACS_REACH_ONCE;)
        i--;
    return i;
}

/* The mismatches of a diagonal, in order, and then its end for ever. */
typedef struct mismatches {
    int64_t base;  /* a multiple of 64 */
    uint64_t rest; /* of the 64 letters from the base */
    int64_t end;
    const uint64_t *x; /* the blocks at the base */
    const uint64_t *y;
    unsigned shift; /* of the base within y's block */
} mismatches;

KACS_INLINE uint64_t block_mismatches(const mismatches *m)
{
    return (m->x[0] ^ kacs_funnel(m->y[0], m->y[KACS_DNA_PLANES], m->shift)) |
           (m->x[1] ^ kacs_funnel(m->y[1], m->y[KACS_DNA_PLANES + 1], m->shift));
}

KACS_INLINE mismatches mismatches_of(const kacs_walker *w)
{
    const int64_t base = w->at & ~INT64_C(63);
    mismatches m = {base, .end = kacs_min(w->segment_end, w->facing.end),
                    .x = kacs_text_block(w->x->text, base),
                    .y = kacs_text_block(w->y->text, base + w->diagonal),
                    .shift = (unsigned)w->diagonal & 63};
    m.rest = block_mismatches(&m) & ~kacs_low_bits(w->at - base);
    return m;
}

KACS_INLINE int64_t next_mismatch(mismatches *m)
{
    while (!m->rest) {
        if (m->base + 64 >= m->end)
            return m->end;
        m->base += 64;
        m->x += KACS_DNA_PLANES;
        m->y += KACS_DNA_PLANES;
        m->rest = block_mismatches(m);
    }
    const int64_t position = m->base + __builtin_ctzll(m->rest);
    m->rest &= m->rest - 1;
    return kacs_min(position, m->end);
}

/* The first start, from `at` on, whose match on the diagonal reaches `end`. */
static int64_t first_start(const kacs_walker *w, int64_t end)
{
    const int64_t least = kacs_max(w->at, w->facing.start);
    int64_t i = end + 1;
    for (int e = 0; e <= w->y->errors && i > least; e++) {
        i--;
        i -= kacs_text_lce_left(w->x->text, i, w->y->text, i + w->diagonal, i - least);
    }
    return i;
}

/* Asks the trie whether a start up to `last` gets past `end`, where the diagonal's match ends. The
 * walk moves to the diagonal of the first that does, and the starts before it are settled. Returns
 * whether there was none. */
static bool search_step(kacs_walker *w, int64_t last, int64_t end)
{
    if (!kacs_walker_may_search(w) || kacs_walker_reach(w, w->at) == KACS_REACH_CROWDED)
        return false;
    int64_t settled = last;
    while (settled >= w->at && kacs_walker_take_occurrence(w, (kacs_span){settled, end + 1}))
        settled = first_start(w, end + 1) - 1;
    if (settled >= w->at)
        kacs_walker_emit(w, settled, end);
    return settled == last;
}

/* Settles starts for as long as their words match on the diagonal of the first. */
void kacs_walk_mismatches(kacs_walker *w)
{
    if (!kacs_walker_guess_diagonal(w, w->at) &&
        !(kacs_walker_may_search(w) &&
          kacs_walker_take_occurrence(w, (kacs_span){w->at, w->at + WORD})))
        return;
    const int k = w->y->errors;
    mismatches m = mismatches_of(w);
    int64_t ring[KACS_JOIN_MAX_HAMMING + 1]; /* the next k + 1 mismatches */
    for (int e = 0; e < k; e++)
        ring[e] = next_mismatch(&m);
    int64_t proven = -1;
    int oldest = k;
    do {
        const int64_t end = ring[oldest] = next_mismatch(&m);
        oldest = oldest < k ? oldest + 1 : 0;
        if (end == w->segment_end) {
            kacs_walker_emit(w, end - 1, end);
            return;
        }
        const int64_t last = kacs_min(ring[oldest], end - WORD);
        if (last < w->at)
            return;
        if (proven < last)
            proven = proven_by_reaches(w, last, end);
        if (proven >= last)
            kacs_walker_emit(w, last, end);
        else if (!search_step(w, last, end))
            return;
    } while (w->at > ring[oldest] && w->at < w->stop);
}
