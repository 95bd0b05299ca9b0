/* One pass of a search, and the state that the passes share. A chunk is consecutive starts that
 * one thread takes, and a pass is the chunks that are in memory together. */
#ifndef KACS_MATCH_PASS_H
#define KACS_MATCH_PASS_H

#include "match/bulk/bulk.h"
#include "match/model/seed_rules.h"
#include "match/search.h"

typedef struct kacs_chunk {
    kacs_query *query;
    kacs_span starts;
    kacs_steps bound; /* from the diagonals */
    kacs_selection selection;
    size_t first_answer; /* among those of its pass */
    kacs_result result;
} kacs_chunk;

typedef struct kacs_search_worker {
    _Alignas(64) kacs_finder finder; /* apart from its neighbours' cache lines */
    kacs_finder exact;               /* for the greedy method */
} kacs_search_worker;

typedef struct kacs_searcher {
    const kacs_word_index *index;
    const kacs_settings *settings;
    kacs_context *context;
    kacs_seed_rules rules;
    int64_t exclusion;
    int64_t dense; /* see kacs_select_queries */
    int64_t cap;   /* 0 without a bulk search */
    size_t query_count;
    kacs_search_worker *workers;
    kacs_chunk *chunks;
    size_t chunk_count;
    int64_t pass_steps;  /* of the bounds, that a pass may hold */
    int64_t starts_left; /* before the pass in hand */
} kacs_searcher;

typedef struct kacs_pass {
    const kacs_searcher *search;
    kacs_chunk *chunks;
    size_t count;
    int64_t starts;
    size_t steps;
    size_t queries; /* these three are the sums of the chunks' selections */
    double short_cost;
    double long_cost;
} kacs_pass;

/* Whether its bulk search must say where each match lies. */
static inline bool kacs_pass_needs_places(const kacs_pass *p)
{
    return p->chunks->query->result.keep_steps || p->search->settings->self;
}

/* Takes in the next `count` chunks, and finds their lower bounds. */
void kacs_pass_add(kacs_pass *p, size_t count);

/* Proves the chunks' values, adds them to the results of their queries, and frees the chunks. */
void kacs_pass_settle(const kacs_pass *p, kacs_search_space *space, kacs_tally *tally);

/* It can be called again. */
void kacs_chunk_free(kacs_chunk *c);

#endif
