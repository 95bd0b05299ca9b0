/* An engine gathers evidence: one record for each cell. It knows nothing of distances, and the
 * scheduler and the store know nothing of an engine but this. */
#ifndef KACS_COMPARE_ENGINE_ENGINE_H
#define KACS_COMPARE_ENGINE_ENGINE_H

#include "match/search.h"
#include "store/evidence.h"

typedef struct kacs_rows kacs_rows;
typedef struct kacs_tile kacs_tile;

/* Each field is the public option of its name. */
typedef struct kacs_engine_params {
    kacs_search_params search;
    int bootstrap;
    uint64_t seed;
    const char *store;
    int shard;
    int shards;
} kacs_engine_params;

/* An engine works in groups of threads, side by side. Sizes are in bytes. */
typedef struct kacs_engine_needs {
    int groups; /* that it would like */
    int64_t for_thread;
    int64_t for_group;
    int64_t least_scratch; /* more for each group: what it cannot do without, */
    int64_t most_scratch;  /* and what makes it quickest */
} kacs_engine_needs;

typedef struct kacs_engine_forecast {
    double seconds;  /* that the context's total work would take, judging by one tile */
    int64_t scratch; /* the bytes of that tile's resources that it would use, in all */
} kacs_engine_forecast;

typedef struct kacs_engine {
    uint8_t id; /* in the store, for ever */
    const char *name;
    bool fills_both_cells; /* of a pair at once, with either genome from the tile */
    bool uses_errors;      /* k, the model and the method are part of its key */
    uint8_t revision;      /* today's, for the keys that have one */

    /* Sets the settings and the revision; the caller sets the id and the bootstrap's fields. */
    kacs_evidence_key (*key)(const kacs_rows *rows);

    kacs_engine_needs (*needs)(const kacs_rows *rows, int threads);

    /* `pace` is the factor from the cost model's times to this machine's. */
    kacs_engine_forecast (*forecast)(kacs_rows *rows, const kacs_tile *tile, double pace);

    /* Fills every cell that the tile lacks, in any order. Each is as much work for the context as
     * its x has letters. Failures go to the context. */
    void (*gather)(kacs_rows *rows, const kacs_tile *tile);
} kacs_engine;

/* records.h says what their records are. */
extern const kacs_engine kacs_lambda_engine;
extern const kacs_engine kacs_site_engine;
extern const kacs_engine kacs_ortholog_engine;

#endif
