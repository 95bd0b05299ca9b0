/* Without errors, the longest match of a word is with its predecessor or its successor in the trie.
 *
 * Invariant: a length below a whole word is exact.
 * Cost: one query for each start. Many are in flight at once, so none waits for memory. */
#include "match/longest_exact.h"

enum {
    BATCH = 32
};

typedef struct batch {
    int count;
    int64_t starts[BATCH];
    uint64_t words[BATCH];
} batch;

static int64_t nearest_rank(const kacs_yfast *trie, uint64_t word)
{
    int64_t rank = kacs_min((int64_t)kacs_yfast_successor(trie, word), (int64_t)trie->count - 1);
    int64_t before = kacs_max(rank - 1, 0);
    return (trie->words[before] ^ word) < (trie->words[rank] ^ word) ? before : rank;
}

/* Where the neighbour is excluded, or its segment ends within the common prefix, another word may
 * match further. The answer is then a whole word's length, which tells the staircase to search. */
static void answer_batch(kacs_finder *finder, const batch *b, uint8_t *lengths, uint32_t *places)
{
    const kacs_yfast *trie = &finder->index->trie;
    const kacs_text *y = finder->pair.y;
    int64_t ranks[BATCH];
    for (int n = 0; n < b->count; n++)
        kacs_yfast_prefetch_bucket(trie, b->words[n]);
    for (int n = 0; n < b->count; n++) {
        ranks[n] = nearest_rank(trie, b->words[n]);
        __builtin_prefetch(trie->places + ranks[n]);
    }
    for (int n = 0; n < b->count; n++) {
        int64_t place = places[n] = trie->places[ranks[n]];
        int length =
            (trie->word_bits - kacs_bit_width(trie->words[ranks[n]] ^ b->words[n])) / y->planes;
        bool sure = place + length <= kacs_text_segment_at(y, place).end &&
                    llabs(b->starts[n] - place) > finder->pair.band;
        lengths[n] = (uint8_t)(sure ? length : finder->planner.word_letters);
    }
    finder->trie_windows += (uint64_t)b->count;
}

void kacs_longest_exact_find(kacs_finder *finder, const kacs_range *runs, size_t run_count,
                             uint8_t *lengths, uint32_t *places)
{
    batch b = {0};
    for (const kacs_range *run = runs; run < runs + run_count; run++) {
        for (int64_t i = run->start; i < run->end; i++) {
            b.starts[b.count] = i;
            b.words[b.count] = kacs_text_word(finder->pair.x, i);
            kacs_yfast_prefetch_top(&finder->index->trie, b.words[b.count]);
            if (++b.count < BATCH)
                continue;
            answer_batch(finder, &b, lengths, places);
            lengths += BATCH;
            places += BATCH;
            b.count = 0;
        }
    }
    answer_batch(finder, &b, lengths, places);
}
