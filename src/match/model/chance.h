/* How long matches get by chance: the paper's Theorem 3, with a binomial tail for its bound. */
#ifndef KACS_MATCH_MODEL_CHANCE_H
#define KACS_MATCH_MODEL_CHANCE_H

#include "match/index/word_index.h"

/* How real genomes depart from independent letters. */
typedef struct kacs_calibration {
    double edit_gain; /* allowing indels multiplies the occurrences by this, for each error */
    double
        most_skew; /* the greatest collision chance that is believed, over that of even letters */
    double rare_occurrences; /* a window with no more than this is unlikely to occur */
} kacs_calibration;

typedef struct kacs_chance {
    const kacs_calibration *calibration;
    double words;     /* in the index */
    double collision; /* the chance that two letters are equal */
    int errors;
    bool edit;
    bool both_strands;
} kacs_chance;

kacs_chance kacs_chance_of(const kacs_calibration *calibration, const kacs_word_index *index,
                           int errors, bool edit);

/* The expected number of occurrences of a window. */
double kacs_chance_occurrences(const kacs_chance *chance, int64_t length);

/* The shortest window that is expected to occur at most `occurrences` times. */
int64_t kacs_chance_length(const kacs_chance *chance, double occurrences);

/* The same for an exact match. */
int kacs_chance_exact_length(const kacs_chance *chance, double occurrences);

#endif
