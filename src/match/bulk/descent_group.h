/* The lower levels of the descent, for one group: a set small enough for the cache. */
#ifndef KACS_MATCH_BULK_DESCENT_GROUP_H
#define KACS_MATCH_BULK_DESCENT_GROUP_H

#include "match/bulk/kmers.h"
#include "match/bulk/rounds.h"

enum {
    KACS_GROUP_SHIFTS = 2 * KACS_PANEL_MAX_EDIT + 1
};

/* Queries and targets that agree in the first block that the round keeps. */
typedef struct kacs_group {
    const kacs_kernel *kernel;
    const kacs_block_plan *plan;
    const kacs_round *round;
    kacs_progress *progress; /* when it says to stop, the lengths mean nothing */
    int64_t band;
    kacs_kmers targets;
    kacs_kmers queries;
    size_t shift_ends[KACS_GROUP_SHIFTS]; /* the queries come by that block's shift, lowest first */
    uint8_t *lengths;                     /* out, for each query */
    uint32_t *places;                     /* out, if the targets have places */
} kacs_group;

/* One thread's scratch space. It starts as zeros, and grows to fit. */
typedef struct kacs_group_space {
    kacs_buffer targets;
    kacs_buffer queries;
    kacs_buffer numbers;
} kacs_group_space;

/* False if memory ran out. */
bool kacs_group_compare(const kacs_group *group, kacs_group_space *space);
void kacs_group_space_free(kacs_group_space *space);

#endif
