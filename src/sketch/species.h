/* The genomes of a run, grouped by their sketches. */
#ifndef KACS_SKETCH_SPECIES_H
#define KACS_SKETCH_SPECIES_H

#include "sketch/markers.h"
#include "sketch/verdict.h"

/* The usual lengths of DNA that tell three kinds of input apart. */
enum {
    KACS_GENE_LETTERS = 5000,          /* below this, single genes */
    KACS_SMALL_GENOME_LETTERS = 100000 /* and below this, viruses and mitochondria */
};

/* Of the sketches' distance. Bacteria of one species are within about 5%, and their accessory genes
 * add to that. */
#define KACS_SPECIES_LIMIT 0.06

typedef enum kacs_grouping {
    KACS_SPECIES, /* within which SNPs are counted */
    KACS_CLADES   /* near relatives that stand apart from the rest, and can be nested in a tree */
} kacs_grouping;

typedef struct kacs_species {
    const uint32_t *members; /* the numbers of its genomes; the first stands for them all */
    size_t count;
    double width;   /* of a clade: the sketches' distance from that one to the furthest */
    int64_t stored; /* its id in the run's database; 0 if it has none */
    int splits;     /* that led to it; see kacs_taxonomy_split */
} kacs_species;

/* Nothing in it depends on the order of the genomes, but for their numbers. It starts as zeros. */
typedef struct kacs_taxonomy {
    kacs_sketch *sketches; /* of each genome */
    size_t genomes;

    kacs_species *species;
    size_t count;
    uint32_t *representatives; /* of each species */
    uint32_t *members;         /* of all, one species after the other */
    kacs_marker_index index;   /* of the representatives, once they are known */
} kacs_taxonomy;

static inline kacs_marked kacs_taxonomy_marked(const kacs_taxonomy *taxonomy,
                                               const kacs_genomes *genomes, size_t genome)
{
    return (kacs_marked){&taxonomy->sketches[genome], genomes->items[genome].text.length, false};
}

/* ---- species.c ---- */

/* Fills a taxonomy that has its sketches and its room, whatever a database says. Here and below,
 * false means that the context has stopped. */
bool kacs_species_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, kacs_grouping grouping,
                       double limit, kacs_context *context);

/* ---- stored_species.c ---- */

/* The same where some of the genomes have their species from a database. */
bool kacs_species_keep(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, kacs_context *context);

/* Whether a genome of a species is not yet in it in the database. */
static inline bool kacs_is_newcomer(const kacs_species *species, const kacs_genome *genome)
{
    return species->stored == 0 || genome->stored.species != species->stored;
}

/* ---- taxonomy.c ---- */

/* For DNA. The genomes of a database keep their KACS_SPECIES. It can be freed even after a failure.
 */
bool kacs_taxonomy_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                        kacs_grouping grouping, bool both_strands, kacs_context *context);
void kacs_taxonomy_free(kacs_taxonomy *taxonomy);

/* Fills `groups`, which starts as zeros, with the species of some of a taxonomy's genomes. Its
 * members are numbers in the whole. The caller frees it. */
bool kacs_taxonomy_of_some(kacs_taxonomy *groups, const kacs_taxonomy *whole,
                           const kacs_genomes *genomes, const uint32_t *numbers, size_t count,
                           double limit, kacs_context *context);

/* Sketches can link species that share only a large plasmid or a contaminant, as an alignment then
 * shows. This takes some genomes, but not all, out of a species, and groups them into further ones
 * by half the limit. Their numbers ascend. */
bool kacs_taxonomy_split(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, size_t species,
                         const uint32_t *strangers, size_t count, kacs_context *context);

/* The representative of another species, most of which lies in a genome of this one; or NULL. */
const kacs_genome *kacs_taxonomy_contaminant(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                                             size_t species, size_t genome);

/* The nearest representative of another species; NULL if none shares a k-mer with this one. */
const kacs_genome *kacs_taxonomy_outgroup(const kacs_taxonomy *taxonomy,
                                          const kacs_genomes *genomes, size_t species);

#endif
