/* The bulk search for many queries under Hamming distance. It sorts y's k-mers anew, and does not
 * query the trie. */
#ifndef KACS_MATCH_BULK_DESCENT_H
#define KACS_MATCH_BULK_DESCENT_H

#include "match/bulk/block_plan.h"

/* Misses no match of the plan's depth. */
void kacs_descent_run(const kacs_bulk_task *task, const kacs_block_plan *plan);

/* ---- A plan of the descent, spelled out as the shapes that it splits by ---- */

/* A leaf is one choice of k blocks to skip, or one key of a cover. Some of its letters divide the
 * k-mers into groups, and the others a group into buckets. A round is the leaves that share their
 * groups. */
typedef struct kacs_round {
    kacs_shape shape;
    size_t leaf_count;
    const kacs_shape *leaves; /* of their buckets */
} kacs_round;

typedef struct kacs_rounds {
    kacs_round *items;
    size_t count;
    kacs_shape *leaves;
    size_t leaf_count;
} kacs_rounds;

/* On failure they can still be freed. */
bool kacs_rounds_list(const kacs_block_plan *plan, kacs_rounds *rounds);
void kacs_rounds_free(kacs_rounds *rounds);

/* ---- The lower levels of the descent, for one group: a set small enough for the cache ---- */

/* Queries and targets that agree in the first block that the round keeps. */
typedef struct kacs_group {
    const kacs_kernel *kernel;
    const kacs_block_plan *plan;
    const kacs_round *round;
    kacs_progress *progress; /* when it says to stop, the lengths mean nothing */
    int64_t exclusion;
    kacs_kmers targets;
    kacs_kmers queries;
    uint8_t *lengths; /* out, for each query */
    uint32_t *places; /* out, if the targets have places */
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
