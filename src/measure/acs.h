/* The average common substring distance of Ulitsky et al., with k errors. */
#ifndef KACS_MEASURE_ACS_H
#define KACS_MEASURE_ACS_H

#include "seq/text.h"

/* The sum of lambda of a text against itself, which needs no search. */
uint64_t kacs_acs_self_sum(const kacs_text *text);

/* One genome's side of a pair. */
typedef struct kacs_acs_side {
    int64_t length;
    uint64_t self_sum;
    double mean; /* of lambda against the other genome; raised to 1 where it is used */
} kacs_acs_side;

/* The same to the last bit whichever side comes first. */
double kacs_acs_distance(kacs_acs_side x, kacs_acs_side y);

#endif
