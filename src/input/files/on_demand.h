/* Genomes whose letters stay in their files, or their database, until they are needed. */
#ifndef KACS_INPUT_FILES_ON_DEMAND_H
#define KACS_INPUT_FILES_ON_DEMAND_H

#include "seq/genomes.h"

enum {
    /* Sequences stay in memory until they fill this part of the limit (a quarter), which leaves the
     * rest for the comparison. Further genomes are read from their files again when needed. */
    KACS_HELD_PARTS = 4
};

/* Lets go of the letters of a genome that is all of some files, unless one cannot be read twice. */
void kacs_genome_release(kacs_genome *genome, const kacs_location *locations, size_t count);

/* The letters of a genome: its own or, if it has let go of them, a second reading in `spare`, which
 * starts as zeros and which the caller frees. NULL if that has stopped the context, as it does if
 * the file has changed. */
const kacs_text *kacs_genome_letters(const kacs_genome *genome, kacs_text *spare,
                                     kacs_context *context);

#endif
