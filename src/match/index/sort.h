/* Sorting words together with their places. */
#ifndef KACS_MATCH_INDEX_SORT_H
#define KACS_MATCH_INDEX_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct kacs_entries {
    uint64_t *words;
    uint32_t *places;
} kacs_entries;

/* Sorts stably `count` entries whose words differ only in their lowest `bits` bits. `spare` has
 * room for as many. */
void kacs_sort_entries(kacs_entries entries, kacs_entries spare, size_t count, int bits);

#endif
