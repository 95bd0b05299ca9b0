/* The few genomes that may be among the nearest to a query under `subs`. */
#ifndef KACS_COMPARE_NEAREST_H
#define KACS_COMPARE_NEAREST_H

#include "compare/method.h"
#include "sketch/sketch.h"

typedef struct kacs_candidate {
    size_t genome;
    double least; /* share of differences that it can have with the query; 0 if that is unknown */
    bool is_doubtful; /* it is a bad sample, and so does not count among those that are wanted */
} kacs_candidate;

typedef struct kacs_nearest_request {
    const kacs_genomes *genomes;
    const kacs_sketch *sketches; /* of all of them */
    size_t query;
    size_t wanted;
    double most; /* share of differences that is of any interest */
    const kacs_compare_params *params;
} kacs_nearest_request;

/* Takes out of the candidates those that cannot be among the nearest, or share next to nothing with
 * the query. False if the context has stopped. */
bool kacs_nearest_screen(const kacs_nearest_request *request, kacs_candidate *candidates,
                         size_t *count, kacs_context *context);

#endif
