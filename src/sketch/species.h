/* The genomes of a run, grouped by their sketches. */
#ifndef KACS_SKETCH_SPECIES_H
#define KACS_SKETCH_SPECIES_H

#include "sketch/sketch.h"
#include "sketch/verdict.h"

/* The usual lengths of DNA that tell three kinds of input apart. */
enum {
    KACS_GENE_LETTERS = 5000,          /* below this, single genes */
    KACS_SMALL_GENOME_LETTERS = 100000 /* and below this, viruses and mitochondria */
};

typedef enum kacs_grouping {
    KACS_SPECIES, /* within which SNPs are counted */
    KACS_CLADES   /* near relatives that stand apart from the rest, and can be nested in a tree */
} kacs_grouping;

typedef struct kacs_species {
    const uint32_t *members; /* the numbers of its genomes; the first stands for them all */
    size_t count;
    double width; /* the sketches' distance from that one to the furthest */
} kacs_species;

/* Nothing in it depends on the order of the genomes, but for their numbers. It starts as zeros. */
typedef struct kacs_taxonomy {
    kacs_sketch *sketches; /* of each genome */
    size_t genomes;

    kacs_species *species;
    size_t count;
    uint32_t *representatives; /* of each species */
    uint32_t *members;         /* of all, one species after the other */
} kacs_taxonomy;

/* For DNA. False if the context has stopped; it can then still be freed. */
bool kacs_taxonomy_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                        kacs_grouping grouping, bool both_strands, kacs_context *context);
void kacs_taxonomy_free(kacs_taxonomy *taxonomy);

/* The representative of another species, most of which lies in a genome of this one; or NULL. */
const kacs_genome *kacs_taxonomy_contaminant(const kacs_taxonomy *taxonomy,
                                             const kacs_genomes *genomes, size_t species,
                                             size_t genome);

/* The nearest representative of another species; NULL if none shares a k-mer with this one. */
const kacs_genome *kacs_taxonomy_outgroup(const kacs_taxonomy *taxonomy,
                                          const kacs_genomes *genomes, size_t species);

#endif
