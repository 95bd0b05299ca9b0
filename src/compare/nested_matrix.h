/* A matrix whose values come from those of its parts: one for each species, and one between them.
 */
#ifndef KACS_COMPARE_NESTED_MATRIX_H
#define KACS_COMPARE_NESTED_MATRIX_H

#include "compare/subrun.h"
#include "pairs/matrix.h"
#include "sketch/species.h"

/* The genomes of one species, or the representatives of all. It starts as zeros. */
typedef struct kacs_part {
    kacs_subrun subrun;
    kacs_matrix *matrix; /* NULL for one genome */
    double unit;         /* of its values, in substitutions per site */
} kacs_part;

typedef struct kacs_address {
    uint32_t species;
    uint32_t strain;
} kacs_address;

typedef struct kacs_nested_matrix {
    kacs_matrix matrix;
    kacs_part outer;
    kacs_part *species;
    size_t species_count;
    kacs_address *addresses; /* of each genome */
    double *offsets; /* [replicate + 1][genome]: what it adds to its representative's distances */
    const char *names[];
} kacs_nested_matrix;

/* Its parts are left for the caller to compute. NULL if memory ran out. */
kacs_nested_matrix *kacs_nested_matrix_create(const kacs_genomes *genomes,
                                              const kacs_taxonomy *taxonomy,
                                              const kacs_options *options);

/* Sets the offsets of the species with this number, once its part and the outer one are computed.
 */
void kacs_nested_matrix_join(const kacs_nested_matrix *m, const kacs_species *species,
                             size_t number, int replicate);

#endif
