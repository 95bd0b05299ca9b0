/* What a sample's reads come to: its contigs, and figures that say how far to trust them. */
#ifndef KACS_ASSEMBLE_DRAFT_H
#define KACS_ASSEMBLE_DRAFT_H

#include <stddef.h>
#include <stdint.h>

enum {
    KACS_DRAFT_REVISION = 1 /* rises when the same reads would give another draft */
};

#define KACS_MILLIONTH 1e-6

typedef struct kacs_read_figures {
    uint64_t reads;
    uint64_t letters;
    uint64_t words; /* with repetition */

    /* Estimates. They are whole numbers, so that a store keeps them exactly. */
    uint64_t true_words;  /* those of the words that are the genome's */
    uint64_t word_depth;  /* the mean count of a single-copy word, in millionths; 0 if unknown */
    uint64_t error_rate;  /* of the letters, in millionths */
    uint64_t genome_size; /* with the copies of repeats */
    uint64_t valley;      /* of the spectrum; 0 if errors and genome do not stand apart */
    uint64_t trusted;     /* the least count of a trusted word */
    uint64_t mixed_sites;
} kacs_read_figures;

/* It starts as zeros, and its owner frees the contigs. */
typedef struct kacs_draft {
    kacs_read_figures figures;
    char *contigs; /* one to a line, the longest first; not terminated */
    size_t size;
} kacs_draft;

#endif
