/* The common part of engines that work row by row: they index each y once, and search it for all
 * the tile's x together. Rows run side by side, each with a group of threads. */
#ifndef KACS_COMPARE_ENGINE_ROWS_H
#define KACS_COMPARE_ENGINE_ROWS_H

#include "align/seeds.h"
#include "compare/engine/tile.h"
#include "match/search.h"

/* The state of one run. */
struct kacs_rows {
    kacs_context *context;
    const kacs_genomes *genomes;
    const kacs_engine_params *params;
    kacs_settings settings;
    kacs_tally tally;
    atomic_bool begun; /* for an engine that has something to do on its first row */
};

/* What an engine searches a y by. */
typedef enum kacs_index_kind {
    KACS_INDEX_WORDS,
    KACS_INDEX_SEEDS
} kacs_index_kind;

/* The row that a group has in hand. Its memory serves the group's next row too. */
typedef struct kacs_indexed_row {
    kacs_rows *rows;
    const kacs_tile *tile;
    kacs_settings settings; /* with the group's threads and scratch memory */
    kacs_search_space space;

    int64_t y;
    kacs_word_index index; /* only one of the two is built */
    kacs_seed_index seeds;
    double index_seconds; /* that it took */
    int64_t *xs;
    kacs_classes *classes; /* for each x, zeros; NULL without a bootstrap */
    size_t count;
    size_t filled;
} kacs_indexed_row;

/* The words in the largest index. */
int64_t kacs_rows_words(const kacs_rows *rows);

/* The groups that so many threads are best divided into. */
int kacs_rows_groups(const kacs_rows *rows, int threads);

/* The needs of the indexes of words, and of the queries of a row. */
kacs_engine_needs kacs_rows_needs(const kacs_rows *rows, int threads);

/* False if memory ran out; the row can then still be freed. */
bool kacs_row_init(kacs_indexed_row *row, kacs_rows *rows, const kacs_tile *tile, int threads);
void kacs_row_free(kacs_indexed_row *row);

/* Lists the cells that a y lacks, but builds no index. False if there is none. */
bool kacs_row_take(kacs_indexed_row *row, int64_t y);

/* Every y in turn, for the groups of a tile. It starts as zeros but for its first four fields. */
typedef struct kacs_row_queue {
    kacs_rows *rows;
    const kacs_tile *tile;
    void (*run_group)(struct kacs_row_queue *queue, int threads);
    const void *data; /* for that function */
    atomic_size_t next_y;
} kacs_row_queue;

/* Runs the groups side by side, each with its share of the threads. */
void kacs_row_queue_run(kacs_row_queue *queue);

/* False if no y is left, or the context has stopped. */
bool kacs_row_queue_take(kacs_row_queue *queue, int64_t *y);

/* Calls `search` for each row of the tile that lacks a cell. */
void kacs_rows_gather(kacs_rows *rows, const kacs_tile *tile, kacs_index_kind kind,
                      void (*search)(kacs_indexed_row *row));

/* What `seconds` says of the whole run, given the first such row with an index from one thread. */
double kacs_rows_forecast(kacs_rows *rows, const kacs_tile *tile, kacs_index_kind kind,
                          double (*seconds)(const kacs_indexed_row *row));

/* The seconds of the whole run, if one thread takes `seconds` for this row. */
double kacs_row_extrapolate(const kacs_indexed_row *row, double seconds);

/* The letters of the row's x. */
double kacs_row_letters(const kacs_indexed_row *row);

static inline const kacs_member *kacs_row_member(const kacs_indexed_row *row, size_t number)
{
    return &row->tile->members[row->xs[number]];
}

static inline kacs_cell kacs_row_cell(const kacs_indexed_row *row, size_t number)
{
    return kacs_evidence_cell(row->tile->evidence, row->xs[number], row->y);
}

/* An empty result of a search, which fills the cell's classes if there is a bootstrap. */
static inline kacs_result kacs_row_result(const kacs_indexed_row *row, size_t number)
{
    return (kacs_result){.classes = row->classes ? &row->classes[number] : NULL,
                         .bins = kacs_row_member(row, number)->bins};
}

/* Says that the first `count` cells have their records and classes, and completes the new ones. */
void kacs_row_complete(kacs_indexed_row *row, size_t count);

#endif
