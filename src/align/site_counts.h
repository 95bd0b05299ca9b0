/* The sites that x shares with y, and the differences among them. */
#ifndef KACS_ALIGN_SITE_COUNTS_H
#define KACS_ALIGN_SITE_COUNTS_H

#include "align/chains.h"
#include "align/windows.h"
#include "match/result.h"

/* One direction of a pair. */
typedef struct kacs_site_tally {
    kacs_site_count count;
    uint32_t repeated; /* aligned letters of x whose letters of y a better chain had taken */
    uint32_t recent;   /* sites of chains with under a tenth of the share of differences of all */
} kacs_site_tally;

/* One thread's workspace for one index. */
typedef struct kacs_site_counter {
    _Alignas(KACS_CACHE_LINE) kacs_homology homology; /* apart from its neighbours' cache lines */
    uint64_t *claimed; /* a bit for each letter of the indexed text */
    kacs_stripe *stripes;
    size_t stripe_room;
    kacs_striped_chain *chains;
    size_t chain_room;
} kacs_site_counter;

/* False if memory ran out; the counter can then still be freed. */
bool kacs_site_counter_init(kacs_site_counter *counter, const kacs_seed_index *index,
                            const kacs_kernel *kernel, kacs_context *context);
void kacs_site_counter_free(kacs_site_counter *counter);

/* Unless `classes` is NULL, also adds each site and difference to the class of its bin of x. False
 * if memory ran out. */
bool kacs_sites_count(kacs_site_counter *counter, const kacs_text *x, const uint8_t *bins,
                      kacs_classes *classes, kacs_site_tally *tally);

#endif
