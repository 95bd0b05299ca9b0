#include "match/index/sort.h"
#include "match/index/yfast.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    uint64_t word;
    uint32_t place;
} entry;

static int by_word(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    if (a->word != b->word)
        return a->word < b->word ? -1 : 1;
    return a->place < b->place ? -1 : 1;
}

static entry *sorted_words(const char *letters, const char *alphabet, const kacs_text *text)
{
    size_t count = strlen(letters);
    entry *entries = must_allocate(count, sizeof *entries);
    for (size_t i = 0; i < count; i++) {
        entries[i].place = (uint32_t)i;
        for (size_t t = i; t < i + (size_t)kacs_text_word_letters(text); t++)
            entries[i].word = entries[i].word << text->planes |
                              (t < count ? (uint64_t)(strchr(alphabet, letters[t]) - alphabet) : 0);
    }
    qsort(entries, count, sizeof *entries, by_word);
    return entries;
}

static int64_t count_below(const entry *entries, size_t count, uint64_t word)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (entries[middle].word < word)
            low = middle + 1;
        else
            count = middle;
    }
    return (int64_t)low;
}

static void check_queries(rng *r, const kacs_yfast *trie, const entry *entries)
{
    const uint64_t last = kacs_low_bits(trie->word_bits);
    for (int n = 0; n < 20000; n++) {
        /* A stored word with any number of its last bits changed, or an extreme one. */
        uint64_t word = entries[random_below(r, trie->count)].word ^
                        (random_word(r) & last) >> random_below(r, 64);
        word = n < 2 ? last * (uint64_t)n : word;
        int64_t below = count_below(entries, trie->count, word);
        kacs_span equal = kacs_yfast_find(trie, word);
        EXPECT((int64_t)kacs_yfast_successor(trie, word) == below &&
                   kacs_yfast_predecessor(trie, word) == below - 1 && equal.start == below &&
                   equal.end == count_below(entries, trie->count, word + 1),
               "query %d", n);
        int bits = (int)random_below(r, (size_t)trie->word_bits + 1);
        kacs_span subtree = kacs_yfast_subtree(trie, word, bits);
        EXPECT(subtree.start == count_below(entries, trie->count, word & ~(last >> bits)) &&
                   subtree.end == count_below(entries, trie->count, (word | last >> bits) + 1),
               "subtree %d", n);
    }
}

/* Narrowing keeps exactly the places that have as much of the string as it says. */
static void check_ties(rng *r, const kacs_yfast *trie, const kacs_text *text, const char *letters)
{
    for (int n = 0; n < 40 && trie->count >= 1000; n++) {
        int64_t start = (int64_t)random_below(r, trie->count - 300);
        kacs_span string = {start, start + 32 + (int64_t)random_below(r, 260)};
        const kacs_span all = kacs_yfast_find(trie, kacs_text_word(text, start));
        kacs_span kept = all;
        size_t found = (size_t)kacs_ties_narrow(text, trie->places, &kept, text, string);
        for (int64_t rank = all.start; rank < all.end; rank++)
            EXPECT(trie->places[rank] + found > trie->count ||
                       (memcmp(letters + trie->places[rank], letters + start, found) == 0) ==
                           (rank >= kept.start && rank < kept.end),
                   "string %d", n);
    }
}

static const size_t lengths[] = {1, 2, 31, 32, 33, 64, 65, 1000, 70000};

START_TEST(the_trie_agrees_with_a_sorted_array)
{
    rng r = {(uint64_t)_i};
    int kind = _i / COUNT(lengths);
    const char *alphabet = kind == 3 ? PROTEIN : DNA;
    /* Random; one word throughout; and noisy repeats, which fill the x-fast levels. */
    char *unit = random_letters(&r, alphabet, (size_t[]){70000, 1, 7, 40}[kind]);
    char *repeat = tandem_repeat(unit, lengths[_i % COUNT(lengths)]);
    char *letters = mutated(&r, repeat, alphabet, kind < 2 ? 0 : 0.05, 0);
    kacs_genome genome = genome_of(letters, kind == 3);
    kacs_yfast trie = {0};
    ck_assert(
        kacs_yfast_build(&trie, &genome.text, NULL, strlen(letters), 1 + _i % 3, quiet_context()));
    entry *entries = sorted_words(letters, alphabet, &genome.text);
    entry *stored = must_allocate(trie.count, sizeof *stored);
    for (size_t e = 0; e < trie.count; e++) {
        EXPECT(trie.words[e] == entries[e].word, "rank %zu", e);
        stored[e] = (entry){trie.words[e], trie.places[e]};
    }
    qsort(stored, trie.count, sizeof *stored, by_word);
    for (size_t e = 0; e < trie.count; e++)
        EXPECT(stored[e].place == entries[e].place, "place %zu", e);
    free(stored);
    check_queries(&r, &trie, entries);
    check_ties(&r, &trie, &genome.text, letters);
    kacs_yfast_free(&trie);
    kacs_genome_free(&genome);
    free(entries);
    free(letters);
    free(repeat);
    free(unit);
}

SUITE("yfast")
{
    tcase_add_loop_test(tests, the_trie_agrees_with_a_sorted_array, 0, 4 * COUNT(lengths));
}
