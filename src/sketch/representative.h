/* The genome that stands for a species or a cluster, or serves as the reference for SNPs. */
#ifndef KACS_SKETCH_REPRESENTATIVE_H
#define KACS_SKETCH_REPRESENTATIVE_H

#include "seq/genomes.h"

/* How far a member lies from the others. Less is more central, and the first field counts first. */
typedef struct kacs_remoteness {
    size_t unlinked; /* members that it has no distance to */
    double distance; /* to the rest, in any unit */
} kacs_remoteness;

/* The place among `members` of the most central of the well assembled ones. Of equals it takes the
 * best assembled, and then the first. Without `genomes` all are well assembled, and without
 * `remoteness` all are central. If memory runs out, it stops the context and gives 0. */
size_t kacs_representative(const kacs_genomes *genomes, const uint32_t *members,
                           const kacs_remoteness *remoteness, size_t count, kacs_context *context);

/* Sorts the members by the same merits, so that that one is the first. */
void kacs_representatives_sort(const kacs_genomes *genomes, uint32_t *members,
                               const kacs_remoteness *remoteness, size_t count,
                               kacs_context *context);

#endif
