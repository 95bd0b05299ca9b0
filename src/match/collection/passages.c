/* A passage begins with a segment, or at a word whose number is round. So genomes are cut in the
 * same places wherever they agree.
 *
 * Invariant: two passages have one id only if their letters were compared and are equal, and both
 * or neither end a segment. Cost: a pass over the runs, and two over the letters at 64 a step. */
#include "match/collection/dictionary.h"

#include "core/memory.h"

enum {
    ROUND_NUMBER = 1024, /* longer passages are less often equal, and each costs a cache miss */
    LEAST_LETTERS = 128  /* a tandem repeat may have a round number in every period */
};

typedef struct kacs_catalog_entry {
    const kacs_text *text;
    uint32_t start;
    uint32_t length : 31;
    uint32_t closes : 1; /* its segment */
} entry;

void kacs_catalog_free(kacs_catalog *catalog)
{
    free(catalog->entries);
    free(catalog->hashes);
    kacs_word_table_free(&catalog->table);
    *catalog = (kacs_catalog){0};
}

static uint64_t hash_of(const entry *e)
{
    uint64_t hash = 2 * (uint64_t)e->length + e->closes;
    for (int64_t done = 0; done < e->length; done += 64)
        for (int p = 0; p < KACS_DNA_PLANES; p++)
            hash = kacs_word_hash(hash + (kacs_text_plane(e->text, p, e->start + done) &
                                          kacs_low_bits(e->length - done)));
    return hash;
}

static bool are_equal(const entry *a, const entry *b)
{
    return a->length == b->length && a->closes == b->closes &&
           kacs_text_lce(a->text, a->start, b->text, b->start, a->length) == a->length;
}

/* KACS_NO_WORD if there is no room for a new one. */
static uint32_t id_of(kacs_catalog *catalog, entry e)
{
    const uint64_t hash = hash_of(&e);
    const uint32_t id = kacs_word_table_find(&catalog->table, catalog->hashes, hash);
    if (id != KACS_NO_WORD && are_equal(&catalog->entries[id], &e))
        return id;
    if (catalog->count == KACS_NO_WORD ||
        !KACS_RESERVE(catalog->entries, catalog->entry_room, catalog->count + 1) ||
        !KACS_RESERVE(catalog->hashes, catalog->hash_room, catalog->count + 1))
        return KACS_NO_WORD;
    catalog->entries[catalog->count] = e;
    catalog->hashes[catalog->count] = hash;
    return (uint32_t)catalog->count++;
}

/* The first position from `from` on whose word has a round number; else `end`. It moves *run on. */
static int64_t next_cut(const kacs_run **run, int64_t from, int64_t end)
{
    for (; from < end; from = (*run)[1].start) {
        while ((*run)[1].start <= from)
            ++*run;
        const int64_t number = (*run)->number + from - (*run)->start;
        const int64_t cut = from + (-number & (ROUND_NUMBER - 1));
        if (cut < (*run)[1].start)
            return kacs_min(cut, end);
    }
    return end;
}

static bool cut_passages(kacs_catalog *catalog, kacs_parse *parse)
{
    const kacs_text *text = parse->text;
    const kacs_run *run = parse->runs;
    size_t room = 0;
    for (int64_t start = 0, end = 0; start < text->length; start = end) {
        const int64_t segment_end = kacs_text_segment_at(text, start).end;
        end = next_cut(&run, start + LEAST_LETTERS, segment_end);
        const uint32_t id =
            id_of(catalog, (entry){text, (uint32_t)start, (uint32_t)(end - start) & INT32_MAX,
                                   end == segment_end});
        if (id == KACS_NO_WORD || !KACS_RESERVE(parse->passages, room, parse->passage_count + 1))
            return false;
        parse->passages[parse->passage_count++] = (kacs_passage){(uint32_t)end, id};
    }
    return true;
}

bool kacs_catalog_add(kacs_catalog *catalog, kacs_parse *parse, const kacs_workers *workers)
{
    const size_t held = catalog->count;
    return kacs_context_require(workers->context, cut_passages(catalog, parse)) &&
           kacs_word_table_extend(&catalog->table, catalog->hashes, held, catalog->count, workers);
}
