/* What a sample's reads come to: its contigs, and figures that say how far to trust them. */
#ifndef KACS_READS_DRAFT_H
#define KACS_READS_DRAFT_H

#include <stddef.h>
#include <stdint.h>

enum {
    KACS_DRAFT_REVISION = 1 /* rises when the same reads would give another draft */
};

typedef struct kacs_read_figures {
    uint64_t reads;
    uint64_t letters;
    uint64_t words;       /* with repetition */
    uint64_t true_words;  /* those of them that have no error, by estimate */
    uint64_t genome_size; /* by estimate, with every copy of a repeat; 0 if there is none */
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
