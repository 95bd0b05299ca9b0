/* The records of one run. */
#ifndef KACS_STORE_EVIDENCE_H
#define KACS_STORE_EVIDENCE_H

#include "compare/engine/engine.h"
#include "store/cells.h"

enum {
    KACS_QC_METRICS = 2,
    KACS_QC_UNKNOWN = 255 /* in a result from a store of version 1 */
};

/* Percentages by which an engine tells that a cell's evidence is of an unusual kind. They give
 * warnings, and change no distance. */
typedef struct kacs_cell_qc {
    uint8_t percents[KACS_QC_METRICS];
} kacs_cell_qc;

static inline bool kacs_cell_qc_is_known(kacs_cell_qc qc)
{
    return qc.percents[0] != KACS_QC_UNKNOWN;
}

typedef struct kacs_evidence {
    const kacs_engine *engine;
    const kacs_genomes *genomes;
    kacs_cells cells;
    int replicates;
    uint8_t *records; /* [cell] */
    float *means;     /* [cell][replicate] */
    kacs_cell_qc *qc; /* [cell] */
} kacs_evidence;

/* The evidence of one cell. */
typedef struct kacs_cell {
    void *record; /* of the engine's type */
    float *means; /* for each replicate, the engine's mean over the resampled positions of x */
    kacs_cell_qc *qc;
} kacs_cell;

/* The memory of the three arrays. */
int64_t kacs_evidence_bytes(const kacs_evidence *evidence);

/* Makes them, with no cell filled. False if memory ran out; they can then still be freed. */
bool kacs_evidence_allocate(kacs_evidence *evidence);
void kacs_evidence_free(kacs_evidence *evidence);

/* Where a cell's evidence goes; NULL pointers if the run does not cover it. */
kacs_cell kacs_evidence_cell(const kacs_evidence *evidence, int64_t x, int64_t y);

/* The same, but also NULL pointers if it is not filled. */
kacs_cell kacs_evidence_filled(const kacs_evidence *evidence, int64_t x, int64_t y);

/* Whether the run covers a cell that is not filled. */
bool kacs_evidence_lacks(const kacs_evidence *evidence, int64_t x, int64_t y);

/* The filled cells whose QC metrics are unknown. */
int64_t kacs_evidence_count_unchecked(const kacs_evidence *evidence);

#endif
