#include "compare/engine/collection.h"

#include "input/files/on_demand.h"
#include "match/collection/dictionary.h"
#include "match/collection/join.h"

enum {
    DICTIONARY_WORD_BYTES = 24, /* the word, and up to four slots of the table */
    WORD_BYTES =
        DICTIONARY_WORD_BYTES + KACS_JOIN_WORD_BYTES + sizeof(uint32_t), /* with a column */
    FIXED_BYTES = 1 << 20, /* for the bounds of groups, and for the ends of a few segments */
    LETTERS_FOR_BYTE =
        2 /* a turned text takes a byte for four letters, and its runs about as much */
};

int64_t kacs_collection_bytes_for(int64_t words, int64_t letters)
{
    return FIXED_BYTES + words * WORD_BYTES + letters / LETTERS_FOR_BYTE;
}

int64_t kacs_collection_words_in(int64_t bytes, int64_t letters)
{
    return kacs_clamp((bytes - kacs_collection_bytes_for(0, letters)) / WORD_BYTES, 0,
                      KACS_COLLECTION_MOST_WORDS);
}

bool kacs_collection_start(kacs_collection *collection)
{
    const kacs_genomes *genomes = collection->tile->evidence->genomes;
    const int64_t capacity = kacs_collection_words_in(collection->memory, 0);
    collection->genomes = kacs_allocate_zeroed(genomes->count, sizeof *collection->genomes);
    return kacs_context_require(
        collection->workers->context,
        collection->genomes && kacs_dictionary_init(&collection->dictionary, (size_t)capacity));
}

static void take_out(kacs_collected *genome)
{
    kacs_parse_free(&genome->parse);
    kacs_member_unload(&genome->own);
}

void kacs_collection_clear(kacs_collection *collection)
{
    for (size_t g = 0; collection->genomes && g < collection->tile->evidence->genomes->count; g++)
        take_out(&collection->genomes[g]);
    kacs_dictionary_clear(&collection->dictionary);
    kacs_catalog_free(&collection->catalog);
    collection->genome_bytes = 0;
}

void kacs_collection_free(kacs_collection *collection)
{
    kacs_collection_clear(collection);
    kacs_dictionary_free(&collection->dictionary);
    free(collection->genomes);
}

const kacs_parse *kacs_collection_admit(kacs_collection *collection, int64_t genome, double share)
{
    kacs_collected *g = &collection->genomes[genome];
    if (g->parse.text)
        return &g->parse;
    const kacs_workers *workers = collection->workers;
    const kacs_genome *source = &collection->tile->evidence->genomes->items[genome];
    const double most_words =
        share * (double)kacs_collection_words_in(collection->memory - collection->genome_bytes,
                                                 source->text.length);
    const kacs_text *loaded = collection->tile->members[genome].text;
    const size_t passages = collection->catalog.count;
    bool ok = loaded || kacs_member_load(&g->own, source, false, workers->context);
    g->parse.text = loaded ? loaded : g->own.text;
    ok = ok &&
         (!collection->may_turn || kacs_orient(&g->parse, &collection->dictionary, workers)) &&
         kacs_dictionary_add(&collection->dictionary, &g->parse, (size_t)most_words, workers) &&
         kacs_catalog_add(&collection->catalog, &g->parse, workers);
    if (!ok) {
        take_out(g);
        return NULL;
    }
    collection->genome_bytes +=
        (int64_t)(g->parse.run_count * sizeof *g->parse.runs) +
        (int64_t)(g->parse.passage_count * sizeof *g->parse.passages) +
        (int64_t)(collection->catalog.count - passages) * KACS_PASSAGE_BYTES +
        (loaded ? 0 : kacs_member_bytes(source, false)) +
        (g->parse.turned.blocks ? kacs_genome_letter_bytes(source) + kacs_genome_other_bytes(source)
                                : 0);
    return &g->parse;
}

int64_t kacs_collection_bytes(const kacs_collection *collection)
{
    return collection->genome_bytes + (int64_t)collection->dictionary.count * DICTIONARY_WORD_BYTES;
}
