/* What the codons of a mitochondrion mean, from its gene for subunit 1 of cytochrome c oxidase.
 * Nearly every mitochondrion has that gene, and its protein is half identical in a yeast and a
 * human. */
#ifndef KACS_TRANSLATE_COX1_H
#define KACS_TRANSLATE_COX1_H

#include "translate/frames.h"

/* How often each codon stands where the human protein has each amino acid. It starts as zeros. */
typedef struct kacs_codon_votes {
    uint32_t counts[KACS_CODONS]['Z' - 'A' + 1];
    uint32_t total; /* 0 if the DNA has no such gene */
} kacs_codon_votes;

/* It needs only the codons, and reads them by `code`, for which any mitochondrial one will do. */
void kacs_cox1_vote(const kacs_frames *frames, const kacs_genetic_code *code,
                    kacs_codon_votes *votes);

#endif
