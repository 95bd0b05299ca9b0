#include "sketch/hash_counts.h"

#include "core/memory.h"

#include <htslib/khash.h>

/* The macro's code is not written for these warnings. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"

KHASH_MAP_INIT_INT(counts, uint32_t) /* NOLINT */
#pragma GCC diagnostic pop

int64_t kacs_hash_counts_add(kacs_hash_counts *counts, const kacs_sketch *sketch)
{
    if (!counts->table && (counts->table = kh_init(counts)) == NULL)
        return -1;
    int64_t added = 0;
    for (size_t n = 0; n < sketch->count; n++) {
        int is_new = 0;
        const khint_t slot = kh_put(counts, counts->table, sketch->hashes[n], &is_new);
        if (is_new < 0)
            return -1;
        kh_value(counts->table, slot) = is_new ? 1 : kh_value(counts->table, slot) + 1;
        added += is_new > 0;
    }
    return added;
}

int64_t kacs_hash_counts_sum(const kacs_hash_counts *counts, const kacs_sketch *sketch)
{
    int64_t sum = 0;
    for (size_t n = 0; n < sketch->count; n++) {
        const khint_t slot = kh_get(counts, counts->table, sketch->hashes[n]);
        sum += slot == kh_end(counts->table) ? 0 : kh_value(counts->table, slot);
    }
    return sum;
}

void kacs_hash_counts_free(kacs_hash_counts *counts)
{
    kh_destroy(counts, counts->table);
}

enum {
    SAMPLED_RECORDS = 256, /* spread over the file */

    /* A record is related if the others have one of its k-mers in so many, as a genome does that
     * differs by 11%. The repeats of a draft make fewer. */
    RELATED_PARTS = 10
};

bool kacs_records_are_related(const kacs_genomes *records, bool *are_related)
{
    const size_t count = (size_t)kacs_min((int64_t)records->count, SAMPLED_RECORDS);
    int64_t longest = 0;
    for (size_t r = 0; r < records->count; r++)
        longest = kacs_max(longest, records->items[r].text.length);
    kacs_sketch *sketches = kacs_allocate_zeroed(count, sizeof *sketches);
    kacs_hash_counts counts = {0};
    bool ok = sketches != NULL;
    for (size_t n = 0; ok && n < count; n++)
        ok = kacs_sketch_text(&sketches[n], &records->items[n * records->count / count].text,
                              kacs_sketch_scale(longest), true) &&
             kacs_hash_counts_add(&counts, &sketches[n]) >= 0;
    int64_t lead = 0; /* of the related records over the others, in hashes */
    for (size_t n = 0; ok && n < count; n++) {
        const int64_t own = (int64_t)sketches[n].count;
        int64_t shared = 0;
        for (size_t h = 0; h < sketches[n].count; h++)
            shared +=
                kh_value(counts.table, kh_get(counts, counts.table, sketches[n].hashes[h])) > 1;
        lead += RELATED_PARTS * shared >= own ? own : -own;
    }
    *are_related = lead > 0;
    kacs_hash_counts_free(&counts);
    kacs_sketches_free(sketches, count);
    return ok;
}
