/* How long matches get by chance, in a text of independent letters. The search uses these figures
 * to choose between methods that are all exact, so they affect its speed and never its result. */
#ifndef KACS_SEARCH_MODEL_CHANCE_H
#define KACS_SEARCH_MODEL_CHANCE_H

#include "index/word_index.h"

typedef struct kacs_chance {
    double words;     /* in the index */
    double collision; /* the chance that two letters are equal */
    int errors;
    bool edit;
    bool both_strands;
} kacs_chance;

kacs_chance kacs_chance_of(const kacs_word_index *index, int errors, bool edit);

/* The expected number of occurrences of a window. */
double kacs_chance_occurrences(const kacs_chance *chance, int64_t length);

/* The shortest window that is expected to occur at most `occurrences` times. */
int64_t kacs_chance_length(const kacs_chance *chance, double occurrences);

/* The same for an exact match. */
int kacs_chance_exact_length(const kacs_chance *chance, double occurrences);

#endif
