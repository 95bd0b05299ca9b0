#ifndef KACS_MATCH_NEAREST_H
#define KACS_MATCH_NEAREST_H

#include "match/staircase.h"

/* The longest exact matches of the starts in `runs`, in the form of kacs_answers. */
void kacs_nearest_words(kacs_finder *finder, const kacs_range *runs, size_t run_count,
                        uint8_t *lengths, uint32_t *places);

#endif
