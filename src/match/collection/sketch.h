/* How many different words some genomes have, from a sample. */
#ifndef KACS_MATCH_COLLECTION_SKETCH_H
#define KACS_MATCH_COLLECTION_SKETCH_H

#include "match/collection/workers.h"

/* words[n] becomes about the number of different words in texts 0 to n. With `either_strand`, a
 * word and its reverse complement are one. False if the context has stopped. */
bool kacs_sketch_words(const kacs_text *const *texts, size_t count, bool either_strand,
                       double *words, const kacs_workers *workers);

#endif
