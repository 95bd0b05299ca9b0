/* The lengths are found in tiers, the longest first. A tier finds every match of at least some
 * depth, and only the words that some y has left without a match go on to the next. That one need
 * not tell longer matches apart, so its words are cut short, and many of them become equal.
 *
 * Invariant: after a tier, each reach of at least its depth is exact. The others are still 0, or
 * one less than the depth and so exact too.
 * Cost: see join/tier.c. It grows with the different words, not with the genomes that have them. */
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
    uint8_t *rows; /* for each word */
    size_t width;
    uint32_t *leaders; /* for each word, the query that stands for it in the tier in hand */
} reach_table;

/* All of these return false if the context has stopped. */

enum {
    SLICES = 256,
    LOOK_AHEAD = 16
};

typedef struct sweep {
    const reach_table *table;
    const bool *asked;
    int length;
    int least; /* the depth of the last tier */
} sweep;

static uint8_t *row_of(const reach_table *table, int64_t word)
{
    return table->rows + (size_t)word * table->width;
}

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
    const reach_table table = *s->table;
    uint8_t first[2][KACS_COLORS]; /* by whether the word is asked */
    memset(first, KACS_REACH_OFTEN, sizeof first);
    memset(first[true], KACS_REACH_SHORT, table.cohort->y_count);
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t w = numbers.start; w < numbers.end; w++)
        for (size_t lane = 0; lane < table.width; lane += KACS_TAG_LANES)
            memcpy(row_of(&table, w) + lane, first[s->asked[w]] + lane, KACS_TAG_LANES);
    kacs_context_poll(table.cohort->workers->context); /* fresh pages are slow to come */
}

/* Opens the words that are asked, and no others. */
static bool reach_table_start(const reach_table *table, const bool *asked)
{
    return run((sweep){table, .asked = asked}, start_slice);
}

/* No reach has its top bit set, so subtracting 1 from each byte sets one only if some byte is 0. */
static bool is_open(const uint8_t *row, size_t width)
{
    uint64_t borrows = 0;
    for (size_t lane = 0; lane < width; lane += KACS_TAG_LANES) {
        uint64_t parts[KACS_TAG_LANES / 8];
        memcpy(parts, row + lane, sizeof parts);
        for (size_t p = 0; p < KACS_TAG_LANES / 8; p++)
            borrows |= parts[p] - UINT64_C(0x0101010101010101);
    }
    return borrows & UINT64_C(0x8080808080808080);
}

/* A word that goes on from the one before it matches at most one letter less. So where that one has
 * the least reach that was looked for, and this one has none, it has just that. */
static void inherit_reaches(const reach_table *table, int64_t w, uint8_t least)
{
    const kacs_word *words = table->cohort->dictionary->words;
    if (kacs_word_length(words[w - 1]) < least || kacs_word_length(words[w]) < least - 1 ||
        kacs_word_prefix(words[w - 1] >> 1, least - 1) != kacs_word_prefix(words[w], least - 1))
        return;
    uint8_t *restrict row = row_of(table, w);
    const uint8_t *restrict before = row_of(table, w - 1);
    for (size_t first = 0; first < table->width; first += KACS_TAG_LANES)
        for (size_t lane = first; lane < first + KACS_TAG_LANES; lane++)
            row[lane] |= (row[lane] == KACS_REACH_SHORT ? least - 1 : 0) &
                         (before[lane] == least ? UINT8_MAX : 0);
}

static void list_slice(const void *data, size_t slice, kacs_word_writer *writer)
{
    const sweep *s = data;
    const reach_table table = *s->table;
    const kacs_word *words = table.cohort->dictionary->words;
    const kacs_span numbers = numbers_of(s, slice);
    kacs_word open[KACS_MOST_WRITTEN + KACS_KERNEL_SLACK];
    uint32_t tags[KACS_MOST_WRITTEN];
    for (uint32_t w = (uint32_t)numbers.start; w < numbers.end;) {
        size_t count = 0;
        for (; w < numbers.end && count < KACS_MOST_WRITTEN; w++) {
            table.leaders[w] = w;
            if (s->least > 0 && w > numbers.start && is_open(row_of(&table, w), table.width))
                inherit_reaches(&table, w, (uint8_t)s->least);
            open[count] = words[w];
            tags[count] = w;
            count +=
                is_open(row_of(&table, w), table.width) && kacs_word_length(words[w]) >= s->length;
        }
        kacs_word_writer_add(writer, (kacs_tagged){open, tags, count});
    }
}

/* Makes the queries the open words of at least `length` letters, and each word its own leader. */
static bool reach_table_list(const reach_table *table, int length, int least,
                             kacs_word_list *queries)
{
    kacs_word_list_clear(queries);
    return kacs_word_list_fill(queries, SLICES, list_slice,
                               &(sweep){table, .length = length, least}, table->cohort->workers);
}

static void follow_row(uint8_t *restrict row, const uint8_t *leader, uint8_t length)
{
    for (size_t lane = 0; lane < KACS_TAG_LANES; lane++) {
        const uint8_t found = leader[lane];
        const uint8_t offer = found < length || found == KACS_REACH_CROWDED ? found : length;
        row[lane] = offer > row[lane] ? offer : row[lane];
    }
}

static void follow_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sweep *s = data;
    const reach_table table = *s->table;
    const kacs_span numbers = numbers_of(s, slice);
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        __builtin_prefetch(
            row_of(&table, table.leaders[kacs_min(w + LOOK_AHEAD, numbers.end - 1)]));
        for (size_t lane = 0; table.leaders[w] != w && lane < table.width; lane += KACS_TAG_LANES)
            follow_row(row_of(&table, w) + lane, row_of(&table, table.leaders[w]) + lane,
                       (uint8_t)s->length);
    }
}

/* Gives each word what its leader has found, as far as the `length` letters that they share. */
static bool reach_table_follow(const reach_table *table, int length)
{
    return run((sweep){table, .length = length}, follow_slice);
}

static size_t tile_count(const kacs_cohort *cohort)
{
    return (size_t)kacs_divide_up((int64_t)cohort->dictionary->count, KACS_TILE_WORDS);
}

static void transpose_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const reach_table table = *((const sweep *)data)->table;
    const kacs_span tiles = kacs_slice_of(tile_count(table.cohort), slice, SLICES);
    uint8_t rows[KACS_TILE_WORDS * KACS_COLORS];
    for (int64_t t = tiles.start; t < tiles.end; t++) {
        uint8_t *tile = row_of(&table, t * KACS_TILE_WORDS);
        memcpy(rows, tile, KACS_TILE_WORDS * table.width);
        for (size_t first = 0; first < KACS_TILE_WORDS; first += KACS_CACHE_LINE)
            for (size_t lane = 0; lane < table.cohort->y_count; lane++)
#pragma GCC unroll 8
                for (size_t w = first; w < first + KACS_CACHE_LINE; w++)
                    tile[lane * KACS_TILE_WORDS + w] = rows[w * table.width + lane];
    }
}

/* Makes the rows the tiles of kacs_reaches. */
static bool reach_table_transpose(const reach_table *table)
{
    return run((sweep){.table = table}, transpose_slice);
}

/* ---- The tiers ---- */

/* A row and a leader, a query, and a target on each strand; the lists have some room to spare. */
int64_t kacs_join_word_bytes(size_t y_count)
{
    const size_t width = kacs_row_width(y_count);
    const size_t listed =
        3 * sizeof(kacs_word) + (1 + 2 * width / KACS_TAG_LANES) * sizeof(uint32_t);
    return (int64_t)(width + sizeof(uint32_t) + listed + listed / 6);
}

static kacs_list_size target_size(const kacs_coloring *coloring)
{
    const kacs_cohort *cohort = coloring->cohort;
    const size_t words = coloring->targets + kacs_short_target_count(cohort);
    return (kacs_list_size){words, kacs_row_width(cohort->y_count) / KACS_TAG_LANES,
                            kacs_most_group_letters(words), cohort->workers->threads};
}

static kacs_list_size query_size(const kacs_coloring *coloring)
{
    kacs_list_size size = target_size(coloring);
    size.words = coloring->queries;
    size.tags = 1;
    return size;
}

int64_t kacs_join_row_bytes(const kacs_join *join)
{
    const kacs_cohort *cohort = join->coloring.cohort;
    return (int64_t)(tile_count(cohort) * KACS_TILE_WORDS *
                     (kacs_row_width(cohort->y_count) + sizeof(uint32_t)));
}

int64_t kacs_join_list_bytes(const kacs_join *join)
{
    return (int64_t)(kacs_word_list_bytes(target_size(&join->coloring)) +
                     kacs_word_list_bytes(query_size(&join->coloring)));
}

static reach_table table_of(const kacs_join *join)
{
    const kacs_cohort *cohort = join->coloring.cohort;
    reach_table table = {cohort, join->rows->memory, .width = kacs_row_width(cohort->y_count)};
    table.leaders = (uint32_t *)row_of(&table, (int64_t)tile_count(cohort) * KACS_TILE_WORDS);
    return table;
}

/* The coloring lies where the table will. */
bool kacs_join_prepare(kacs_join *join, const kacs_cohort *cohort, kacs_buffer *rows)
{
    *join = (kacs_join){rows, {.cohort = cohort}};
    uint64_t *colors = kacs_buffer_fit(rows, (size_t)kacs_join_row_bytes(join), 1);
    if (!kacs_context_require(cohort->workers->context, colors != NULL))
        return false;
    join->coloring = (kacs_coloring){cohort, colors, colors + cohort->dictionary->count,
                                     .asked = (bool *)table_of(join).leaders};
    return kacs_coloring_make(&join->coloring);
}

typedef struct joiner {
    const kacs_cohort *cohort;
    reach_table table;
    kacs_word_list queries;
    kacs_word_list targets;
    int least; /* the depth of the last tier that has run; 0 before the first */
} joiner;

static void plan_tier(const joiner *j, int depth, kacs_join_plan *plan)
{
    const kacs_join_load load = kacs_cohort_load(j->cohort->settings, (double)j->queries.count,
                                                 (double)j->targets.count, depth);
    kacs_join_plan_choose(&load, plan);
}

/* A tier costs a pass over the targets for each leaf, however few queries are left. */
static bool is_worth_a_tier(const joiner *j, int depth)
{
    kacs_join_plan plan;
    plan_tier(j, depth, &plan);
    return plan.cost < (double)(j->queries.count * j->cohort->y_count) *
                           kacs_unsettled_cost(j->cohort->settings);
}

/* Finds the reaches from `depth` up to the last tier's. */
static bool join_tier(joiner *j, int depth, double work)
{
    const kacs_workers *workers = j->cohort->workers;
    const kacs_settings *settings = j->cohort->settings;
    const int indels = settings->edit ? settings->errors : 0;
    const int longest = j->least - 1;
    const bool first = j->least == 0;
    if (!reach_table_list(&j->table, depth, j->least, &j->queries))
        return false;
    if (!first && !is_worth_a_tier(j, depth))
        return kacs_context_advance(workers->context, work);
    const kacs_span lengths = {depth - indels, first ? KACS_KMER_BASES : j->least - indels};
    if (!kacs_short_targets_list(j->cohort, lengths, &j->targets) ||
        (!first && !(kacs_thin_targets(&j->targets, longest + indels, workers) &&
                     kacs_thin_queries(&j->queries, longest, j->table.leaders, workers))))
        return false;
    kacs_join_plan plan;
    plan_tier(j, depth, &plan);
    j->least = depth;
    return kacs_tier_join(&(kacs_tier){workers,
                                       &plan,
                                       &j->queries,
                                       &j->targets,
                                       {j->table.rows, .width = j->table.width},
                                       work}) &&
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
    joiner j = {cohort, .table = table_of(join)};
    kacs_buffer targets = {0};
    kacs_buffer queries = {0};
    bool ok =
        kacs_context_require(cohort->workers->context,
                             kacs_word_list_init(&j.targets, target_size(coloring), &targets) &&
                                 kacs_word_list_init(&j.queries, query_size(coloring), &queries)) &&
        kacs_coloring_list(coloring, &j.targets) && reach_table_start(&j.table, coloring->asked);
    const kacs_depths depths = depths_of(coloring);
    for (int t = 0; ok && t < depths.count; t++)
        ok = join_tier(&j, depths.items[t], work * depths.costs[t] / depths.cost);
    kacs_buffer_free(&targets);
    kacs_buffer_free(&queries);
    *reaches = (kacs_reaches){j.table.rows, j.least};
    return ok && reach_table_transpose(&j.table);
}
