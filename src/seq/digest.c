#include "seq/digest.h"

#include <endian.h>
#include <htslib/hts.h>

typedef struct hasher {
    hts_md5_context *md5;
    size_t count;
    uint64_t words[512];
} hasher;

static void drain(hasher *h)
{
    hts_md5_update(h->md5, h->words, h->count * sizeof *h->words);
    h->count = 0;
}

static void hash_word(hasher *h, uint64_t word)
{
    h->words[h->count++] = htole64(word);
    if (h->count == sizeof h->words / sizeof *h->words)
        drain(h);
}

/* Stores depend on exactly these bytes; see docs/store-format.md. */
bool kacs_genome_digest(kacs_genome *genome)
{
    const kacs_text *text = &genome->text;
    hasher h;
    h.count = 0;
    h.md5 = hts_md5_init();
    if (!h.md5)
        return false;
    hash_word(&h, (uint64_t)text->planes);
    hash_word(&h, text->segments);
    for (size_t s = 1; s <= text->segments; s++)
        hash_word(&h, text->bounds[s]);
    for (int64_t position = 0; position < text->length; position += 64)
        for (int p = 0; p < text->planes; p++)
            hash_word(&h, kacs_text_block(text, position)[p]);
    drain(&h);
    hts_md5_final(genome->digest.bytes, h.md5);
    hts_md5_destroy(h.md5);
    return true;
}
