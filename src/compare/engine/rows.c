#include "compare/engine/rows.h"

#include "compare/engine/bootstrap.h"
#include "core/machine.h"
#include "core/parallel.h"

#include <string.h>

enum {
    SMALL_GENOME = 1 << 18, /* letters; its index fits a core's cache, and is too small to share */
    LARGEST_GROUP = 8       /* threads on one large index, beyond which its serial parts show */
};

static int64_t longest_of(const kacs_genomes *genomes)
{
    int64_t longest = 0;
    for (size_t g = 0; g < genomes->count; g++)
        longest = kacs_max(longest, genomes->items[g].text.length);
    return longest;
}

int64_t kacs_rows_words(const kacs_rows *rows)
{
    return longest_of(rows->genomes) * (rows->settings.both_strands ? 2 : 1);
}

/* Threads that share a row save memory and need no spare rows, which suits large genomes. */
int kacs_rows_groups(const kacs_rows *rows, int threads)
{
    const int64_t groups =
        longest_of(rows->genomes) < SMALL_GENOME ? threads : kacs_divide_up(threads, LARGEST_GROUP);
    return (int)kacs_min(groups, (int64_t)rows->genomes->count);
}

kacs_engine_needs kacs_rows_needs(const kacs_rows *rows, int threads)
{
    int64_t for_queries = 0;
    for (size_t g = 0; g < rows->genomes->count; g++)
        for_queries += kacs_search_query_bytes(rows->genomes->items[g].text.length) +
                       (rows->params->bootstrap ? (int64_t)sizeof(kacs_classes) : 0);
    const int64_t words = kacs_rows_words(rows);
    return (kacs_engine_needs){.groups = kacs_rows_groups(rows, threads),
                               .for_thread = words,
                               .for_group = words * KACS_INDEXED_WORD_BYTES + for_queries,
                               .least_scratch = KACS_LEAST_PASS_BYTES + words};
}

bool kacs_row_init(kacs_indexed_row *row, kacs_rows *rows, const kacs_tile *tile, int threads)
{
    const size_t most = (size_t)(tile->xs.end - tile->xs.start);
    const bool bootstrap = tile->evidence->replicates > 0;
    *row =
        (kacs_indexed_row){rows, tile, rows->settings, .xs = kacs_allocate(most, sizeof *row->xs),
                           .classes = bootstrap ? kacs_allocate(most, sizeof *row->classes) : NULL};
    row->settings.threads = threads;
    row->settings.pass_bytes = tile->resources.scratch;
    return kacs_context_require(rows->context, row->xs && (row->classes || !bootstrap));
}

void kacs_row_free(kacs_indexed_row *row)
{
    kacs_word_index_free(&row->index);
    kacs_seed_index_free(&row->seeds);
    kacs_search_space_free(&row->space);
    free(row->xs);
    free(row->classes);
}

bool kacs_row_take(kacs_indexed_row *row, int64_t y)
{
    row->y = y;
    row->filled = 0;
    row->count = kacs_tile_lacking(row->tile, y, row->xs);
    if (row->classes)
        memset(row->classes, 0, row->count * sizeof *row->classes);
    return row->count > 0;
}

static bool build_index(kacs_indexed_row *row, const kacs_text *y, kacs_index_kind kind)
{
    const kacs_settings *settings = &row->settings;
    kacs_context *context = row->rows->context;
    if (kind == KACS_INDEX_SEEDS)
        return kacs_seed_index_build(&row->seeds, y, settings->both_strands, context);
    return kacs_word_index_build(&row->index, y, settings->both_strands, settings->threads,
                                 context);
}

/* False if the row lacks no cell, or the context has stopped. */
static bool take_and_index(kacs_indexed_row *row, int64_t y, kacs_index_kind kind)
{
    kacs_context *context = row->rows->context;
    if (!kacs_row_take(row, y))
        return false;
    kacs_member own = {.text = row->tile->members[y].text};
    const double start = kacs_machine_clock();
    const bool ok =
        (own.text || kacs_member_load(&own, &row->rows->genomes->items[y], false, context)) &&
        build_index(row, own.text, kind);
    row->index_seconds = kacs_machine_clock() - start;
    kacs_member_unload(&own);
    return ok;
}

static void start_group(void *data, size_t group, int worker)
{
    (void)worker;
    kacs_row_queue *queue = data;
    const kacs_resources *resources = &queue->tile->resources;
    queue->run_group(queue, (resources->threads + (int)group) / resources->groups);
}

void kacs_row_queue_run(kacs_row_queue *queue)
{
    const int groups = queue->tile->resources.groups;
    kacs_parallel_for(queue->rows->context, groups, (size_t)groups, start_group, queue);
}

bool kacs_row_queue_take(kacs_row_queue *queue, int64_t *y)
{
    *y = (int64_t)queue->next_y++;
    return *y < (int64_t)queue->rows->genomes->count && kacs_context_running(queue->rows->context);
}

typedef struct row_search {
    kacs_index_kind kind;
    void (*run)(kacs_indexed_row *row);
} row_search;

static void search_rows(kacs_row_queue *queue, int threads)
{
    const row_search *search = queue->data;
    kacs_indexed_row row;
    kacs_row_init(&row, queue->rows, queue->tile, threads);
    for (int64_t y = 0; kacs_row_queue_take(queue, &y);)
        if (take_and_index(&row, y, search->kind))
            search->run(&row);
    kacs_row_free(&row);
}

void kacs_rows_gather(kacs_rows *rows, const kacs_tile *tile, kacs_index_kind kind,
                      void (*search)(kacs_indexed_row *row))
{
    kacs_row_queue_run(
        &(kacs_row_queue){rows, tile, search_rows, .data = &(row_search){kind, search}});
}

double kacs_rows_forecast(kacs_rows *rows, const kacs_tile *tile, kacs_index_kind kind,
                          double (*seconds)(const kacs_indexed_row *row))
{
    kacs_indexed_row row;
    kacs_row_init(&row, rows, tile, 1);
    double forecast = 0;
    for (size_t y = 0; y < rows->genomes->count && kacs_context_running(rows->context); y++) {
        if (take_and_index(&row, (int64_t)y, kind)) {
            forecast = seconds(&row);
            break;
        }
    }
    kacs_row_free(&row);
    return forecast;
}

double kacs_row_letters(const kacs_indexed_row *row)
{
    double letters = 0;
    for (size_t n = 0; n < row->count; n++)
        letters += (double)kacs_row_member(row, n)->text->length;
    return letters;
}

double kacs_row_extrapolate(const kacs_indexed_row *row, double seconds)
{

    return seconds * row->rows->context->total / kacs_row_letters(row) /
           row->tile->resources.threads;
}

void kacs_row_complete(kacs_indexed_row *row, size_t count)
{
    const kacs_tile *tile = row->tile;
    const int replicates = tile->evidence->replicates;
    kacs_progress progress = {row->rows->context, 0};
    size_t end = row->classes ? row->filled : count;
    for (; end < count && kacs_progress_step(&progress, (int64_t)replicates * KACS_CLASSES); end++)
        kacs_bootstrap_means(&row->classes[end], tile->weights, replicates,
                             kacs_row_cell(row, end).means);
    if (end > row->filled)
        tile->on_filled(tile->data, row->y, row->xs + row->filled, end - row->filled);
    row->filled = end;
}
