#include "core/name_map.h"

#include <htslib/khash.h>

/* This expands to khash's own code, which is not written for these checks. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"
KHASH_MAP_INIT_STR(names, size_t) /* NOLINT */
#pragma GCC diagnostic pop

size_t kacs_name_map_get(const kacs_name_map *map, const char *name)
{
    if (!map->table)
        return KACS_NO_NUMBER;
    const khint_t bucket = kh_get(names, map->table, name);
    return bucket == kh_end(map->table) ? KACS_NO_NUMBER : kh_value(map->table, bucket);
}

size_t *kacs_name_map_add(kacs_name_map *map, const char *name, size_t number)
{
    if (!map->table && (map->table = kh_init(names)) == NULL)
        return NULL;
    int added = 0;
    const khint_t bucket = kh_put(names, map->table, name, &added);
    if (added < 0)
        return NULL;
    if (added)
        kh_value(map->table, bucket) = number;
    return &kh_value(map->table, bucket);
}

void kacs_name_map_free(kacs_name_map *map)
{
    kh_destroy(names, map->table);
    map->table = NULL;
}
