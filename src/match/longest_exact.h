/* The bulk search of the greedy method. */
#ifndef KACS_MATCH_LONGEST_EXACT_H
#define KACS_MATCH_LONGEST_EXACT_H

#include "match/staircase.h"

/* The longest exact matches of the starts in `runs`, in the form of kacs_answers. */
void kacs_longest_exact_find(kacs_finder *finder, const kacs_range *runs, size_t run_count,
                             uint8_t *lengths, uint32_t *places);

#endif
