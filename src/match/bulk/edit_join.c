/* The bulk search under edit distance is one tier of the join, whose targets are the words of y.
 *
 * Invariant: its plan depends on the load alone, so threads change no answer.
 * Cost: that of the tier, and a pass over y and the queries to list them. */
#include "match/bulk/bulk.h"

#include "match/join/tier.h"

#include <string.h>

static kacs_join_load join_load(const kacs_bulk_load *load, int depth)
{
    return (kacs_join_load){load->costs, *load->chance, (double)load->queries, depth, .threads = 1};
}

double kacs_edit_join_cost(const kacs_edit_plan *plan, const kacs_bulk_load *load)
{
    const kacs_join_load join = join_load(load, plan->depth);
    return (load->tried ? 0 : load->costs->ns.descent_page * load->chance->words) +
           kacs_join_plan_cost(&plan->tier, &join);
}

/* A greater depth has longer keys, but leaves more queries unsettled. */
double kacs_edit_plan_choose(const kacs_bulk_load *load, kacs_edit_plan *plan)
{
    const int least = 2 * load->chance->errors + 1;
    int depth = least;
    while (kacs_bulk_leaves_few(load, depth + 1))
        depth++;
    double best = INFINITY;
    for (; depth >= least; depth--) {
        kacs_edit_plan next = {.depth = depth};
        const kacs_join_load join = join_load(load, depth);
        kacs_join_plan_choose(&join, &next.tier);
        const double cost = kacs_edit_join_cost(&next, load) + kacs_bulk_leftover_cost(load, depth);
        if (cost >= best)
            break;
        best = cost;
        *plan = next;
    }
    return best;
}

static kacs_span part_of(size_t count, size_t part)
{
    const int64_t start = (int64_t)part * KACS_MOST_WRITTEN;
    return (kacs_span){start, kacs_min(start + KACS_MOST_WRITTEN, (int64_t)count)};
}

static void write_numbered(kacs_word_writer *writer, kacs_word *words, kacs_span numbers)
{
    uint32_t tags[KACS_MOST_WRITTEN];
    for (int64_t n = numbers.start; n < numbers.end; n++)
        tags[n - numbers.start] = (uint32_t)n;
    kacs_word_writer_add(writer, (kacs_tagged){words, tags, (size_t)(numbers.end - numbers.start)});
}

static void write_targets(const void *data, size_t part, kacs_word_writer *writer)
{
    const kacs_bulk_task *task = data;
    const kacs_span places = part_of((size_t)task->index->text.length, part);
    kacs_word words[KACS_MOST_WRITTEN + KACS_KERNEL_SLACK];
    kacs_words_extract(words, task->kernel, &task->index->text, places);
    write_numbered(writer, words, places);
}

static void write_queries(const void *data, size_t part, kacs_word_writer *writer)
{
    const kacs_bulk_task *task = data;
    const kacs_span numbers = part_of(task->queries.count, part);
    kacs_word words[KACS_MOST_WRITTEN + KACS_KERNEL_SLACK];
    for (int64_t q = numbers.start; q < numbers.end; q++)
        words[q - numbers.start] = kacs_word_prefix(task->queries.kmers[q], KACS_KMER_BASES);
    write_numbered(writer, words, numbers);
}

static size_t parts_of(size_t count)
{
    return (size_t)kacs_divide_up((int64_t)count, KACS_MOST_WRITTEN);
}

void kacs_edit_join_run(const kacs_bulk_task *task, const kacs_edit_plan *plan)
{
    const kacs_workers workers = {task->kernel, task->threads, task->context};
    const size_t count = task->queries.count;
    const size_t places = (size_t)task->index->text.length;
    const kacs_list_size for_targets = {places, 1, kacs_most_group_letters(places), task->threads};
    kacs_list_size for_queries = for_targets;
    for_queries.words = (size_t)kacs_max((int64_t)count, (int64_t)task->least_room);
    memset(task->lengths, 0, count);
    if (task->places)
        memset(task->places, 0, count * sizeof *task->places);
    kacs_word_list targets;
    kacs_word_list queries;
    if (kacs_context_require(
            task->context, kacs_word_list_init(&targets, for_targets, &task->space->targets) &&
                               kacs_word_list_init(&queries, for_queries, &task->space->queries)) &&
        kacs_word_list_split(&targets, plan->tier.leaves->letters.group, &workers) &&
        kacs_word_list_fill(&targets, parts_of(places), write_targets, task, &workers) &&
        kacs_word_list_fill(&queries, parts_of(count), write_queries, task, &workers))
        kacs_tier_join(&(kacs_tier){
            &workers,
            &plan->tier,
            &queries,
            &targets,
            {task->lengths, 1, task->places, task->queries.places, (uint32_t)task->exclusion},
            task->work});
}
