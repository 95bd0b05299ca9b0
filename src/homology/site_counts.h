/* Substitutions per site, from the differences within homologous stretches. */
#ifndef KACS_HOMOLOGY_SITE_COUNTS_H
#define KACS_HOMOLOGY_SITE_COUNTS_H

#include "search/search.h"

/* One direction of a pair. */
typedef struct kacs_subs_count {
    uint32_t differences;
    uint32_t sites;
} kacs_subs_count;

static inline kacs_subs_count kacs_subs_count_of(uint64_t sum)
{
    return (kacs_subs_count){(uint32_t)(sum >> 32), (uint32_t)sum};
}

/* As kacs_search, but each result's sum is a count, and its classes have differences and sites. */
void kacs_subs_search(const kacs_word_index *index, const kacs_settings *settings,
                      kacs_query *queries, size_t count, kacs_monitor *monitor);

/* The direction that the distance rests on. A wrong copy of a repeat can only add differences, so
 * it is the one with the smaller share of them. */
kacs_subs_count kacs_subs_choose(kacs_subs_count a, kacs_subs_count b);

/* Whether there is homology enough for a distance; `length` is that of the shorter genome. */
bool kacs_subs_measurable(kacs_subs_count count, int64_t length);

/* The Jukes-Cantor distance for a share of differing sites, up to KACS_SUBS_CEILING. */
double kacs_subs_distance(double share);

#endif
