/* How many words a sample has at each count, and what that says of its reads. Errors give a flood
 * of rare words, and the genome a peak near its depth. */
#ifndef KACS_ASSEMBLE_SPECTRUM_H
#define KACS_ASSEMBLE_SPECTRUM_H

#include "assemble/kmer_table.h"

enum {
    KACS_SPECTRUM_COUNTS = 1 << 16
};

/* It starts as zeros. */
typedef struct kacs_spectrum {
    uint64_t occurrences;                 /* of all words */
    uint64_t words[KACS_SPECTRUM_COUNTS]; /* the last entry has all greater counts too */
} kacs_spectrum;

void kacs_spectrum_add(kacs_spectrum *spectrum, const kacs_kmer_table *table);

/* The words that are seen at least so often, and their occurrences. */
uint64_t kacs_spectrum_words(const kacs_spectrum *spectrum, uint32_t least);
uint64_t kacs_spectrum_occurrences(const kacs_spectrum *spectrum, uint32_t least);

/* The median count of those words; 0 if there are none. */
uint32_t kacs_spectrum_median(const kacs_spectrum *spectrum, uint32_t least);

/* The count at the valley between the errors and the genome, and at least 3; 0 if the two do not
 * stand apart. */
uint32_t kacs_spectrum_valley(const kacs_spectrum *spectrum);

/* The mean count of the genome's single-copy words, most of which are near `usual`. */
double kacs_spectrum_depth(const kacs_spectrum *spectrum, uint32_t valley, uint32_t usual);

/* The occurrences of the genome's words, with those that lie below the valley. */
double kacs_spectrum_true_occurrences(const kacs_spectrum *spectrum, uint32_t valley, double depth);

#endif
