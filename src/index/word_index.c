/* An index is a copy of the strands that are searched, the trie of their words, and two facts.
 *
 * Invariant: it does not refer to the genome, whose letters may be let go of.
 * Cost: that of the trie, and a pass over the segments. */
#include "index/word_index.h"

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
                           int threads, kacs_monitor *monitor)
{
    kacs_text_free(&index->text);
    *index = (kacs_word_index){.trie = index->trie, .both_strands = both_strands};
    if (!kacs_monitor_require(monitor, kacs_text_copy(&index->text, genome, both_strands)) ||
        !kacs_yfast_build(&index->trie, &index->text, NULL, (size_t)index->text.length, threads,
                          monitor))
        return false;
    find_longest_segments(index);
    index->collision = collision_chance(index);
    return true;
}

void kacs_word_index_free(kacs_word_index *index)
{
    kacs_yfast_free(&index->trie);
    kacs_text_free(&index->text);
}
