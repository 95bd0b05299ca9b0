/* The different words of a collection, numbered, and each genome as a parse: a list of runs of
 * consecutive numbers. */
#ifndef KACS_MATCH_COLLECTION_DICTIONARY_H
#define KACS_MATCH_COLLECTION_DICTIONARY_H

#include "match/collection/word_table.h"

typedef struct kacs_dictionary {
    kacs_word *words; /* by number, in order of first appearance */
    size_t count;
    size_t capacity;
    kacs_word_table table;
} kacs_dictionary;

/* From `start` to the start of the next run, the words of a text have consecutive numbers. */
typedef struct kacs_run {
    uint32_t start;
    uint32_t number;
} kacs_run;

/* A genome in the words of a dictionary. It starts as zeros. */
typedef struct kacs_parse {
    const kacs_text *text; /* the genome's own, or `turned` */
    kacs_text turned;
    kacs_run *runs; /* one more follows them, which starts at the text's end */
    size_t run_count;
    size_t rank; /* among the genomes that are cut into passages */
} kacs_parse;

/* An empty one, for fewer than KACS_NO_WORD words, of which about `expected` will come. On failure
 * it can still be freed. */
bool kacs_dictionary_init(kacs_dictionary *dictionary, size_t capacity, size_t expected);
void kacs_dictionary_clear(kacs_dictionary *dictionary);
void kacs_dictionary_free(kacs_dictionary *dictionary);

/* Frees the table, which is as large as the words. */
void kacs_dictionary_rest(kacs_dictionary *dictionary);

/* Makes it again if need be, as the two functions that look words up require. False if the context
 * has stopped. */
bool kacs_dictionary_wake(kacs_dictionary *dictionary, const kacs_workers *workers);

/* Parses a text, and adds the words that are new. False, with nothing added and nothing to free, if
 * there would then be more than `most_words`; or if the context has stopped. */
bool kacs_dictionary_add(kacs_dictionary *dictionary, kacs_parse *parse, size_t most_words,
                         const kacs_workers *workers);

void kacs_parse_free(kacs_parse *parse);

/* The run that holds a position, from one that is near. */
KACS_INLINE const kacs_run *kacs_run_at(const kacs_run *run, int64_t position)
{
    while (run->start > position)
        run--;
    while (run[1].start <= position)
        run++;
    return run;
}

KACS_INLINE size_t kacs_run_number(const kacs_run *run, int64_t position)
{
    return run->number + (size_t)(position - run->start);
}

/* The numbers of a run's words. */
static inline kacs_span kacs_run_numbers(const kacs_run *run)
{
    return (kacs_span){run->number, (int64_t)run->number + (run[1].start - run->start)};
}

/* Replaces each segment of the parse's text by its reverse complement, where the dictionary has
 * more of that one's words. False if the context has stopped. */
bool kacs_orient(kacs_parse *parse, const kacs_dictionary *dictionary, const kacs_workers *workers);

#endif
