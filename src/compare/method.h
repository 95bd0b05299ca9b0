/* A method takes genomes and a selection of their pairs, and fills a table. Whatever comes after
 * knows nothing of the method but that table. */
#ifndef KACS_COMPARE_METHOD_H
#define KACS_COMPARE_METHOD_H

#include "compare/engine/engine.h"
#include "compare/snps/call.h"
#include "pairs/matrix.h"

typedef struct kacs_distance_method kacs_distance_method;

/* How the pairs are compared, as the public options of these names have it. */
typedef struct kacs_compare_params {
    const kacs_distance_method *method; /* NULL until the automatic choice has picked one */
    bool nested;                        /* all this is only for the pairs between species */
    const struct kacs_compare_params *between_species; /* for the method that nests; else NULL */
    bool translate;
    kacs_translation translation; /* how, if so */
    bool distances_only;
    bool no_tree;
    bool tree_only;
    bool classifies;        /* `check_samples`: each sample gets its species and lineage */
    bool expects_strangers; /* the caller wants only the close pairs, among any species */
    double min_covered;
    kacs_engine_params run;
    kacs_snp_params snps;
    const kacs_clade *clade;      /* for the SNPs of one part of a nested table; else NULL */
    const kacs_verdict *verdicts; /* if the samples were checked beforehand; else NULL */
} kacs_compare_params;

/* Fills a table that has its genomes, its selection, its unit and its number of replicates. If
 * `forecast` is not NULL, it only says what that would take. False if the context has stopped. */
typedef bool kacs_fill_fn(kacs_matrix *matrix, const kacs_compare_params *params,
                          kacs_forecast *forecast, kacs_context *context);

struct kacs_distance_method {
    const char *name;
    kacs_unit unit;
    kacs_fill_fn *fill;
    const struct kacs_measure *measure;      /* for kacs_measure_fill; else NULL */
    const kacs_distance_method *for_protein; /* takes this one's place there; or NULL */
};

/* NULL if the distance names none, as KACS_DISTANCE_AUTO does not. */
const kacs_distance_method *kacs_method_of(kacs_distance distance);
kacs_distance kacs_distance_of(const kacs_distance_method *method);

/* Fills a table that has its genomes and its selection, by the method of the parameters. It first
 * translates DNA if they ask for that, and the table then owns the proteomes. */
kacs_fill_fn kacs_compare;

/* The parameters for the SNPs of the same genomes. */
kacs_compare_params kacs_params_for_snps(const kacs_compare_params *params);

/* Gives a whole table of another distance the SNPs of its pairs, as `kacs cluster` counts them,
 * and with them the verdicts. False if the context has stopped. */
bool kacs_compare_counts(kacs_matrix *matrix, const kacs_compare_params *params,
                         kacs_context *context);

/* As kacs_compare, for some of the genomes, in a new table with a selection that is no list. NULL
 * if the context has stopped. */
kacs_matrix *kacs_compare_subset(const kacs_genomes *genomes, const uint32_t *numbers,
                                 kacs_selection selection, const kacs_compare_params *params,
                                 kacs_forecast *forecast, kacs_context *context);

#endif
