/* Where two sets of proteins may be homologous: seeds, and the gapless stretches around them. */
#ifndef KACS_ALIGN_PROTEIN_SEEDS_H
#define KACS_ALIGN_PROTEIN_SEEDS_H

#include "align/protein/residues.h"
#include "core/context.h"

/* The places of y by their seeds. It starts as zeros, and its memory serves the next y too. */
typedef struct kacs_seed_index {
    kacs_residues y;
    const struct kacs_seed_shape *shape;
    int bits;               /* of a bucket's number */
    const uint32_t *starts; /* of each bucket among the places, and the end of the last */
    const uint32_t *places;
    kacs_buffer buffer;
} kacs_seed_index;

/* The memory of an index, at most. */
int64_t kacs_seed_index_bytes(const kacs_text *y);

/* False if the context has stopped, as it does if memory runs out. */
bool kacs_seed_index_build(kacs_seed_index *index, const kacs_text *y, kacs_context *context);
void kacs_seed_index_free(kacs_seed_index *index);

/* A high-scoring segment pair, as BLAST calls it. */
typedef struct kacs_hsp {
    kacs_run run;
    int32_t score;
} kacs_hsp;

/* It starts as zeros, and the caller frees the items. */
typedef struct kacs_hsps {
    kacs_hsp *items;
    size_t count;
    size_t room;
} kacs_hsps;

/* Replaces the HSPs with those of x that score at least `least`. False if the context has stopped,
 * as it does if memory runs out. */
bool kacs_hsps_find(kacs_hsps *hsps, const kacs_seed_index *index, const kacs_residues *x,
                    int least, kacs_context *context);

#endif
