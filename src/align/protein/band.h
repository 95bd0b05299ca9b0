/* The alignment of two proteins, with gaps, outwards from a point. */
#ifndef KACS_ALIGN_PROTEIN_BAND_H
#define KACS_ALIGN_PROTEIN_BAND_H

#include "align/protein/residues.h"
#include "core/context.h"

enum {
    KACS_BAND_BYTES = 40 /* of a workspace, for each letter of the longest alignment */
};

/* One thread's workspace. It starts as zeros. */
typedef struct kacs_band_space {
    struct kacs_band_block *blocks;
    size_t room;
} kacs_band_space;

static inline void kacs_band_space_free(kacs_band_space *space)
{
    free(space->blocks);
}

/* Two texts of residues, and the columns of theirs that have been aligned. */
typedef struct kacs_band_task {
    const uint8_t *x;
    const uint8_t *y;
    kacs_band_space *space;
    kacs_runs *runs;
    kacs_progress *progress;
} kacs_band_task;

/* Aligns what lies on both sides of the point just before x[i] and y[j], appends the runs in no
 * particular order, and returns the score. It is -1 if the context has stopped, as it does if
 * memory runs out. */
int64_t kacs_band_align(const kacs_band_task *task, int64_t i, int64_t j);

#endif
