/* The runs of y lead from its places to their words, and its reaches are copied out of the tiles.
 *
 * Invariant: a place is only a hint, which the walk verifies.
 * Cost: one pass over the dictionary, and one over y. */
#include "match/collection/cohort.h"

#include <string.h>

/* The reaches are whole tiles, and are read eight at a time. */
int64_t kacs_column_bytes(int64_t words)
{
    return words * (int64_t)(sizeof(uint32_t) + 1) + KACS_TILE_WORDS + (int64_t)sizeof(uint64_t);
}

bool kacs_column_make(kacs_reach_column *column, const kacs_cohort *cohort, size_t lane,
                      kacs_reaches found, kacs_buffer *space)
{
    const kacs_settings *settings = cohort->settings;
    const kacs_parse *y = cohort->ys[lane];
    const size_t words = cohort->dictionary->count;
    uint32_t *places = kacs_buffer_fit(space, (size_t)kacs_column_bytes((int64_t)words), 1);
    if (!places)
        return false;
    memset(places, 0xff, words * sizeof *places);
    uint8_t *reaches = (uint8_t *)(places + words);
    for (size_t first = 0; first < words; first += KACS_TILE_WORDS)
        memcpy(reaches + first,
               found.tiles + first * kacs_row_width(cohort->y_count) + lane * KACS_TILE_WORDS,
               KACS_TILE_WORDS);
    for (const kacs_run *run = y->runs; run < y->runs + y->run_count; run++)
        for (uint32_t j = run->start, end = run[1].start, *place = places + run->number; j < end;
             j++)
            *place++ = j;
    *column = (kacs_reach_column){y->text,
                                  cohort->workers->context,
                                  settings->errors,
                                  settings->edit,
                                  kacs_bulk_cap(KACS_DNA_PLANES, settings->errors, settings->edit),
                                  found.least,
                                  reaches,
                                  places};
    return true;
}
