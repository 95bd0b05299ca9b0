/* The different words of a collection, numbered, and each genome as a parse: a list of runs of
 * consecutive numbers. A parse is cut into passages of about a thousand letters. Relatives have
 * most of their passages in common, and so need to walk each only once. */
#ifndef KACS_MATCH_COLLECTION_DICTIONARY_H
#define KACS_MATCH_COLLECTION_DICTIONARY_H

#include "match/collection/word.h"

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

typedef struct kacs_passage {
    uint32_t end;
    uint32_t id;
} kacs_passage;

/* A genome in the words of a dictionary. It starts as zeros. */
typedef struct kacs_parse {
    const kacs_text *text; /* the genome's own, or `turned` */
    kacs_text turned;
    kacs_run *runs; /* one more follows them, which starts at the text's end */
    size_t run_count;
    kacs_passage *passages; /* in order, and none across the end of a segment */
    size_t passage_count;
} kacs_parse;

/* An empty one, for fewer than KACS_NO_WORD words. On failure it can still be freed. */
bool kacs_dictionary_init(kacs_dictionary *dictionary, size_t capacity);
void kacs_dictionary_clear(kacs_dictionary *dictionary);
void kacs_dictionary_free(kacs_dictionary *dictionary);

/* Parses a text, and adds the words that are new. False, with nothing added and nothing to free, if
 * there would then be more than `most_words`; or if the context has stopped. */
bool kacs_dictionary_add(kacs_dictionary *dictionary, kacs_parse *parse, size_t most_words,
                         const kacs_workers *workers);

void kacs_parse_free(kacs_parse *parse);

/* The numbers of a run's words. */
static inline kacs_span kacs_run_numbers(const kacs_run *run)
{
    return (kacs_span){run->number, (int64_t)run->number + (run[1].start - run->start)};
}

/* Replaces each segment of the parse's text by its reverse complement, where the dictionary has
 * more of that one's words. False if the context has stopped. */
bool kacs_orient(kacs_parse *parse, const kacs_dictionary *dictionary, const kacs_workers *workers);

/* ---- Passages ---- */

/* The different passages. It starts as zeros, and the texts of its genomes must outlast it. */
typedef struct kacs_catalog {
    struct kacs_catalog_entry *entries; /* by id */
    uint64_t *hashes;
    size_t count;
    size_t entry_room;
    size_t hash_room;
    kacs_word_table table; /* of the hashes */
} kacs_catalog;

enum {
    KACS_PASSAGE_BYTES = 56 /* at most, for each different one */
};

void kacs_catalog_free(kacs_catalog *catalog);

/* Sets the passages of a parse that has its runs. False if the context has stopped. */
bool kacs_catalog_add(kacs_catalog *catalog, kacs_parse *parse, const kacs_workers *workers);

#endif
