/* The alignment of two strings that are known to be within a few errors. */
#ifndef KACS_MATCH_EXTEND_TRACEBACK_H
#define KACS_MATCH_EXTEND_TRACEBACK_H

#include "core/memory.h"
#include "seq/genome.h"

/* Two rows of letters and '-', of equal length. It starts as zeros, and can be used again. */
typedef struct kacs_alignment {
    char *rows[2];
    int64_t columns;
    kacs_buffer letters;
    kacs_buffer fronts;
} kacs_alignment;

/* A range of a genome's text or, from its length on, of the reverse complement. */
typedef struct kacs_string {
    const kacs_genome *genome;
    kacs_span letters;
} kacs_string;

/* Under edit distance, the alignment has the fewest edits, which must be at most `errors`. False if
 * memory ran out. */
bool kacs_align(kacs_alignment *alignment, kacs_string x, kacs_string y, bool edit, int errors);
void kacs_alignment_free(kacs_alignment *alignment);

#endif
