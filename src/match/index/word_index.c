/* An index is a copy of the strands that are searched, the trie of their words, and a few facts.
 *
 * Invariant: it does not refer to the genome, whose letters may be let go of.
 * Cost: that of the trie, and a pass over the segments. */
#include "match/index/word_index.h"

enum {
    SATELLITE_COPIES = 256, /* far more than a bacterium has of any insertion sequence */
    SATELLITE_SAMPLES = 8,  /* half words; enough that some are clear of mutations */
    LEAST_CROWDED = 2       /* of those; a single one may be a short microsatellite */
};

/* The words that are sampled lie so far apart that equal ones have that many copies between. */
static bool has_satellite(const kacs_yfast *trie)
{
    for (size_t rank = SATELLITE_COPIES; rank < trie->count; rank += SATELLITE_COPIES)
        if (trie->words[rank] == trie->words[rank - SATELLITE_COPIES])
            return true;
    return false;
}

static void find_longest_segments(kacs_word_index *index)
{
    kacs_span *longest = index->longest;
    for (size_t s = 0; s < index->text.segments; s++) {
        kacs_span segment = kacs_text_segment(&index->text, s);
        if (segment.end - segment.start > longest[0].end - longest[0].start) {
            longest[1] = longest[0];
            longest[0] = segment;
        } else if (segment.end - segment.start > longest[1].end - longest[1].start) {
            longest[1] = segment;
        }
    }
}

static double collision_chance(const kacs_word_index *index)
{
    const kacs_yfast *trie = &index->trie;
    int planes = index->text.planes;
    double sum = 0;
    for (uint64_t code = 0; code < (uint64_t)kacs_text_alphabet_size(&index->text); code++) {
        kacs_span words = kacs_yfast_subtree(trie, code << (trie->word_bits - planes), planes);
        double share = (double)(words.end - words.start) / (double)trie->count;
        sum += share * share;
    }
    return sum;
}

bool kacs_word_index_build(kacs_word_index *index, const kacs_text *genome, bool both_strands,
                           int threads, kacs_context *context)
{
    kacs_text_free(&index->text);
    *index = (kacs_word_index){.trie = index->trie, .both_strands = both_strands};
    if (!kacs_context_require(context, kacs_text_copy(&index->text, genome, both_strands)) ||
        !kacs_yfast_build(&index->trie, &index->text, NULL, (size_t)index->text.length, threads,
                          context))
        return false;
    find_longest_segments(index);
    index->collision = collision_chance(index);
    index->has_satellite = has_satellite(&index->trie);
    return true;
}

bool kacs_word_index_in_satellite(const kacs_word_index *index, const kacs_text *x,
                                  int64_t position)
{
    const int letters = kacs_text_word_letters(x) / 2;
    int crowded = 0;
    for (int n = -SATELLITE_SAMPLES / 2; n < SATELLITE_SAMPLES / 2; n++) {
        const uint64_t word = kacs_text_word(x, kacs_clamp(position + n * letters, 0, x->length));
        const kacs_span copies = kacs_yfast_subtree(&index->trie, word, letters * x->planes);
        crowded += copies.end - copies.start >= SATELLITE_COPIES;
    }
    return crowded >= LEAST_CROWDED;
}

void kacs_word_index_free(kacs_word_index *index)
{
    kacs_yfast_free(&index->trie);
    kacs_text_free(&index->text);
}
