/* Adding genomes to an open database. False means that the context has stopped. */
#ifndef KACS_PLACEMENT_ADD_H
#define KACS_PLACEMENT_ADD_H

#include "placement/relatives.h"

/* ---- add.c ---- */

/* Adds those that it lacks, and sets `added` to their number. It does not commit. */
bool kacs_add_genomes(kacs_database *database, const kacs_genomes *genomes, size_t *added,
                      kacs_context *context);

/* ---- place.c ---- */

/* For newcomers that are stored, with their sketches. It gives each its species, its verdict and
 * its lineages, and stores its projections and its markers. With no newcomers, it judges species
 * again that have lost some genomes. */
bool kacs_place(kacs_relatives *relatives, kacs_context *context);

#endif
