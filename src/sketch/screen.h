/* Which pairs may be close enough to be worth aligning. A sketch only rules pairs out, and no value
 * that is written comes from one. */
#ifndef KACS_SKETCH_SCREEN_H
#define KACS_SKETCH_SCREEN_H

#include "sketch/markers.h"

/* The pairs that matter differ at no more than one share of their aligned sites, and those are at
 * least another share of the shorter genome. */
typedef struct kacs_closeness {
    double differing;
    double covered;
} kacs_closeness;

/* False if such a pair would share so few hashes less than once in a million. */
bool kacs_may_be_close(kacs_closeness closeness, const kacs_genome *x, const kacs_genome *y,
                       kacs_containment hashes);

/* Whether sketches can rule out any pair at all. */
bool kacs_can_screen(kacs_closeness closeness);

/* Some of the genomes of a run, among which the relatives of any are found. */
typedef struct kacs_screen {
    const kacs_genomes *genomes;
    const kacs_sketch *sketches;
    kacs_closeness closeness;
    kacs_marker_index index;
    uint32_t *members; /* [item of the index] */

    uint32_t *found; /* the result of kacs_screen_find */
    struct kacs_scored_genome *scored;
} kacs_screen;

/* Here and below, false means that memory ran out; the screen can then still be freed. */
bool kacs_screen_init(kacs_screen *screen, const kacs_genomes *genomes, const kacs_sketch *sketches,
                      kacs_closeness closeness);
void kacs_screen_free(kacs_screen *screen);

/* Ties go by the order in which the genomes are added. */
bool kacs_screen_add(kacs_screen *screen, size_t genome);

typedef struct kacs_screen_query {
    size_t genome;
    size_t most;       /* to be found */
    bool any_relative; /* those that share markers are found, however distant, and no others */

    /* Says which others are of interest; NULL for all. */
    bool (*wants)(const void *data, size_t genome, size_t other);
    const void *data;
} kacs_screen_query;

/* Finds the members that may be close to a genome, and returns their number. If they are too many,
 * it keeps those that look nearest. */
size_t kacs_screen_find(kacs_screen *screen, kacs_screen_query query, kacs_progress *progress);

#endif
