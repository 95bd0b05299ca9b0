#include "compare/snps/stored.h"

#include "core/memory.h"

/* A database has only what the default parameters give. */
static kacs_database *database_of(const kacs_snp_run *run)
{
    return run->params.mask || run->params.no_filter || !run->settings.both_strands
               ? NULL
               : run->snps->reference.stored.database;
}

/* The starts and ends of ranges are one ascending list. */
static void put_ranges(kacs_blob *blob, const kacs_ranges *ranges)
{
    kacs_blob_put_number(blob, ranges->count);
    kacs_blob_put_ascending(blob, (const uint32_t *)ranges->items, 2 * ranges->count);
}

/* Here and below, false if memory ran out. */
static bool take_ranges(kacs_blob *blob, kacs_ranges *ranges, int64_t bound)
{
    ranges->room = ranges->count = kacs_blob_take_count(blob);
    ranges->items = malloc(ranges->count * sizeof *ranges->items + 1);
    if (ranges->items)
        kacs_blob_take_ascending(blob, (uint32_t *)ranges->items, 2 * ranges->count,
                                 (uint32_t)bound);
    return ranges->items != NULL;
}

static bool take_projection(kacs_blob *blob, kacs_projection *p, int64_t bound)
{
    p->trimmed = (int64_t)kacs_blob_take_number(blob, (uint64_t)bound);
    p->conflicting = (int64_t)kacs_blob_take_number(blob, (uint64_t)bound);
    p->aligned = (int64_t)kacs_blob_take_number(blob, KACS_MAX_LETTERS);
    p->variants.room = p->variants.count = kacs_blob_take_count(blob);
    p->variants.items = malloc(p->variants.count * sizeof *p->variants.items + 1);
    if (!p->variants.items)
        return false;
    kacs_blob_take_ascending(blob, p->variants.items, p->variants.count, (uint32_t)(4 * bound - 1));
    return take_ranges(blob, &p->gaps, bound) && take_ranges(blob, &p->absences, bound) &&
           take_ranges(blob, &p->duplicates, bound) && take_ranges(blob, &p->unread, bound);
}

static bool take_repeats(kacs_blob *blob, kacs_bit_set *repeats, int64_t bound)
{
    kacs_ranges ranges = {0};
    const bool ok = take_ranges(blob, &ranges, bound) && kacs_bit_set_create(repeats, bound);
    for (size_t r = 0; ok && !blob->failed && r < ranges.count; r++)
        kacs_set_bits(repeats->words, ranges.items[r].start, ranges.items[r].end);
    free(ranges.items);
    return ok;
}

/* Frees a blob that was read, if `has_memory` for that. */
static bool finish(const kacs_snp_run *run, kacs_blob *blob, bool has_memory)
{
    const bool ok =
        kacs_context_require(run->context, has_memory) &&
        (kacs_blob_is_used_up(blob) || kacs_database_refuse_damage(database_of(run), run->context));
    free(blob->bytes);
    return ok && kacs_context_running(run->context);
}

bool kacs_repeats_fetch(const kacs_snp_run *run, kacs_bit_set *repeats)
{
    const kacs_blob_key key = {KACS_BLOB_REPEATS, .genome = run->snps->reference.stored.id};
    kacs_blob blob = {0};
    const bool is_there = database_of(run) &&
                          kacs_database_fetch(database_of(run), key, &blob, run->context) &&
                          blob.bytes;
    return finish(run, &blob, !is_there || take_repeats(&blob, repeats, run->snps->core.bound));
}

bool kacs_projection_fetch(const kacs_snp_run *run, size_t genome, kacs_projection *projection)
{
    const kacs_stored *own = &run->snps->genomes->items[genome].stored;
    const kacs_blob_key key = {KACS_BLOB_PROJECTION, own->id, run->snps->reference.stored.id};
    kacs_blob blob = {0};
    const bool is_there = own->database && own->database == database_of(run) &&
                          kacs_database_fetch(own->database, key, &blob, run->context) &&
                          blob.bytes;
    return finish(run, &blob,
                  !is_there || take_projection(&blob, projection, run->snps->core.bound));
}

bool kacs_repeats_store(const kacs_bit_set *repeats, kacs_database *database, int64_t reference,
                        kacs_context *context)
{
    kacs_ranges ranges = {0};
    bool ok = true;
    for (size_t w = 0; ok && w < repeats->word_count; w++)
        ok = kacs_ranges_add_bits(&ranges, 64 * (int64_t)w, repeats->words[w]);
    kacs_blob blob = {.failed = !ok};
    put_ranges(&blob, &ranges);
    free(ranges.items);
    return kacs_database_store(database, (kacs_blob_key){KACS_BLOB_REPEATS, .genome = reference},
                               &blob, context);
}

bool kacs_projection_store(const kacs_projection *projection, kacs_database *database,
                           int64_t genome, int64_t reference, kacs_context *context)
{
    const kacs_projection *p = projection;
    kacs_blob blob = {0};
    kacs_blob_put_number(&blob, (uint64_t)p->trimmed);
    kacs_blob_put_number(&blob, (uint64_t)p->conflicting);
    kacs_blob_put_number(&blob, (uint64_t)p->aligned);
    kacs_blob_put_number(&blob, p->variants.count);
    kacs_blob_put_ascending(&blob, p->variants.items, p->variants.count);
    put_ranges(&blob, &p->gaps);
    put_ranges(&blob, &p->absences);
    put_ranges(&blob, &p->duplicates);
    put_ranges(&blob, &p->unread);
    return kacs_database_store(database, (kacs_blob_key){KACS_BLOB_PROJECTION, genome, reference},
                               &blob, context);
}
