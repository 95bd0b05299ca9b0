/* Seeded pairs of genomes of every awkward kind, and the search held against the oracle on them. */
#ifndef TESTS_SUPPORT_CASES_H
#define TESTS_SUPPORT_CASES_H

#include "match/search.h"
#include "seq/genome.h"
#include "support/oracle.h"
#include "support/random.h"

typedef struct pair_case {
    char *x;
    char *y;
    bool protein;
    rules rules;
} pair_case;

pair_case make_case(uint64_t seed, bool self);
void free_case(pair_case *c);

/* A genome of one record, from a string in which BREAK ends a segment. */
kacs_genome genome_of(const char *letters, bool protein);

/* The settings for a case on one thread, by the cheapest route and the best kernel. */
kacs_settings settings_of(const pair_case *c);

/* The same as the options of the public functions. */
kacs_options options_of(const pair_case *c);

/* A running context, without callbacks. Its loops are serial outside kacs_threads_run. */
kacs_context *quiet_context(void);

/* Searches y for all the queries at once, on the settings' threads. `tally` may be NULL. */
void search_queries(const kacs_text *y, const kacs_settings *settings, kacs_query *queries,
                    size_t count, kacs_tally *tally);

/* The oracle's sum of lambda. */
uint64_t oracle_sum(const char *x, const char *y, rules r);

/* The caller frees the steps. */
kacs_result search_case(const pair_case *c, const kacs_settings *settings, bool keep_steps,
                        kacs_tally *tally);

/* The value of each character of x, as the oracle lays them out. */
int *values_of(const pair_case *c, const kacs_steps *steps);

/* Each returns NULL, or what is wrong. */
const char *check_places(const pair_case *c, const kacs_steps *steps);
const char *check_every_route(const pair_case *c, kacs_tally *tally);

#endif
