#include "sketch/hash_counts.h"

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
