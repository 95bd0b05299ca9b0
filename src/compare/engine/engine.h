/* An engine gathers evidence: one record for each cell. It knows nothing of distances, and the
 * scheduler and the store know nothing of an engine but this. */
#ifndef KACS_COMPARE_ENGINE_ENGINE_H
#define KACS_COMPARE_ENGINE_ENGINE_H

#include "core/context.h"
#include "seq/genomes.h"

typedef struct kacs_tile kacs_tile;

/* Everything that a record depends on, beside its two genomes. The store keeps it under this. */
typedef struct kacs_evidence_key {
    uint8_t engine; /* its id */
    uint8_t edit;
    uint8_t both_strands;
    uint8_t greedy;
    uint16_t errors;
    uint8_t revision; /* of the engine's rules, where no definition fixes a record; else 0 */
    uint8_t bootstrap_revision; /* 0 without a bootstrap, as are the next two */
    uint32_t replicates;
    uint64_t seed;
} kacs_evidence_key;

/* An engine works in teams of threads, side by side. Sizes are in bytes. */
typedef struct kacs_engine_needs {
    int teams; /* that it would like */
    int64_t for_thread;
    int64_t for_team;
    int64_t least_scratch; /* more for each team: what it cannot do without, */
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

    /* The first eight bytes of a record are never all ones, which marks a cell that has none. The
     * store holds a record as one word. */
    size_t record_size;
    uint64_t (*encode)(const void *record);
    void (*decode)(uint64_t word, void *record);

    /* Checks the context's options, and makes the state of one run. On failure there is none. */
    kacs_status (*start)(kacs_context *context, const kacs_genomes *genomes, void **state,
                         kacs_error *error);

    /* Says how the work was divided, unless the context has stopped, and frees the state. */
    void (*finish)(void *state);

    /* Sets the settings and the revision; the caller sets the id and the bootstrap's fields. */
    kacs_evidence_key (*key)(const void *state);

    kacs_engine_needs (*needs)(const void *state, int threads);

    /* `pace` is the factor from the cost model's times to this machine's. */
    kacs_engine_forecast (*forecast)(void *state, const kacs_tile *tile, double pace);

    /* Fills every cell that the tile lacks, in any order. Each is as much work for the context as
     * its x has letters. Failures go to the context. */
    void (*gather)(void *state, const kacs_tile *tile);
} kacs_engine;

/* NULL if this release has no such engine. */
const kacs_engine *kacs_engine_of_id(unsigned id);

#endif
