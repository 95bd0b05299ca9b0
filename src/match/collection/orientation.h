/* Turning the segments of a draft to face the way that its relatives do. */
#ifndef KACS_MATCH_COLLECTION_ORIENTATION_H
#define KACS_MATCH_COLLECTION_ORIENTATION_H

#include "match/collection/dictionary.h"

/* Replaces each segment of the parse's text by its reverse complement, where the dictionary has
 * more of that one's words. False if the context has stopped. */
bool kacs_orient(kacs_parse *parse, const kacs_dictionary *dictionary, const kacs_workers *workers);

#endif
