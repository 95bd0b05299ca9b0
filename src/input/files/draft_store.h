/* The drafts of read sets that a store keeps, so that reads are counted once. docs/store-format.md
 * has their format. */
#ifndef KACS_INPUT_FILES_DRAFT_STORE_H
#define KACS_INPUT_FILES_DRAFT_STORE_H

#include "assemble/draft.h"
#include "core/budget.h"
#include "input/files/params.h"
#include "seq/genome.h"

#include <limits.h>

/* Where the draft of some files belongs. */
typedef struct kacs_draft_slot {
    const kacs_location *locations;
    size_t count;
    const char *store;
    uint64_t stamp;      /* of the files' sizes and times, before they were read */
    char path[PATH_MAX]; /* empty if there is no store, or a file cannot be read twice */
} kacs_draft_slot;

/* These return false if the context has stopped. The first reads all of the files. */
bool kacs_draft_slot_find(kacs_draft_slot *slot, const kacs_location *locations, size_t count,
                          const kacs_input_params *params, kacs_context *context);

/* Leaves the draft without contigs if the slot is empty or damaged. */
bool kacs_draft_fetch(const kacs_draft_slot *slot, kacs_draft *draft, kacs_context *context);

/* Keeps nothing if a file has changed since the slot was found. */
bool kacs_draft_keep(const kacs_draft_slot *slot, const kacs_draft *draft, kacs_context *context);

#endif
