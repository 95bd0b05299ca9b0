/* The lengths are found in tiers, the longest first. A tier finds every match of at least some
 * depth, and only the words that some y has left without a match go on to the next. That one need
 * not tell longer matches apart, so its words are cut short, and many of them become equal.
 *
 * Invariant: after a tier, each reach of at least its depth is exact, and the others are still 0.
 * Cost: see tier.c. It grows with the different words, not with the genomes that have them. */
#include "match/collection/join.h"

#include <string.h>

/* Each word's reach in each y of a cohort, while the join raises it.
 *
 * A row has a byte for each y, so that one match can raise all of them at once.
 *
 * Invariant: a reach other than KACS_REACH_SHORT is final once its tier is done.
 * Cost: each function is one pass over the rows, which the threads share by slices. */

/* A word is open while its reach in some y is still KACS_REACH_SHORT. */
typedef struct reach_table {
    const kacs_cohort *cohort;
    kacs_reach_row *rows; /* for each word */
    uint32_t *leaders;    /* for each word, the query that stands for it in the tier in hand */
} reach_table;

/* All of these return false if the context has stopped. */

enum {
    SLICES = 256,
    LOOK_AHEAD = 16,
    TILE = 64 /* rows that are transposed at a time: a cache line of each column */
};

typedef struct sweep {
    const reach_table *table;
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

/* Opens the words that are asked, and no others. */
static bool reach_table_start(const reach_table *table, const bool *asked)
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
    const reach_table table = *s->table;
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

/* Makes the queries the open words of at least `length` letters, and each word its own leader. */
static bool reach_table_list(const reach_table *table, int length, kacs_word_list *queries)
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
    const reach_table table = *s->table;
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        __builtin_prefetch(table.rows + table.leaders[kacs_min(w + LOOK_AHEAD, numbers.end - 1)]);
        if (table.leaders[w] != w)
            follow_row(&table.rows[w], table.rows[table.leaders[w]], (uint8_t)s->length);
    }
}

/* Gives each word what its leader has found, as far as the `length` letters that they share. */
static bool reach_table_follow(const reach_table *table, int length)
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

/* Writes the table as [lane][word]. */
static bool reach_table_transpose(const reach_table *table, uint8_t *columns)
{
    return run((sweep){table, .columns = columns}, transpose_slice);
}

/* ---- The tiers ---- */

void kacs_join_space_free(kacs_join_space *space)
{
    kacs_buffer_free(&space->rows);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->targets);
}

/* The queries' buffer holds the coloring first, and the targets' holds the columns last. */
static size_t query_bytes(const kacs_cohort *cohort)
{
    return kacs_word_list_bytes(cohort->dictionary->count);
}

static size_t target_room(const kacs_coloring *coloring)
{
    return coloring->targets + kacs_short_target_count(coloring->cohort);
}

static size_t target_bytes(const kacs_coloring *coloring)
{
    const kacs_cohort *cohort = coloring->cohort;
    return (size_t)kacs_max((int64_t)kacs_word_list_bytes(target_room(coloring)),
                            (int64_t)(cohort->y_count * cohort->dictionary->count));
}

static size_t row_bytes(const kacs_cohort *cohort)
{
    return cohort->dictionary->count * (sizeof(kacs_reach_row) + sizeof(uint32_t));
}

int64_t kacs_join_bytes(const kacs_join *join)
{
    const kacs_cohort *cohort = join->coloring.cohort;
    return (int64_t)(query_bytes(cohort) + target_bytes(&join->coloring) + row_bytes(cohort));
}

bool kacs_join_prepare(kacs_join *join, const kacs_cohort *cohort, kacs_join_space *space)
{
    join->space = space;
    void *memory = kacs_buffer_fit(&space->queries, query_bytes(cohort), 1);
    return kacs_context_require(cohort->workers->context, memory != NULL) &&
           kacs_coloring_make(&join->coloring, cohort, memory);
}

typedef struct joiner {
    const kacs_cohort *cohort;
    reach_table table;
    kacs_word_list queries;
    kacs_word_list targets;
    int least; /* the depth of the last tier that has run */
} joiner;

static kacs_join_load load_of(const joiner *j, int depth)
{
    const kacs_settings *settings = j->cohort->settings;
    return (kacs_join_load){settings, depth, (double)j->queries.items.count,
                            (double)j->targets.items.count};
}

/* A tier costs a pass over the targets for each leaf, however few queries are left. */
static bool is_worth_a_tier(const joiner *j, int depth)
{
    const kacs_join_load load = load_of(j, depth);
    kacs_join_plan plan;
    kacs_join_plan_choose(&load, &plan);
    return plan.cost <
           load.queries * (double)j->cohort->y_count * load.settings->costs->collection.unsettled;
}

/* Finds the reaches from `depth` up to the last tier's. */
static bool join_tier(joiner *j, int depth, double work)
{
    const kacs_workers *workers = j->cohort->workers;
    const int longest = j->least - 1;
    const bool first = longest == KACS_KMER_BASES;
    if (!reach_table_list(&j->table, depth, &j->queries))
        return false;
    if (!first && !is_worth_a_tier(j, depth))
        return kacs_context_advance(workers->context, work);
    kacs_short_targets_append(j->cohort, (kacs_span){depth, j->least}, &j->targets);
    if (!first && !(kacs_thin_targets(&j->targets, longest, workers) &&
                    kacs_thin_queries(&j->queries, longest, j->table.leaders, workers)))
        return false;
    const kacs_join_load load = load_of(j, depth);
    kacs_join_plan plan;
    kacs_join_plan_choose(&load, &plan);
    j->least = depth;
    return kacs_tier_join(
               &(kacs_tier){workers, &plan, &j->queries, &j->targets, j->table.rows, work}) &&
           (first || reach_table_follow(&j->table, longest));
}

static kacs_depths depths_of(const kacs_coloring *coloring)
{
    const kacs_cohort *cohort = coloring->cohort;
    const kacs_settings *settings = cohort->settings;
    double letters = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        letters += (double)cohort->ys[lane]->text->length;
    const kacs_join_size size = {
        (double)coloring->queries, (double)coloring->variable, (double)coloring->targets,
        letters / (double)cohort->y_count * (settings->both_strands ? 2 : 1)};
    return kacs_depths_choose(settings, &size);
}

bool kacs_join_run(const kacs_join *join, double work, kacs_reaches *reaches)
{
    const kacs_coloring *coloring = &join->coloring;
    const kacs_cohort *cohort = coloring->cohort;
    const size_t words = cohort->dictionary->count;
    kacs_reach_row *rows = kacs_buffer_fit(&join->space->rows, row_bytes(cohort), 1);
    uint8_t *columns = kacs_buffer_fit(&join->space->targets, target_bytes(coloring), 1);
    if (!kacs_context_require(cohort->workers->context, rows && columns))
        return false;
    joiner j = {cohort, {cohort, rows, (uint32_t *)(rows + words)}, .least = KACS_KMER_BASES + 1};
    kacs_word_list_place(&j.targets, columns, target_room(coloring));
    kacs_word_list_place(&j.queries, join->space->queries.memory, words);
    bool ok =
        kacs_coloring_list(coloring, &j.targets) && reach_table_start(&j.table, coloring->asked);
    const kacs_depths depths = depths_of(coloring);
    for (int t = 0; ok && t < depths.count; t++)
        ok = join_tier(&j, depths.items[t], work * depths.costs[t] / depths.cost);
    *reaches = (kacs_reaches){columns, j.least};
    return ok && reach_table_transpose(&j.table, columns);
}
