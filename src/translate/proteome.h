/* A genome of DNA as the proteins that it seems to code for. */
#ifndef KACS_TRANSLATE_PROTEOME_H
#define KACS_TRANSLATE_PROTEOME_H

#include "seq/genomes.h"

/* How the options would have DNA translated, whether or not they ask for that. */
kacs_translation kacs_translation_of(const kacs_options *options);

/* The memory that making a proteome takes for a while, at most. */
int64_t kacs_proteome_work_bytes(const kacs_genome *dna);

/* Makes a genome with a record for each protein, from the letters of `dna`. The records are in an
 * order that depends on their letters alone. Fails if there is none. It reports nothing to the
 * context, which can only cancel. On failure, the proteome is zeros. */
kacs_status kacs_proteome_make(const kacs_genome *dna, const kacs_text *letters,
                               kacs_translation how, kacs_context *context, kacs_genome *proteome,
                               kacs_error *error);

/* Fails unless some genome was translated. Names the codes that they proved to have, and warns of
 * those that seem to have another than the given one, or to code for little. */
kacs_status kacs_proteomes_check(const kacs_genomes *genomes, kacs_translation how,
                                 const kacs_context *context, kacs_error *error);

#endif
