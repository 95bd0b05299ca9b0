#include "core/name_set.h"

#include "core/bits.h"
#include "core/memory.h"

#include <string.h>
#include <strings.h>

bool kacs_name_set_create(kacs_name_set *set, size_t most, bool ignore_case)
{
    size_t size = (size_t)2 << kacs_bit_width(most);
    *set = (kacs_name_set){kacs_allocate_zeroed(size, sizeof *set->slots), size - 1, ignore_case};
    return set->slots != NULL;
}

void kacs_name_set_free(kacs_name_set *set)
{
    free(set->slots);
    set->slots = NULL;
}

kacs_name_slot *kacs_name_set_find(const kacs_name_set *set, const char *name)
{
    /* FNV-1a, blind to the bit that tells the cases apart if they are to be equal. */
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (const char *c = name; *c; c++)
        hash = (hash ^ ((uint8_t)*c | (set->ignore_case ? 0x20U : 0))) * UINT64_C(0x100000001b3);
    for (size_t at = hash ^ hash >> 32;; at++) {
        kacs_name_slot *slot = &set->slots[at & set->mask];
        if (!slot->name || (set->ignore_case ? strcasecmp : strcmp)(slot->name, name) == 0)
            return slot;
    }
}
