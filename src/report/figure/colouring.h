/* The groups of one column of the metadata, and their marks. */
#ifndef KACS_REPORT_FIGURE_COLOURING_H
#define KACS_REPORT_FIGURE_COLOURING_H

#include "report/metadata/metadata.h"

enum {
    /* Readers tell only so many colours apart, so further groups have the same ones with stripes.
     */
    KACS_GROUP_COLOURS = 8,
    KACS_GROUP_PATTERNS = 4,
    KACS_MOST_GROUPS = KACS_GROUP_COLOURS * KACS_GROUP_PATTERNS,
    KACS_GROUP_OTHER = KACS_MOST_GROUPS, /* of all the rarer values */
    KACS_NO_GROUP                        /* of a taxon without a value */
};

typedef struct kacs_colouring {
    const kacs_metadata_column *column;
    const char *values[KACS_MOST_GROUPS]; /* the commonest, in natural order: SC2 before SC10 */
    int count;
    size_t others;   /* values */
    uint8_t *groups; /* of each taxon */
} kacs_colouring;

/* On failure the colouring can still be freed. */
bool kacs_colouring_create(kacs_colouring *colouring, const kacs_metadata_column *column,
                           size_t taxa);
void kacs_colouring_free(kacs_colouring *colouring);

#endif
