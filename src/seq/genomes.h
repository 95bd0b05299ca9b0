/* The genomes of a run. */
#ifndef KACS_SEQ_GENOMES_H
#define KACS_SEQ_GENOMES_H

#include "seq/genome.h"

struct kacs_genomes {
    kacs_genome *items;
    size_t count;
    kacs_alphabet alphabet;
    kacs_location *locations; /* which the genomes and their labels point into */
    size_t location_count;
    int64_t held_beside; /* bytes of a larger run that these are a part of */
};

/* Fails unless there are two genomes or more, with different names among the queries and among
 * the others. */
kacs_status kacs_genomes_check_names(const kacs_genomes *genomes, const kacs_options *options,
                                     kacs_error *error);

/* Fails unless `genome` is the number of one whose letters are at hand. */
kacs_status kacs_genomes_check_number(const kacs_genomes *genomes, size_t genome,
                                      kacs_error *error);

/* Their numbers, in an order that is as good as random, and does not depend on that of the input.
 * The caller frees them; NULL if memory ran out. */
uint32_t *kacs_genomes_by_digest(const kacs_genomes *genomes);

/* The median of their lengths. */
int64_t kacs_genomes_usual_length(const kacs_genomes *genomes);

#endif
