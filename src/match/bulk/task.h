/* What the bulk searches have in common: the descent and the sorted lookup under Hamming distance,
 * and the join under edit distance.
 *
 * Where x has no homologue, each start has a short window that would wait for memory on its own. A
 * bulk search takes the k-mers at all those starts together. It misses no match of some `sure`
 * length, and leaves the starts with much shorter or very long matches to the staircase. */
#ifndef KACS_MATCH_BULK_TASK_H
#define KACS_MATCH_BULK_TASK_H

#include "match/bulk/kmers.h"
#include "match/model/cost_model.h"

#include <math.h>

/* Large arrays that one search leaves for the next. It starts as zeros. */
typedef struct kacs_bulk_space {
    kacs_buffer targets;
    kacs_buffer queries;
    kacs_buffer results;
} kacs_bulk_space;

static inline void kacs_bulk_space_free(kacs_bulk_space *space)
{
    kacs_buffer_free(&space->targets);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->results);
}

typedef struct kacs_bulk_task {
    kacs_bulk_space *space;
    const kacs_kernel *kernel;
    const kacs_word_index *index;
    kacs_kmers queries; /* with places only if there is an exclusion zone */
    size_t least_room;  /* the space keeps room for so many queries, even if there are fewer */
    int64_t exclusion;  /* targets this near a query's own place are ignored */
    int threads;
    kacs_context *context; /* takes any failure */
    double work;           /* the progress to report, in all */

    /* Out, for each query: the length of a match, and its place if `places` is not NULL. A length
     * of kacs_bulk_cap or more only says that the query needs another search. */
    uint8_t *lengths;
    uint32_t *places;
} kacs_bulk_task;

static inline bool kacs_bulk_possible(const kacs_word_index *index, int errors, bool edit)
{
    return edit ? index->text.planes == KACS_DNA_PLANES && errors <= KACS_JOIN_MAX_EDIT
                : errors <= KACS_PANEL_MAX_ERRORS;
}

/* Matches of this many letters outgrow a k-mer. */
static inline int kacs_bulk_cap(int planes, int errors, bool edit)
{
    return kacs_kmer_letters(planes) - (edit ? errors : 0);
}

/* What the cost of a plan depends on. */
typedef struct kacs_bulk_load {
    const kacs_chance *chance;
    const kacs_costs *costs;
    const kacs_text *targets;
    size_t queries;
    bool with_places;
    int tried; /* if not 0, the queries are those left unsettled by a search with this `sure` */
    double outgrown_cost; /* for each query, of the chance that a match reaches the cap */
    double agreement[KACS_KMER_BASES];    /* the chance that two k-mers agree in so many letters */
    double window_costs[KACS_KMER_BASES]; /* by length, for the queries that stay unsettled */
} kacs_bulk_load;

/* The expected share of queries with no match of `sure - 1` letters. */
double kacs_bulk_unsettled(const kacs_bulk_load *load, int sure);

/* ---- The queries that a search leaves to the staircase, if it misses no match of `sure` letters
 */

/* Whether they are so few that such a search is worth pricing. */
bool kacs_bulk_leaves_few(const kacs_bulk_load *load, int sure);

/* Their expected nanoseconds. */
double kacs_bulk_leftover_cost(const kacs_bulk_load *load, int sure);

/* Expected nanoseconds for a retry of very few queries, which is spent on the targets. */
double kacs_bulk_retry_cost(const kacs_bulk_load *load);

#endif
