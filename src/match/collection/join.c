/* The lengths are found in tiers, the longest first. A tier finds every match of at least some
 * depth, and only the words that some y has left without a match go on to the next. That one need
 * not tell longer matches apart, so its words are cut short, and many of them become equal.
 *
 * Invariant: after a tier, each reach of at least its depth is exact, and the others are still 0.
 * Cost: see tier.c. It grows with the different words, not with the genomes that have them. */
#include "match/collection/join.h"

#include "match/collection/depths.h"
#include "match/collection/reach_table.h"
#include "match/collection/thinning.h"
#include "match/collection/tier.h"

void kacs_join_space_free(kacs_join_space *space)
{
    kacs_buffer_free(&space->rows);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->targets);
}

/* The buffer of the queries first holds the coloring, and that of the targets lastly the columns.
 */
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
    kacs_reach_table table;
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
    const bool first = longest == KACS_KMER_LETTERS;
    if (!kacs_reach_table_list(&j->table, depth, &j->queries))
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
           (first || kacs_reach_table_follow(&j->table, longest));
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
    joiner j = {cohort, {cohort, rows, (uint32_t *)(rows + words)}, .least = KACS_KMER_LETTERS + 1};
    kacs_word_list_place(&j.targets, columns, target_room(coloring));
    kacs_word_list_place(&j.queries, join->space->queries.memory, words);
    bool ok = kacs_coloring_list(coloring, &j.targets) &&
              kacs_reach_table_start(&j.table, coloring->asked);
    const kacs_depths depths = depths_of(coloring);
    for (int t = 0; ok && t < depths.count; t++)
        ok = join_tier(&j, depths.items[t], work * depths.costs[t] / depths.cost);
    *reaches = (kacs_reaches){columns, j.least};
    return ok && kacs_reach_table_transpose(&j.table, columns);
}
