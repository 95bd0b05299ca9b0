#include "compare/engine/collection.h"

#include "input/files/on_demand.h"
#include "match/collection/join.h"

enum {
    /* For the open blocks of small lists, and for the ends of a few segments. */
    FIXED_BYTES = 2 << 20,

    /* A turned text takes a byte for four letters, and its runs and passages about as much. */
    LETTERS_FOR_BYTE = 2
};

/* The dictionary's table, and later the columns, take less than the lists of the join. */
static int64_t word_bytes(size_t ys)
{
    return (int64_t)sizeof(kacs_word) + kacs_join_word_bytes(ys);
}

int64_t kacs_collection_bytes_for(int64_t words, int64_t letters, size_t ys)
{
    return FIXED_BYTES + words * word_bytes(ys) + letters / LETTERS_FOR_BYTE;
}

int64_t kacs_collection_words_in(int64_t bytes, int64_t letters, size_t ys)
{
    return kacs_clamp((bytes - kacs_collection_bytes_for(0, letters, ys)) / word_bytes(ys), 0,
                      KACS_COLLECTION_MOST_WORDS);
}

bool kacs_collection_start(kacs_collection *collection, int64_t expected_words)
{
    const kacs_genomes *genomes = collection->tile->evidence->genomes;
    const int64_t capacity = kacs_collection_words_in(collection->memory, 0, collection->most_ys);
    collection->genomes = kacs_allocate_zeroed(genomes->count, sizeof *collection->genomes);
    return kacs_context_require(
        collection->workers->context,
        collection->genomes && kacs_dictionary_init(&collection->dictionary, (size_t)capacity,
                                                    (size_t)kacs_min(expected_words, capacity)));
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
    kacs_passages_free(&collection->passages);
    collection->genome_bytes = 0;
}

void kacs_collection_free(kacs_collection *collection)
{
    kacs_collection_clear(collection);
    kacs_dictionary_free(&collection->dictionary);
    free(collection->genomes);
}

static bool is_x(const kacs_collection *collection, int64_t genome)
{
    return genome >= collection->tile->xs.start && genome < collection->tile->xs.end;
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
                                                 source->text.length, collection->most_ys);
    const kacs_text *loaded = collection->tile->members[genome].text;
    bool ok = loaded || kacs_member_load(&g->own, source, false, workers->context);
    g->parse.text = loaded ? loaded : g->own.text;
    ok = ok && kacs_dictionary_wake(&collection->dictionary, workers) &&
         (!collection->may_turn || kacs_orient(&g->parse, &collection->dictionary, workers)) &&
         kacs_dictionary_add(&collection->dictionary, &g->parse, (size_t)most_words, workers);
    if (!ok) {
        take_out(g);
        return NULL;
    }
    if (is_x(collection, genome))
        kacs_passages_free(&collection->passages);
    collection->genome_bytes +=
        (int64_t)(g->parse.run_count * sizeof *g->parse.runs) + kacs_passages_bytes(&g->parse) +
        (loaded ? 0 : kacs_member_bytes(source, false)) +
        (g->parse.turned.blocks ? kacs_genome_letter_bytes(source) + kacs_genome_other_bytes(source)
                                : 0);
    return &g->parse;
}

bool kacs_collection_close(kacs_collection *collection)
{
    kacs_dictionary_rest(&collection->dictionary);
    if (collection->passages.xs)
        return true;
    const kacs_span xs = collection->tile->xs;
    kacs_parse **parses = kacs_allocate((size_t)(xs.end - xs.start), sizeof(kacs_parse *));
    if (!kacs_context_require(collection->workers->context, parses != NULL))
        return false;
    size_t count = 0;
    for (int64_t x = xs.start; x < xs.end; x++)
        if (collection->genomes[x].parse.text)
            parses[count++] = &collection->genomes[x].parse;
    const bool ok = kacs_passages_list(&collection->passages, parses, count,
                                       collection->dictionary.count, collection->workers);
    free(parses);
    return ok;
}

int64_t kacs_collection_bytes(const kacs_collection *collection)
{
    return collection->genome_bytes + (int64_t)(collection->dictionary.count * sizeof(kacs_word));
}
