/* What the searches of a run have found, and what a store keeps: a record for each cell. A cell is
 * one direction of a pair, genome x searched in genome y, and lies in the row of y. */
#ifndef KACS_STORE_EVIDENCE_H
#define KACS_STORE_EVIDENCE_H

#include "pairs/selection.h"
#include "seq/genomes.h"

/* Everything that a record depends on, beside its two genomes. The store keeps it under this. */
typedef struct kacs_evidence_key {
    uint8_t engine; /* its id */
    uint8_t edit;
    uint8_t both_strands;
    uint8_t greedy;
    uint16_t errors;
    uint8_t revision; /* of the engine's rules, where no definition fixes a record; else 0 */
    uint8_t bootstrap_revision; /* 0 without a bootstrap, as are the next two */
    uint32_t replicates;
    uint64_t seed;
} kacs_evidence_key;

/* The record of a cell that is not filled yet. What any other one means is up to its engine. */
#define KACS_NO_RECORD UINT64_MAX

enum {
    KACS_QC_METRICS = 2,
    KACS_QC_UNKNOWN = 255 /* in a result from a store of version 1 */
};

/* Percentages by which an engine tells that a cell's evidence is of an unusual kind. They give
 * notices, and change no distance. */
typedef struct kacs_cell_qc {
    uint8_t percents[KACS_QC_METRICS];
} kacs_cell_qc;

static inline bool kacs_cell_qc_is_known(kacs_cell_qc qc)
{
    return qc.percents[0] != KACS_QC_UNKNOWN;
}

typedef struct kacs_evidence {
    const kacs_genomes *genomes;
    const kacs_selection *selection;
    kacs_span cells; /* the numbers of those that it has room for; a shard has not all */
    int replicates;
    uint64_t *records;                   /* [cell] */
    float *means;                        /* [cell][replicate] */
    kacs_cell_qc *qc;                    /* [cell] */
    const struct kacs_evidence *earlier; /* of some of its cells, with no replicates; or NULL */
} kacs_evidence;

/* The evidence of one cell. */
typedef struct kacs_cell {
    uint64_t *record;
    float *means; /* for each replicate, the engine's mean over the resampled positions of x */
    kacs_cell_qc *qc;
} kacs_cell;

/* The memory of the three arrays. */
int64_t kacs_evidence_bytes(const kacs_evidence *evidence);

/* Makes them, with only the earlier cells filled. False if memory ran out; they can then still be
 * freed. */
bool kacs_evidence_allocate(kacs_evidence *evidence);
void kacs_evidence_free(kacs_evidence *evidence);

/* Says that the rows from y on are used up. Their memory is given back once it is worth it. */
void kacs_evidence_drop_rows(kacs_evidence *evidence, size_t y);

/* The x of the row of y that it has room for. */
kacs_partners kacs_evidence_row(const kacs_evidence *evidence, int64_t y);

/* The place of a cell in the arrays; negative if it has no room for the cell, or x is y. */
static inline int64_t kacs_evidence_find(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const size_t rank =
        kacs_partners_rank(kacs_selection_row(evidence->selection, (size_t)y), (size_t)x);
    const int64_t number = (int64_t)(kacs_selection_cells(evidence->selection, (size_t)y) + rank);
    return rank == KACS_NOT_SELECTED || x == y || number >= evidence->cells.end
               ? -1
               : number - evidence->cells.start;
}

/* For a cell that it has room for. */
static inline kacs_cell kacs_evidence_cell(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const int64_t place = kacs_evidence_find(evidence, x, y);
    return (kacs_cell){evidence->records + place, evidence->means + place * evidence->replicates,
                       evidence->qc + place};
}

/* Whether it has room for a cell that is not filled. */
static inline bool kacs_evidence_lacks(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const int64_t place = kacs_evidence_find(evidence, x, y);
    return place >= 0 && evidence->records[place] == KACS_NO_RECORD;
}

/* The filled cells whose QC metrics are unknown. */
int64_t kacs_evidence_count_unchecked(const kacs_evidence *evidence);

#endif
