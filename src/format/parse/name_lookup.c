#include "format/parse/name_lookup.h"

#include "core/memory.h"
#include "io/suffixes.h"

#include <string.h>

static void add_name(const kacs_name_set *set, const char *name, size_t taxon)
{
    kacs_name_slot *slot = kacs_name_set_find(set, name);
    *slot = (kacs_name_slot){name, slot->name ? KACS_NO_TAXON : taxon};
}

bool kacs_name_lookup_create(kacs_name_lookup *lookup, const char *const *names, size_t count,
                             size_t longest)
{
    *lookup = (kacs_name_lookup){.spellings = {kacs_allocate_zeroed(count, sizeof(char *)), count},
                                 .scratch = malloc(longest + 2)};
    if (!lookup->spellings.items || !lookup->scratch ||
        !kacs_name_set_create(&lookup->own, count, false) ||
        !kacs_name_set_create(&lookup->written, count, false))
        return false;
    for (size_t x = 0; x < count; x++) {
        char *spelling = lookup->spellings.items[x] = malloc(strlen(names[x]) + 2);
        if (!spelling)
            return false;
        kacs_spell_for_newick(names[x], spelling);
        add_name(&lookup->own, names[x], x);
        add_name(&lookup->written, spelling, x);
    }
    return true;
}

void kacs_name_lookup_free(kacs_name_lookup *lookup)
{
    kacs_name_set_free(&lookup->own);
    kacs_name_set_free(&lookup->written);
    kacs_names_free(&lookup->spellings);
    free(lookup->scratch);
}

static size_t find(const kacs_name_set *set, const char *name)
{
    const kacs_name_slot *slot = kacs_name_set_find(set, name);
    return slot->name ? slot->number : KACS_NO_TAXON;
}

size_t kacs_name_lookup_exact(const kacs_name_lookup *lookup, const char *cell)
{
    const size_t taxon = find(&lookup->own, cell);
    return taxon != KACS_NO_TAXON ? taxon : find(&lookup->own, kacs_without_guard(cell));
}

static size_t find_written(const kacs_name_lookup *lookup, const char *name)
{
    kacs_spell_for_newick(name, lookup->scratch);
    return find(&lookup->written, lookup->scratch);
}

static size_t find_by_file(const kacs_name_lookup *lookup, const char *path)
{
    const char *base = kacs_base_name(path);
    const kacs_file_name file = kacs_file_name_of(base, strlen(base));
    if (file.kind == KACS_FILE_OTHER)
        return KACS_NO_TAXON;
    memcpy(lookup->scratch, base, file.stem);
    lookup->scratch[file.stem] = '\0';
    return find(&lookup->own, lookup->scratch);
}

size_t kacs_name_lookup_loose(const kacs_name_lookup *lookup, const char *cell)
{
    size_t taxon = kacs_name_lookup_exact(lookup, cell);
    if (taxon == KACS_NO_TAXON)
        taxon = find_by_file(lookup, cell);
    return taxon == KACS_NO_TAXON && *cell ? find_written(lookup, cell) : taxon;
}

size_t kacs_name_lookup_padded(const kacs_name_lookup *lookup, const char *cell)
{
    char padded[24];
    const size_t digits = strspn(cell, "0123456789");
    if (digits == 0 || cell[digits] || digits >= sizeof padded)
        return KACS_NO_TAXON;
    size_t start = sizeof padded - 1 - digits;
    memset(padded, '0', start);
    memcpy(padded + start, cell, digits + 1);
    size_t taxon = KACS_NO_TAXON;
    while (taxon == KACS_NO_TAXON && start > 0)
        taxon = find(&lookup->own, padded + --start);
    return taxon;
}
