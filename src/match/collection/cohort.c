/* The runs of y lead from its places to their words, which gives both tables.
 *
 * Invariant: a place is only a hint, which the walk verifies; a lone word is a fact.
 * Cost: one pass over the dictionary, and one over y. */
#include "match/collection/cohort.h"

#include <string.h>

static size_t lone_words(int64_t length)
{
    return (size_t)length / 64 + 1;
}

int64_t kacs_column_bytes(int64_t words, int64_t length)
{
    return (int64_t)(lone_words(length) * sizeof(uint64_t)) + words * (int64_t)sizeof(uint32_t);
}

bool kacs_column_make(kacs_reach_column *column, const kacs_cohort *cohort, size_t lane,
                      kacs_reaches found, kacs_buffer *space)
{
    const kacs_parse *y = cohort->ys[lane];
    const size_t words = cohort->dictionary->count;
    const int64_t length = y->text->length;
    uint64_t *lone = kacs_buffer_fit(space, (size_t)kacs_column_bytes((int64_t)words, length), 1);
    if (!lone)
        return false;
    uint32_t *places = memset(lone + lone_words(length), 0xff, words * sizeof *places);
    const uint8_t *reaches = found.columns + lane * words;
    uint64_t bits = 0;
    for (const kacs_run *run = y->runs; run < y->runs + y->run_count; run++) {
        size_t number = run->number;
        for (uint32_t j = run->start, end = run[1].start; j < end; j++, number++) {
            places[number] = j;
            bits = bits >> 1 | (uint64_t)(reaches[number] == KACS_REACH_ONCE) << 63;
            lone[j >> 6] = bits;
        }
    }
    lone[length >> 6] = bits >> 1 >> (63 - (length & 63));
    *column = (kacs_reach_column){
        y->text, cohort->settings->errors, found.least, reaches, places, lone, length};
    return true;
}
