/* The hits of one query in a database. */
#ifndef KACS_PLACEMENT_SEARCH_H
#define KACS_PLACEMENT_SEARCH_H

#include "core/cells.h"
#include "database/database.h"

typedef struct kacs_hit_row {
    kacs_hit hit;
    char *name; /* of its genome */
} kacs_hit_row;

struct kacs_hits {
    const kacs_genomes *queries;
    kacs_hit_row *rows;
    size_t count;
    size_t room;
};

/* Appends up to `wanted` rows for a query, the best first. It takes its threads from a surrounding
 * kacs_threads_run. False if the context has stopped. */
bool kacs_hits_append(kacs_database *database, size_t query, size_t wanted, kacs_hits *hits,
                      kacs_context *context);

kacs_status kacs_hits_tabulate(const kacs_hits *hits, const kacs_options *options,
                               kacs_outlet outlet, kacs_error *error);

#endif
