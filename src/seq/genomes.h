/* The genomes of a run. */
#ifndef KACS_SEQ_GENOMES_H
#define KACS_SEQ_GENOMES_H

#include "core/context.h"
#include "core/names.h"
#include "seq/genome.h"

struct kacs_genomes {
    kacs_genome *items;
    size_t count;
    kacs_alphabet alphabet;
    kacs_location *locations; /* which the genomes and their labels point into */
    size_t location_count;
    void (*close_database)(struct kacs_database *database); /* for those of the locations */
    bool named_by_folder;
    bool is_subset; /* the items are copies that own nothing */
};

/* Some of the genomes, which must outlive them. NULL if memory ran out. */
kacs_genomes *kacs_genomes_subset(const kacs_genomes *genomes, const uint32_t *numbers,
                                  size_t count);

kacs_name_list kacs_genomes_names(const kacs_genomes *genomes);

/* The memory that they hold. */
int64_t kacs_genomes_bytes(const kacs_genomes *genomes);

/* Fails unless there are two genomes or more, with different names among the first `queries` and
 * among the others. */
kacs_status kacs_genomes_check_names(const kacs_genomes *genomes, size_t queries,
                                     const kacs_context *context, kacs_error *error);

/* Fails unless `genome` is the number of one whose letters are at hand. */
kacs_status kacs_genomes_check_number(const kacs_genomes *genomes, size_t genome,
                                      kacs_error *error);

/* Their numbers, in an order that is as good as random, and does not depend on that of the input.
 * The caller frees them; NULL if memory ran out. */
uint32_t *kacs_genomes_by_digest(const kacs_genomes *genomes);

/* The median of their lengths. */
int64_t kacs_genomes_usual_length(const kacs_genomes *genomes);

#endif
