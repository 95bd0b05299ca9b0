/* A sample of the words of some DNA: those that begin with a fixed motif, so that every genome
 * samples the same words. */
#ifndef KACS_MATCH_COLLECTION_SAMPLING_H
#define KACS_MATCH_COLLECTION_SAMPLING_H

#include "match/collection/word.h"

/* It starts as zeros, and the caller frees the words. */
typedef struct kacs_sample {
    kacs_word *words;
    size_t count;
    size_t room;
} kacs_sample;

/* The length of the shortest motif that by chance leaves at most `most` words of one strand. */
int kacs_motif_letters(int64_t letters, int64_t most);

/* Words may run on past the end of a segment. False if memory ran out. */
bool kacs_sample_take(kacs_sample *sample, const kacs_text *text, int motif_letters,
                      bool either_strand);

#endif
