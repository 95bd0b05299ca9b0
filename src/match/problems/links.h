/* What an overlap is, and how it is stored: as a link between segments. */
#ifndef KACS_MATCH_PROBLEMS_LINKS_H
#define KACS_MATCH_PROBLEMS_LINKS_H

#include "match/extend/extend.h"
#include "seq/genomes.h"

/* Segments are numbered as in a text of both strands: reverse complements follow, last first. */
typedef struct kacs_link {
    uint32_t query;  /* the segment whose suffix */
    uint32_t target; /* matches the prefix of this one */
    uint32_t length;
    int16_t excess; /* of the prefix's length over the suffix's */
    uint16_t errors;
} kacs_link;

struct kacs_overlaps {
    const kacs_genome *genome;
    bool edit;
    kacs_link *links;
    size_t count;
};

/* A segment of either strand. */
typedef struct kacs_side {
    kacs_span letters;
    uint32_t record;
    bool reverse;
    bool opens; /* its record, as that strand reads */
    bool closes;
} kacs_side;

static inline uint32_t kacs_record_of(const kacs_genome *genome, size_t segment)
{
    const size_t segments = genome->text.segments;
    return genome->origins[segment < segments ? segment : 2 * segments - 1 - segment].record;
}

kacs_side kacs_side_of(const kacs_genome *genome, size_t segment);

/* Each field is the public option of its name. */
typedef struct kacs_overlap_params {
    int errors;
    double error_rate;
    int min_length;
    bool all;
} kacs_overlap_params;

/* The errors that an overlap of this length may have. */
int64_t kacs_overlap_errors(const kacs_overlap_params *params, int64_t length);

/* The length of the prefix of `target` that `suffix` is within `errors` of; else -1. */
int64_t kacs_prefix_length(kacs_pair *pair, kacs_span suffix, kacs_span target, int errors);

/* Sorts by query, target and orientation, keeps the longest of each, and returns the new count. */
size_t kacs_links_sort(const kacs_genome *genome, kacs_link *links, size_t count);

/* An overlap of opposite strands is found from both of its records, and assemblers expect it once.
 * Of the sorted links, keeps the longer of the two, or else the first. It may fail the context. */
void kacs_links_drop_mirrors(kacs_overlaps *overlaps, int threads, kacs_context *context);

#endif
