/* Cutting the words of a list short, so that many become equal and one can stand for the others. */
#ifndef KACS_MATCH_COLLECTION_THINNING_H
#define KACS_MATCH_COLLECTION_THINNING_H

#include "match/collection/word_list.h"

/* Each cuts the words to at most `length` letters, and keeps the first of those that are then
 * equal. False if the context has stopped. */

/* The one that is kept gets all their colors. */
bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers);

/* leaders[n] becomes the number of the one that is kept, for each number n that is dropped. */
bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers);

#endif
