#include "input/files/name_lookup.h"

#include "core/memory.h"
#include "input/files/suffixes.h"

#include <string.h>

static bool add_name(kacs_name_map *map, const char *name, size_t taxon)
{
    size_t *number = kacs_name_map_add(map, name, taxon);
    if (number && *number != taxon)
        *number = KACS_NO_TAXON;
    return number != NULL;
}

/* A whole number less the zeros before it. Any other name stays as it is. */
static const char *without_zeros(const char *name)
{
    const bool is_number = !name[strspn(name, "0123456789")];
    while (is_number && name[0] == '0' && name[1])
        name++;
    return name;
}

bool kacs_name_lookup_create(kacs_name_lookup *lookup, const char *const *names, size_t count,
                             size_t longest)
{
    *lookup = (kacs_name_lookup){.spellings = {kacs_allocate_zeroed(count, sizeof(char *)), count},
                                 .scratch = malloc(longest + 2)};
    if (!lookup->spellings.items || !lookup->scratch)
        return false;
    for (size_t x = 0; x < count; x++) {
        char *spelling = lookup->spellings.items[x] = malloc(strlen(names[x]) + 2);
        if (!spelling)
            return false;
        kacs_name_for_newick(names[x], spelling);
        if (!add_name(&lookup->own, names[x], x) || !add_name(&lookup->written, spelling, x) ||
            !add_name(&lookup->unpadded, without_zeros(names[x]), x))
            return false;
    }
    return true;
}

void kacs_name_lookup_free(kacs_name_lookup *lookup)
{
    kacs_name_map_free(&lookup->own);
    kacs_name_map_free(&lookup->written);
    kacs_name_map_free(&lookup->unpadded);
    kacs_names_free(&lookup->spellings);
    free(lookup->scratch);
}

size_t kacs_name_lookup_exact(const kacs_name_lookup *lookup, const char *cell)
{
    const size_t taxon = kacs_name_map_get(&lookup->own, cell);
    return taxon != KACS_NO_TAXON ? taxon
                                  : kacs_name_map_get(&lookup->own, kacs_without_guard(cell));
}

static size_t find_written(const kacs_name_lookup *lookup, const char *name)
{
    kacs_name_for_newick(name, lookup->scratch);
    return kacs_name_map_get(&lookup->written, lookup->scratch);
}

static size_t find_by_file(const kacs_name_lookup *lookup, const char *path)
{
    const char *base = kacs_base_name(path);
    const kacs_file_name file = kacs_file_name_of(base, strlen(base));
    if (file.kind == KACS_FILE_OTHER)
        return KACS_NO_TAXON;
    memcpy(lookup->scratch, base, file.stem);
    lookup->scratch[file.stem] = '\0';
    return kacs_name_map_get(&lookup->own, lookup->scratch);
}

size_t kacs_name_lookup_loose(const kacs_name_lookup *lookup, const char *cell)
{
    size_t taxon = kacs_name_lookup_exact(lookup, cell);
    if (taxon == KACS_NO_TAXON)
        taxon = find_by_file(lookup, cell);
    if (taxon == KACS_NO_TAXON && *cell)
        taxon = find_written(lookup, cell);
    return taxon == KACS_NO_TAXON ? kacs_name_map_get(&lookup->unpadded, cell) : taxon;
}
