/* The sites that two sets of proteins share, and the differences among them. */
#ifndef KACS_ALIGN_PROTEIN_ORTHOLOGS_H
#define KACS_ALIGN_PROTEIN_ORTHOLOGS_H

#include "align/protein/residues.h"
#include "align/windows.h"
#include "core/context.h"
#include "match/result.h"

/* Where two sets of proteins may be homologous: seeds, and the gapless stretches around them. */

/* The places of y by their seeds. It starts as zeros, and its memory serves the next y too. */
typedef struct kacs_protein_index {
    kacs_residues y;
    const struct kacs_seed_shape *shape;
    int bits;               /* of a bucket's number */
    const uint32_t *starts; /* of each bucket among the places, and the end of the last */
    const uint32_t *places;
    kacs_buffer buffer;
} kacs_protein_index;

/* The memory of an index, at most. */
int64_t kacs_protein_index_bytes(const kacs_text *y);

/* False if the context has stopped, as it does if memory runs out. */
bool kacs_protein_index_build(kacs_protein_index *index, const kacs_text *y, kacs_context *context);
void kacs_protein_index_free(kacs_protein_index *index);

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
bool kacs_hsps_find(kacs_hsps *hsps, const kacs_protein_index *index, const kacs_residues *x,
                    int least, kacs_context *context);

/* ---- The alignment of two proteins, with gaps, outwards from a point ---- */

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

/* ---- Orthologues ---- */

/* One thread's workspace, which holds the orthologs of its last pair. It starts as zeros. */
typedef struct kacs_orthologs {
    _Alignas(KACS_CACHE_LINE) kacs_residues x; /* apart from its neighbours' cache lines */
    const kacs_residues *y;
    kacs_site_count count;
    uint32_t recent; /* sites in orthologs with under a tenth of the share of differences of all */

    kacs_hsps hsps;
    kacs_band_space band;
    kacs_runs runs;
    struct kacs_alignment *alignments;
    size_t alignment_count;
    size_t alignment_room;
    kacs_buffer owners;
} kacs_orthologs;

/* About a workspace's most memory, if no text is longer or in more pieces than this. */
int64_t kacs_orthologs_bytes(const kacs_text *text);

/* False if the context has stopped, as it does if memory runs out. */
bool kacs_orthologs_find(kacs_orthologs *orthologs, const kacs_protein_index *index,
                         const kacs_text *x, kacs_context *context);

/* The same for a text and its copy, which agree in repeats too. There is nothing to classify. */
static inline void kacs_orthologs_of_copy(kacs_orthologs *orthologs, const kacs_text *text)
{
    orthologs->count = (kacs_site_count){.sites = (uint32_t)text->length};
    orthologs->recent = 0;
    orthologs->alignment_count = 0;
}

/* Adds each site and difference to the class of its bin: of x, or else of y. */
void kacs_orthologs_classify(const kacs_orthologs *orthologs, bool of_x, const uint8_t *bins,
                             kacs_classes *classes);

void kacs_orthologs_free(kacs_orthologs *orthologs);

#endif
