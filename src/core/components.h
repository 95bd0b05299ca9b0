/* Connected components, by union and find. `parents` has an entry for each item, and the items of
 * one component lead to one root. */
#ifndef KACS_CORE_COMPONENTS_H
#define KACS_CORE_COMPONENTS_H

#include <stddef.h>
#include <stdint.h>

/* Makes each item a component by itself. */
static inline void kacs_components_init(uint32_t *parents, size_t count)
{
    for (size_t item = 0; item < count; item++)
        parents[item] = (uint32_t)item;
}

/* Halves the path as it goes. */
static inline uint32_t kacs_component_of(uint32_t *parents, size_t item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return (uint32_t)item;
}

/* The root of the second becomes that of both. */
static inline void kacs_components_join(uint32_t *parents, size_t first, size_t second)
{
    const uint32_t root = kacs_component_of(parents, second);
    parents[kacs_component_of(parents, first)] = root;
}

/* Makes each item's parent its root, and counts the items under each root in `sizes`, which starts
 * as zeros. */
static inline void kacs_components_measure(uint32_t *parents, size_t count, uint32_t *sizes)
{
    for (size_t item = 0; item < count; item++) {
        parents[item] = kacs_component_of(parents, item);
        sizes[parents[item]]++;
    }
}

#endif
