/* A hash set of names, each with a number. The names stay the caller's. */
#ifndef KACS_CORE_NAME_SET_H
#define KACS_CORE_NAME_SET_H

#include <stdbool.h>
#include <stddef.h>

typedef struct kacs_name_slot {
    const char *name; /* NULL in an empty slot */
    size_t number;
} kacs_name_slot;

typedef struct kacs_name_set {
    kacs_name_slot *slots;
    size_t mask;
    bool ignore_case;
} kacs_name_set;

/* Makes room for up to `most` names. */
bool kacs_name_set_create(kacs_name_set *set, size_t most, bool ignore_case);
void kacs_name_set_free(kacs_name_set *set);

/* The slot that holds `name`, or the empty one that the caller may fill with it. */
kacs_name_slot *kacs_name_set_find(const kacs_name_set *set, const char *name);

#endif
