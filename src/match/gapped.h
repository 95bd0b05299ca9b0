#ifndef KACS_MATCH_GAPPED_H
#define KACS_MATCH_GAPPED_H

#include "match/extend.h"

/* An alignment under way, in one direction from a pair of positions. */
typedef struct kacs_gapped {
    const kacs_text *x;
    const kacs_text *y;
    int64_t i;
    int64_t j;
    bool leftwards;
    kacs_lengths room;

    kacs_lengths taken;
    int64_t score;      /* a match adds one, and a mismatch takes one away */
    kacs_steps *blocks; /* gets the stretches without gaps, as matches */
    bool out_of_memory;
} kacs_gapped;

/* Goes on for as long as the two texts look homologous. */
void kacs_gapped_extend(kacs_gapped *alignment);

#endif
