/* Translating genomes that were read as DNA. */
#ifndef KACS_INPUT_TRANSLATION_H
#define KACS_INPUT_TRANSLATION_H

#include "seq/genomes.h"

/* Their proteomes, which the budget is charged with, and which refer to their files. Those of
 * genomes that have let go of their bases do so too. NULL if the context has stopped. */
kacs_genomes *kacs_genomes_translate(const kacs_genomes *genomes, kacs_translation how,
                                     kacs_context *context);

#endif
