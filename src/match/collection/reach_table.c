/* A row has a byte for each y, so that one match can raise all of them at once.
 *
 * Invariant: a reach other than KACS_REACH_SHORT is final once its tier is done.
 * Cost: each function is one pass over the rows, which the threads share by slices. */
#include "match/collection/reach_table.h"

#include <string.h>

enum {
    SLICES = 256,
    LOOK_AHEAD = 16,
    TILE = 64 /* rows that are transposed at a time: a cache line of each column */
};

typedef struct sweep {
    const kacs_reach_table *table;
    const bool *asked;
    int length;
    kacs_word_list *queries;
    uint32_t *listed; /* for each slice */
    uint8_t *columns;
} sweep;

static kacs_span numbers_of(const sweep *s, size_t slice)
{
    return kacs_slice_of(s->table->cohort->dictionary->count, slice, SLICES);
}

static bool run(sweep s, kacs_loop_fn *body)
{
    const kacs_workers *workers = s.table->cohort->workers;
    return kacs_workers_for(workers, SLICES, body, &s) && kacs_context_poll(workers->context);
}

static void start_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sweep *s = data;
    kacs_reach_row first[2]; /* by whether the word is asked */
    memset(first, KACS_REACH_OFTEN, sizeof first);
    memset(first[true].lanes, KACS_REACH_SHORT, s->table->cohort->y_count);
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t w = numbers.start; w < numbers.end; w++)
        s->table->rows[w] = first[s->asked[w]];
}

bool kacs_reach_table_start(const kacs_reach_table *table, const bool *asked)
{
    return run((sweep){table, .asked = asked}, start_slice);
}

/* No reach has its top bit set, so subtracting 1 from each byte sets one only if some byte is 0. */
static bool is_open(const kacs_reach_row *row)
{
    uint64_t parts[KACS_COLORS / 8];
    memcpy(parts, row, sizeof parts);
    uint64_t borrows = 0;
    for (size_t p = 0; p < KACS_COLORS / 8; p++)
        borrows |= parts[p] - UINT64_C(0x0101010101010101);
    return borrows & UINT64_C(0x8080808080808080);
}

/* Each slice is one group of the list, with room for all its words. */
static void list_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sweep *s = data;
    const kacs_reach_table table = *s->table;
    const kacs_word *words = table.cohort->dictionary->words;
    const kacs_span numbers = numbers_of(s, slice);
    const kacs_tagged group =
        kacs_tagged_slice(&s->queries->grouped, (size_t)numbers.start, (size_t)numbers.end);
    uint32_t count = 0;
    for (uint32_t w = (uint32_t)numbers.start; w < numbers.end; w++) {
        table.leaders[w] = w;
        group.words[count] = words[w];
        group.tags[count] = w;
        count += is_open(&table.rows[w]) && kacs_word_length(words[w]) >= s->length;
    }
    s->listed[slice] = count;
}

bool kacs_reach_table_list(const kacs_reach_table *table, int length, kacs_word_list *queries)
{
    uint32_t listed[SLICES];
    const sweep s = {table, .length = length, .queries = queries, .listed = listed};
    queries->groups = SLICES;
    for (size_t slice = 0; slice <= SLICES; slice++)
        queries->bounds[slice] = (uint32_t)numbers_of(&s, slice).start;
    return run(s, list_slice) && kacs_word_list_gather(queries, listed, table->cohort->workers);
}

static void follow_row(kacs_reach_row *row, kacs_reach_row leader, uint8_t length)
{
    for (size_t lane = 0; lane < KACS_COLORS; lane++) {
        const uint8_t found = leader.lanes[lane];
        const uint8_t offer = found < length || found == KACS_REACH_CROWDED ? found : length;
        row->lanes[lane] = offer > row->lanes[lane] ? offer : row->lanes[lane];
    }
}

static void follow_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sweep *s = data;
    const kacs_reach_table table = *s->table;
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        __builtin_prefetch(table.rows + table.leaders[kacs_min(w + LOOK_AHEAD, numbers.end - 1)]);
        if (table.leaders[w] != w)
            follow_row(&table.rows[w], table.rows[table.leaders[w]], (uint8_t)s->length);
    }
}

bool kacs_reach_table_follow(const kacs_reach_table *table, int length)
{
    return run((sweep){table, .length = length}, follow_slice);
}

static void transpose_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sweep *s = data;
    const kacs_cohort *cohort = s->table->cohort;
    const kacs_reach_row *rows = s->table->rows;
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t first = numbers.start; first < numbers.end; first += TILE) {
        const int64_t end = kacs_min(first + TILE, numbers.end);
        for (size_t lane = 0; lane < cohort->y_count; lane++) {
            uint8_t *restrict column = s->columns + lane * cohort->dictionary->count;
            for (int64_t w = first; w < end; w++)
                column[w] = rows[w].lanes[lane];
        }
    }
}

bool kacs_reach_table_transpose(const kacs_reach_table *table, uint8_t *columns)
{
    return run((sweep){table, .columns = columns}, transpose_slice);
}
