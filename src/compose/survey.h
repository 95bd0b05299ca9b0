/* What `subs` finds among a few of the genomes. */
#ifndef KACS_COMPOSE_SURVEY_H
#define KACS_COMPOSE_SURVEY_H

#include "compose/sketches.h"

enum {
    KACS_MOST_SURVEYED = 12
};

/* The first ones are as good as random. Any others were picked for being far from them. */
typedef struct kacs_surveyed {
    uint32_t numbers[KACS_MOST_SURVEYED];
    size_t count;
    size_t random;
} kacs_surveyed;

/* Picks from `count` candidates, whose order must not depend on that of the input. Without
 * `sketches`, none is picked for being far. */
kacs_surveyed kacs_surveyed_pick(const kacs_genomes *genomes, const uint32_t *candidates,
                                 size_t count, const kacs_sketches *sketches);

typedef struct kacs_finding {
    bool measured;
    double differing; /* the share of the sites; 1 if the pair is not measured */
    double covered;   /* the share of the shorter genome; of its DNA, even if that was translated */
} kacs_finding;

typedef struct kacs_findings {
    kacs_finding pairs[KACS_MOST_SURVEYED * (KACS_MOST_SURVEYED - 1) / 2];
    size_t count;
    double usual; /* the median of `differing` among the random genomes, */
    double worst; /* and its greatest value of all */
} kacs_findings;

/* Compares all pairs. False if the monitor has stopped. */
bool kacs_survey_pairs(const kacs_genomes *genomes, const kacs_surveyed *surveyed, bool translate,
                       kacs_monitor *monitor, kacs_findings *findings);

/* Whether most of some genomes seem to read TGA as an amino acid. */
bool kacs_survey_reads_through(const kacs_genomes *genomes, const kacs_surveyed *surveyed,
                               kacs_monitor *monitor);

/* Whether a genome has anything to translate. */
bool kacs_survey_codes(const kacs_genome *genome, kacs_monitor *monitor);

#endif
