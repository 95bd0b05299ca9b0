/* How files are gathered and read. Each field is the public option of its name. */
#ifndef KACS_INPUT_FILES_PARAMS_H
#define KACS_INPUT_FILES_PARAMS_H

#include "seq/genome.h"

typedef struct kacs_input_params {
    kacs_alphabet alphabet;
    kacs_naming names;
    bool records;
    bool recursive;
    bool skip_bad;
    bool on_demand;
    bool reads;
    bool no_reads;
    int min_count;
    kacs_strand strand;
    const char *store;
    kacs_translation translation; /* of the genomes that are DNA */
    int sample_shard;
    int sample_shards;
} kacs_input_params;

/* Whether a file may be a set of reads. */
static inline bool kacs_takes_reads(const kacs_input_params *params)
{
    return !params->no_reads && params->alphabet != KACS_ALPHABET_PROTEIN;
}

#endif
