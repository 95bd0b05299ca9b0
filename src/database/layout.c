#include "database/layout.h"

#include "core/bytes.h"
#include "core/memory.h"

/* The bits of the number that says what a genome's reads were like. */
enum {
    FROM_READS = 1,
    HAS_VALLEY = 2,
    IS_NOISY = 4,
    KEEPS_ERRORS = 8
};

static void put_float(kacs_blob *blob, float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    kacs_blob_put_number(blob, bits);
}

static uint32_t take_uint32(kacs_blob *blob)
{
    return (uint32_t)kacs_blob_take_number(blob, UINT32_MAX);
}

static float take_float(kacs_blob *blob)
{
    const uint32_t bits = take_uint32(blob);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void put_reads(kacs_blob *blob, const kacs_genome *genome)
{
    const kacs_read_qc *r = &genome->reads;
    kacs_blob_put_number(
        blob, (genome->from_reads ? FROM_READS : 0U) | (r->has_valley ? HAS_VALLEY : 0U) |
                  (r->is_noisy ? IS_NOISY : 0U) | (r->keeps_errors ? KEEPS_ERRORS : 0U));
    put_float(blob, r->depth);
    put_float(blob, r->base_depth);
    put_float(blob, r->error_rate);
    put_float(blob, r->stray_share);
    kacs_blob_put_number(blob, r->mixed_sites);
    kacs_blob_put_number(blob, r->given_count);
}

static void take_reads(kacs_blob *blob, kacs_genome *genome)
{
    kacs_read_qc *r = &genome->reads;
    const uint32_t flags = take_uint32(blob);
    genome->from_reads = flags & FROM_READS;
    r->has_valley = flags & HAS_VALLEY;
    r->is_noisy = flags & IS_NOISY;
    r->keeps_errors = flags & KEEPS_ERRORS;
    r->depth = take_float(blob);
    r->base_depth = take_float(blob);
    r->error_rate = take_float(blob);
    r->stray_share = take_float(blob);
    r->mixed_sites = take_uint32(blob);
    r->given_count = take_uint32(blob);
}

static void put_records(kacs_blob *blob, const kacs_genome *genome)
{
    kacs_blob_put_number(blob, genome->record_count);
    for (size_t r = 0; r < genome->record_count; r++) {
        const char *name = kacs_genome_record_name(genome, r);
        const size_t size = strlen(name);
        kacs_blob_put_number(blob, genome->records[r].length);
        kacs_blob_put_number(blob, size);
        uint8_t *bytes = kacs_blob_put_bytes(blob, size);
        for (size_t n = 0; bytes && n < size; n++)
            bytes[n] = (uint8_t)name[n];
    }
}

/* The names with their terminators take less room than the blob does. */
static bool take_records(kacs_blob *blob, kacs_genome *genome)
{
    genome->record_count = kacs_blob_take_count(blob);
    genome->records = kacs_allocate_zeroed(genome->record_count, sizeof *genome->records);
    genome->record_names = kacs_allocate_zeroed(blob->size + 1, 1);
    if (!genome->records || !genome->record_names)
        return false;
    for (size_t r = 0, used = 0; r < genome->record_count && !blob->failed; r++) {
        genome->records[r] =
            (kacs_record){used, (uint32_t)kacs_blob_take_number(blob, KACS_MAX_LETTERS)};
        const size_t size = kacs_blob_take_count(blob);
        const uint8_t *name = kacs_blob_take_bytes(blob, size);
        if (name)
            memcpy(genome->record_names + used, name, size);
        used += size + 1;
    }
    blob->failed |= genome->record_count == 0;
    return true;
}

static void put_segments(kacs_blob *blob, const kacs_genome *genome)
{
    kacs_blob_put_number(blob, genome->text.segments);
    for (size_t s = 0; s < genome->text.segments; s++) {
        kacs_blob_put_number(blob, genome->origins[s].record);
        kacs_blob_put_number(blob, genome->origins[s].position);
        kacs_blob_put_number(blob, genome->text.bounds[s + 1] - genome->text.bounds[s]);
    }
}

/* Each lies within its record, and after the one before it. */
static bool take_segments(kacs_blob *blob, kacs_genome *genome)
{
    kacs_text *text = &genome->text;
    text->segments = kacs_blob_take_count(blob);
    text->bounds = kacs_allocate_zeroed(text->segments + 1, sizeof *text->bounds);
    genome->origins = kacs_allocate_zeroed(text->segments, sizeof *genome->origins);
    if (!text->bounds || !genome->origins)
        return false;
    kacs_locus end = {0, 0};
    for (size_t s = 0; s < text->segments && !blob->failed; s++) {
        const uint32_t record = (uint32_t)kacs_blob_take_number(blob, genome->record_count - 1);
        const uint32_t room = genome->records[record].length;
        const uint32_t position = (uint32_t)kacs_blob_take_number(blob, room);
        const uint64_t length = kacs_blob_take_number(
            blob, (uint64_t)kacs_min(room - position, KACS_MAX_LETTERS - text->length));
        blob->failed |=
            length == 0 || record < end.record || (record == end.record && position < end.position);
        end = (kacs_locus){record, position + (uint32_t)length};
        genome->origins[s] = (kacs_locus){record, position};
        genome->substrings += length * (length + 1) / 2;
        text->length += (int64_t)length;
        text->bounds[s + 1] = (uint32_t)text->length;
    }
    blob->failed |= text->segments == 0;
    return true;
}

void kacs_layout_encode(const kacs_genome *genome, kacs_blob *blob)
{
    kacs_blob_put_number(blob, genome->ambiguous);
    kacs_blob_put_number(blob, genome->strong);
    put_reads(blob, genome);
    put_records(blob, genome);
    put_segments(blob, genome);
}

bool kacs_layout_decode(kacs_genome *genome, kacs_blob *blob)
{
    genome->text.planes =
        genome->alphabet == KACS_ALPHABET_DNA ? KACS_DNA_PLANES : KACS_PROTEIN_PLANES;
    genome->ambiguous = kacs_blob_take_number(blob, KACS_MAX_LETTERS);
    genome->strong = kacs_blob_take_number(blob, KACS_MAX_LETTERS);
    take_reads(blob, genome);
    return take_records(blob, genome) && take_segments(blob, genome);
}

static size_t word_count(const kacs_text *text)
{
    return (size_t)(kacs_divide_up(text->length, 64) * text->planes);
}

void kacs_letters_encode(const kacs_text *letters, kacs_blob *blob)
{
    const uint64_t *words = kacs_text_block(letters, 0);
    const size_t count = word_count(letters);
    uint8_t *bytes = kacs_blob_put_bytes(blob, count * sizeof *words);
    for (size_t w = 0; bytes && w < count; w++)
        kacs_store_bytes(bytes + w * sizeof *words, words[w]);
}

/* Five planes have codes beyond the twenty of amino acids: those with bit 4, and bit 2 or 3. */
static bool has_only_letters(const kacs_text *text)
{
    uint64_t strays = 0;
    for (int64_t at = 0; text->planes == KACS_PROTEIN_PLANES && at < text->length; at += 64) {
        const uint64_t *block = kacs_text_block(text, at);
        strays |= block[4] & (block[3] | block[2]);
    }
    return !strays;
}

bool kacs_letters_decode(kacs_text *letters, const kacs_genome *genome, kacs_blob *blob)
{
    const kacs_text *own = &genome->text;
    const size_t count = word_count(own);
    const uint8_t *bytes = kacs_blob_take_bytes(blob, count * sizeof(uint64_t));
    if (!bytes)
        return true;
    if (!kacs_text_create(letters, own->planes, own->length, own->segments))
        return false;
    memcpy(letters->bounds, own->bounds, (own->segments + 1) * sizeof *own->bounds);
    uint64_t *words = kacs_text_block(letters, 0);
    for (size_t w = 0; w < count; w++)
        words[w] = kacs_load_bytes(bytes + w * sizeof *words);
    blob->failed |= !has_only_letters(letters);
    return kacs_text_guide(letters);
}
