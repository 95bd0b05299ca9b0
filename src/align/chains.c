/* The homologous stretches of x, from left to right.
 *
 * Each seed (seeds.h) that has homologous letters around it is an anchor, and is extended both ways
 * through substitutions and indels. A chain is kept if chance would not give its score anywhere in
 * the two genomes.
 *
 * Invariant: no two chains share a letter of x, and no segment affects the chains of another.
 * Cost: linear in x, with one query of the index for each sampled word outside the chains. */
#include "align/chains.h"

#include <math.h>

enum {
    /* Bases that each end of a chain gives up, since chance takes one end in 200 further than this
     * into foreign DNA. An indel of over 15 bases leaves the band of diagonals and ends a chain, so
     * about this many bases on each side of it are never compared. */
    OVERSHOOT = 16,

    MOST_PERIOD = 6, /* of a microsatellite, */
    STRETCH = 16,    /* which shows in this many letters */
    LETTERS_AT_ONCE = 32 * STRETCH,
    SURE_MATCH = 31, /* letters; a seed this long is no chance, and its flanks are not looked at */
    FLANK = 32,      /* letters on each side of a seed, */
    FLANK_MISMATCHES = 34 /* where random DNA has 48, give or take 3.5 */
};

/* A chain must be this much less likely than the best that chance gives. */
static const double CHANCE_MARGIN = 1000;

static int count_mismatches(const kacs_pair *pair, int64_t i, int64_t j)
{
    return kacs_popcount(kacs_text_mismatches(pair->x, i, pair->y, j) & kacs_low_bits(FLANK));
}

static bool is_anchor(const kacs_pair *pair, kacs_match seed)
{
    const int64_t run = seed.end - seed.start;
    return run >= SURE_MATCH ||
           count_mismatches(pair, seed.start - FLANK, seed.place - FLANK) +
                   count_mismatches(pair, seed.end + 1, seed.place + run + 1) <=
               FLANK_MISMATCHES;
}

/* The letters in whole stretches, counted from the start, that lie in a microsatellite. */
static int64_t count_periodic(const kacs_text *x, kacs_span letters)
{
    int64_t count = 0;
    for (int64_t i = letters.start; i < letters.end; i += 64) {
        unsigned stretches = 0;
        for (int period = MOST_PERIOD / 2 + 1; period <= MOST_PERIOD; period++) {
            const uint64_t differ =
                kacs_text_mismatches(x, i, x, i + period) | ~kacs_low_bits(letters.end - i);
            for (int s = 0; s < 64 / STRETCH; s++)
                stretches |= (unsigned)((differ >> s * STRETCH & kacs_low_bits(STRETCH)) == 0) << s;
        }
        count += STRETCH * kacs_popcount(stretches);
    }
    return count;
}

static bool beats_chance(const kacs_homology *h, const kacs_pair *pair, int64_t score)
{
    return (double)score * h->scoring.point >=
           log(CHANCE_MARGIN * (double)pair->x->length * (double)pair->y->length);
}

/* Unrelated genomes share poly-A tails and microsatellites, so those letters prove no homology. Nor
 * does a stretch on each side, where a repeat fills only a part. The count stops as soon as the
 * score would do even if all the other letters were periodic. */
static bool proves_homology(const kacs_homology *h, const kacs_pair *pair, kacs_span letters,
                            int64_t score)
{
    const int64_t edges = 2 * STRETCH + MOST_PERIOD;
    int64_t periodic = 0;
    for (int64_t i = letters.start; i < letters.end; i += LETTERS_AT_ONCE) {
        if (beats_chance(h, pair, score - periodic - (letters.end - i) - edges))
            return true;
        periodic +=
            count_periodic(pair->x, (kacs_span){i, kacs_min(i + LETTERS_AT_ONCE, letters.end)});
    }
    return beats_chance(h, pair, periodic ? score - periodic - edges : score);
}

/* Whether no chain within these letters could be kept, even if all its letters matched. Wherever it
 * starts, its stretches are among those that are counted here, but for a part of one at its end. */
static bool is_all_repeat(const kacs_homology *h, const kacs_pair *pair, kacs_span letters)
{
    for (int phase = 0; phase < STRETCH; phase++, letters.start++)
        if (beats_chance(h, pair,
                         letters.end - letters.start - count_periodic(pair->x, letters) + STRETCH))
            return false;
    return true;
}

/* An alignment ends at its best score, and so often after a few lucky letters that are not
 * homologous. Between close strains their mismatches would weigh. The end of a segment is exact. */
static int64_t trusted_letters(const kacs_gapped *a, int64_t segment_room)
{
    return a->taken.x - (a->taken.x == segment_room || a->taken.y == a->room.y ? 0 : OVERSHOOT);
}

static void clip_runs(kacs_steps *runs, size_t first, kacs_span letters)
{
    size_t kept = first;
    for (size_t b = first; b < runs->count; b++) {
        kacs_match run = kacs_match_of(runs->items[b]);
        run = kacs_match_from(run, kacs_max(run.start, letters.start));
        run.end = kacs_min(run.end, letters.end);
        if (run.start < run.end)
            runs->items[kept++] = kacs_step_of(run);
    }
    runs->count = kept;
}

/* `open` is the part of x that the chain may take. Returns where the part that is left for later
 * chains starts, or -1 if memory ran out. A chain that is kept sets `diagonal` to its last one. */
static int64_t add_chain(kacs_homology *h, const kacs_pair *pair, kacs_span open, int64_t i,
                         int64_t j, int64_t *diagonal)
{
    const kacs_span other = kacs_text_segment_at(pair->y, j);
    const size_t first = h->runs.count;
    kacs_gapped left = {pair->x,     pair->y,   i,
                        j,           true,      {i - open.start, j - other.start},
                        &h->scoring, h->kernel, .runs = &h->runs};
    kacs_gapped right = {pair->x,     pair->y,   i,
                         j,           false,     {open.end - i, other.end - j},
                         &h->scoring, h->kernel, .runs = &h->runs};
    kacs_gapped_extend(&left);
    kacs_gapped_extend(&right);
    if (left.out_of_memory || right.out_of_memory ||
        !KACS_RESERVE(h->chains, h->room, h->count + 1))
        return -1;
    const int64_t score = left.score + right.score;
    if (!proves_homology(h, pair, (kacs_span){i - left.taken.x, i + right.taken.x}, score)) {
        h->runs.count = first;
        /* Every later seed of a long microsatellite would align it again, and in vain. */
        const bool most = 2 * (left.taken.x + right.taken.x) > open.end - open.start;
        return most && is_all_repeat(h, pair, open) ? open.end : open.start;
    }
    clip_runs(&h->runs, first,
              (kacs_span){i - trusted_letters(&left, i - pair->segment.start),
                          i + trusted_letters(&right, pair->segment.end - i)});
    h->chains[h->count++] = (kacs_chain){score, first, h->runs.count - first};
    *diagonal = j + right.taken.y - (i + right.taken.x);
    return i + right.taken.x;
}

/* False if memory ran out. */
static bool align_segment(kacs_homology *h, kacs_span segment)
{
    kacs_span open = h->pair.segment = segment;
    kacs_seed_query query = {h->pair.x,
                             segment,
                             {segment.start, segment.end - h->index->word_letters + 1},
                             -segment.start};
    for (;;) {
        const kacs_match seed = kacs_seed_next(h->index, &query, &h->progress);
        if (seed.place == KACS_NOWHERE)
            return true;
        if (is_anchor(&h->pair, seed))
            open.start = add_chain(h, &h->pair, open, seed.start, seed.place, &query.diagonal);
        if (open.start < 0)
            return false;

        /* The other words within the seed would mostly fail in the same way, and in a long repeat
         * each of them at the cost of its whole length. */
        query.starts.start = kacs_max(open.start, seed.end - h->index->word_letters + 1);
        kacs_progress_step(&h->progress, query.starts.start - seed.start);
    }
}

bool kacs_homology_find(kacs_homology *homology, const kacs_text *x)
{
    homology->pair.x = x;
    homology->count = homology->runs.count = 0;
    for (size_t s = 0; s < x->segments; s++)
        if (!align_segment(homology, kacs_text_segment(x, s)))
            return false;
    return true;
}

void kacs_homology_init(kacs_homology *homology, const kacs_seed_index *index,
                        const kacs_kernel *kernel, kacs_context *context)
{
    *homology = (kacs_homology){index,
                                kernel,
                                {context, 0},
                                kacs_scoring_of(index->collision),
                                .pair = {.y = &index->text}};
}

void kacs_homology_free(kacs_homology *homology)
{
    kacs_steps_free(&homology->runs);
    free(homology->chains);
}
