/* What `subs` finds among a few of the genomes. */
#ifndef KACS_COMPARE_PROBE_H
#define KACS_COMPARE_PROBE_H

#include "compare/method.h"
#include "sketch/sketch.h"

enum {
    KACS_MOST_PROBED = 12
};

/* The first ones are as good as random. Any others were picked for being far from them. */
typedef struct kacs_probed {
    uint32_t numbers[KACS_MOST_PROBED];
    size_t count;
    size_t random;
} kacs_probed;

/* Picks from `count` candidates, whose order must not depend on that of the input. Without
 * `sketches`, none is picked for being far. */
kacs_probed kacs_probed_pick(const kacs_genomes *genomes, const uint32_t *candidates, size_t count,
                             const kacs_sketch *sketches);

typedef struct kacs_finding {
    bool measured;
    double differing; /* the share of the sites; 1 if the pair is not measured */
    double covered;   /* the share of the shorter genome; of its DNA, even if that was translated */
} kacs_finding;

typedef struct kacs_findings {
    kacs_finding pairs[KACS_MOST_PROBED * (KACS_MOST_PROBED - 1) / 2];
    size_t count;
    double usual; /* the median of `differing` among the random genomes, */
    double worst; /* and its greatest value of all */
} kacs_findings;

/* Compares all pairs, translated if the parameters say so. False if the context has stopped. */
bool kacs_probe_pairs(const kacs_genomes *genomes, const kacs_probed *probed,
                      const kacs_compare_params *params, kacs_context *context,
                      kacs_findings *findings);

/* Whether most of some genomes seem to read TGA as an amino acid. */
bool kacs_probe_reads_through(const kacs_genomes *genomes, const kacs_probed *probed,
                              bool both_strands, kacs_context *context);

#endif
