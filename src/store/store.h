/* The store of finished cells, as a run uses it.  */
#ifndef KACS_STORE_STORE_H
#define KACS_STORE_STORE_H

#include "store/evidence.h"

/* Fills the cells that the store has under `key`. A store that does not exist has none. False if
 * the context has stopped. */
bool kacs_store_load(const char *store, const kacs_evidence *evidence, const kacs_evidence_key *key,
                     kacs_context *context);

typedef struct kacs_store_writer kacs_store_writer;

/* Finds out now whether the store can be written. On failure the writer can still be closed. */
kacs_status kacs_store_open(const char *store, const kacs_evidence_key *key,
                            kacs_store_writer **writer, kacs_error *error);

/* Writes filled cells of one row at once. Any thread may call it. */
kacs_status kacs_store_add(kacs_store_writer *writer, const kacs_evidence *evidence, int64_t y,
                           const int64_t *xs, size_t count, kacs_error *error);

kacs_status kacs_store_close(kacs_store_writer *writer, kacs_error *error);

#endif
