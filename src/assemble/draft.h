/* What a sample's reads come to: its contigs, and figures that say how far to trust them. */
#ifndef KACS_ASSEMBLE_DRAFT_H
#define KACS_ASSEMBLE_DRAFT_H

#include "core/context.h"
#include "seq/genome.h"

enum {
    KACS_DRAFT_REVISION = 2,      /* rises when the same reads would give another draft */
    KACS_SHORT_READ_REVISION = 1, /* an earlier one, whose drafts of short reads still hold */
    KACS_LONG_READ = 1000         /* bases */
};

#define KACS_MILLIONTH 1e-6

typedef struct kacs_read_figures {
    uint64_t reads;
    uint64_t bases;
    uint64_t kmers; /* with repetition */

    /* Estimates. They are whole numbers, so that a store keeps them exactly. */
    uint64_t true_kmers;  /* those of the k-mers that are the genome's */
    uint64_t kmer_depth;  /* the mean count of a single-copy k-mer, in millionths; 0 if unknown */
    uint64_t error_rate;  /* of the bases, in millionths */
    uint64_t genome_size; /* with the copies of repeats */
    uint64_t valley;      /* of the spectrum; 0 if errors and genome do not stand apart */
    uint64_t trusted;     /* the least count of a trusted k-mer */
    uint64_t mixed_sites;
} kacs_read_figures;

/* It starts as zeros, and its owner frees the contigs. */
typedef struct kacs_draft {
    kacs_read_figures figures;
    char *contigs; /* one to a line, the longest first; not terminated */
    size_t size;
} kacs_draft;

/* ---- What the figures say of the reads ---- */

static inline bool kacs_reads_are_long(const kacs_read_figures *figures)
{
    return figures->reads > 0 && figures->bases / figures->reads >= KACS_LONG_READ;
}

/* Here and below, `min_count` is that of the caller, or 0. */
kacs_read_qc kacs_read_qc_of(const kacs_read_figures *figures, int min_count);

/* Notes a sample's depth and genome size. `origin` says where its draft came from. */
void kacs_reads_note(const kacs_read_figures *figures, const char *name, const char *origin,
                     const kacs_context *context);

/* Says why reads have given no contig. */
kacs_status kacs_reads_refuse(const kacs_read_figures *figures, int min_count, const char *label,
                              const kacs_context *context, kacs_error *error);

#endif
