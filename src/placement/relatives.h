/* Some newcomers, and the species of a database that they may belong to, as the genomes of one run.
 * So adding and searching cost what those species do, however large the database is. */
#ifndef KACS_PLACEMENT_RELATIVES_H
#define KACS_PLACEMENT_RELATIVES_H

#include "sketch/markers.h"

typedef struct kacs_relatives {
    kacs_database *database;
    kacs_genome_list list; /* the newcomers come first, and are copies that own nothing */
    size_t newcomers;
    kacs_ids species;     /* that it has, in order */
    kacs_genomes genomes; /* the same list, as a run takes it */
} kacs_relatives;

/* It starts as zeros but for its database. False means that the context has stopped. */
void kacs_relatives_free(kacs_relatives *relatives);

/* Before any species. The newcomer goes by no stored species, and must outlive the relatives. */
bool kacs_relatives_add_newcomer(kacs_relatives *relatives, const kacs_genome *newcomer,
                                 kacs_context *context);

/* Adds those of some species that it lacks. They may come in any order, and several times. */
bool kacs_relatives_add_species(kacs_relatives *relatives, kacs_ids *species,
                                kacs_context *context);

/* Appends the species that share so many markers with a sketch. */
bool kacs_species_marked(kacs_database *database, const kacs_sketch *sketch, size_t least,
                         kacs_ids *species, kacs_context *context);

enum {
    /* One marker may be a collision, or a conserved gene. A relative that is near enough to be of
     * the species, or to be a contaminant, has dozens. */
    KACS_SPECIES_MARKERS = 3
};

#endif
