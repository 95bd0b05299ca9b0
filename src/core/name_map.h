/* A hash table from names to numbers: htslib's khash, with its allocations checked. */
#ifndef KACS_CORE_NAME_MAP_H
#define KACS_CORE_NAME_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define KACS_NO_NUMBER SIZE_MAX

/* It starts as zeros. The names stay the caller's, and must outlive it. */
typedef struct kacs_name_map {
    struct kh_names_s *table;
} kacs_name_map;

/* The number of a name, or KACS_NO_NUMBER. */
size_t kacs_name_map_get(const kacs_name_map *map, const char *name);

/* The place of a name's number, until the next call that adds a name. A new name gets `number`.
 * NULL if memory ran out. */
size_t *kacs_name_map_add(kacs_name_map *map, const char *name, size_t number);

void kacs_name_map_free(kacs_name_map *map);

#endif
