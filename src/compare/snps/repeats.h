/* The positions of a reference that lie in a repeat, by the paper's mappability. */
#ifndef KACS_COMPARE_SNPS_REPEATS_H
#define KACS_COMPARE_SNPS_REPEATS_H

#include "core/bit_set.h"
#include "match/window/window.h"

/* A short read cannot tell the copies of such a string apart, and chance gives none. */
enum {
    KACS_REPEAT_LETTERS = 50,
    KACS_REPEAT_ERRORS = 2
};

/* Adds each position of the indexed genome that lies in a substring of KACS_REPEAT_LETTERS which is
 * not unique under Hamming distance. False if the context has stopped. */
bool kacs_repeats_find(const kacs_finder_setup *setup, int threads, kacs_bit_set *repeats);

#endif
