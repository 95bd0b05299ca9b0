/* An index of sketches, which finds those that may be close to another without a look at the rest.
 *
 * A genome's markers are the first hashes of its sketch. All sketches are in one order, so a
 * relative's sketch has as great a share of the markers as it has of any other k-mers. */
#ifndef KACS_SKETCH_MARKERS_H
#define KACS_SKETCH_MARKERS_H

#include "sketch/sketch.h"

enum {
    /* Strains of one species share 20 of them or more, and so never none by chance. */
    KACS_MARKERS = 128
};

static inline size_t kacs_marker_count(const kacs_sketch *sketch)
{
    return sketch->count < KACS_MARKERS ? sketch->count : KACS_MARKERS;
}

/* A genome as the index sees it. */
typedef struct kacs_marked {
    const kacs_sketch *sketch;
    int64_t length;
    bool is_blind; /* even a close relative may share no marker with it */
} kacs_marked;

/* Its items are numbered from 0 as they are added. */
typedef struct kacs_marker_index {
    size_t count;

    /* The result of kacs_markers_find: the items in order, and the markers that each item shares.
     */
    uint32_t *found;
    size_t found_count;
    uint32_t *shared;

    int64_t least_length; /* of any genome that is added or looked for */
    int64_t *lengths;     /* [item]; 0 for a blind one */
    kacs_span range;      /* the least and the greatest of those */
    uint32_t greatest;    /* hash */
    struct kh_markers_s *lists;
    uint32_t *items; /* of all lists */
    size_t used;
    size_t room;
} kacs_marker_index;

/* For up to `most` of these genomes. Here and below, false means that memory ran out; the index can
 * then still be freed. */
bool kacs_markers_init(kacs_marker_index *index, const kacs_genomes *genomes, size_t most);
void kacs_markers_free(kacs_marker_index *index);

/* Takes all items out. */
void kacs_markers_clear(kacs_marker_index *index);

bool kacs_markers_add(kacs_marker_index *index, kacs_marked genome);

/* Finds the items that share a marker with a genome, and those of which the markers can tell
 * nothing: one of the two is blind, or a mere fragment beside the other. */
void kacs_markers_find(kacs_marker_index *index, kacs_marked genome);

#endif
