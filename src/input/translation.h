/* Translating genomes that were read as DNA. */
#ifndef KACS_INPUT_TRANSLATION_H
#define KACS_INPUT_TRANSLATION_H

#include "seq/genomes.h"

/* Their proteomes, which the budget is charged with, and which refer to their files. Those of
 * genomes that have let go of their bases do so too. NULL if the context has stopped. */
kacs_genomes *kacs_genomes_translate(const kacs_genomes *genomes, kacs_translation how,
                                     kacs_context *context);

/* What translating a genome would show. */
typedef struct kacs_coding {
    bool has_genes;
    bool reads_through; /* they run on past TGA, where a given code stops */
} kacs_coding;

/* That of each genome, which the caller frees. A long genome is taken to have genes, and not tried.
 * NULL if the context has stopped. */
kacs_coding *kacs_genomes_try_translation(const kacs_genomes *genomes, kacs_translation how,
                                          kacs_context *context);

#endif
