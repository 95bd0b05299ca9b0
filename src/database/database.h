/* A database of genomes: one SQLite file, open in one transaction from start to end. A reader so
 * sees it as it was when it was opened, and a writer's changes appear all at once or not at all.
 *
 * This folder has all the SQL, and knows sketches and projections only as blobs. Any thread may
 * call its functions, and false or NULL means that the context has stopped. */
#ifndef KACS_DATABASE_DATABASE_H
#define KACS_DATABASE_DATABASE_H

#include "database/blob.h"
#include "seq/genomes.h"

typedef struct kacs_database kacs_database;

/* ---- connection.c ---- */

typedef enum kacs_access {
    KACS_ACCESS_READ,
    KACS_ACCESS_WRITE,    /* it waits for any other writer */
    KACS_ACCESS_CREATE,   /* the same, and makes the file if need be */
    KACS_ACCESS_TEMPORARY /* a new one that goes when it is closed; the path is only its label */
} kacs_access;

/* Whether a path is a file of SQLite's, whichever program wrote it. */
bool kacs_is_database(const char *path);

/* Fails unless a file starts as a database does, and may be written. It takes no lock. */
bool kacs_database_check_file(const char *path, kacs_context *context);

kacs_database *kacs_database_open(const char *path, kacs_access access, kacs_context *context);

/* Whatever was not committed is undone. */
void kacs_database_close(kacs_database *database);

/* The last step of a writer. */
bool kacs_database_commit(kacs_database *database, kacs_context *context);

const char *kacs_database_path(const kacs_database *database);

/* Whether a writer could not commit for as long as the reader is open. */
bool kacs_database_blocks(const kacs_database *reader, const kacs_database *writer);

/* Stops the context for content that cannot be. Returns false. */
bool kacs_database_refuse_damage(const kacs_database *database, kacs_context *context);

/* ---- genomes.c ---- */

/* Genomes whose letters stay in the database. It starts as zeros. */
typedef struct kacs_genome_list {
    kacs_genome *items;
    size_t count;
    size_t room;
} kacs_genome_list;

void kacs_genome_list_free(kacs_genome_list *list);

#define KACS_ALL_SPECIES 0

/* Appends the genomes of a species, in the order in which they were added. */
bool kacs_database_genomes(kacs_database *database, int64_t species, kacs_genome_list *list,
                           kacs_context *context);

/* A genome by its id, even one that was removed. It lasts as long as the database is open. */
const kacs_genome *kacs_database_genome(kacs_database *database, int64_t id, kacs_context *context);

/* Reads the letters of a stored genome into a new text, which the caller frees in any case. */
bool kacs_database_letters(const kacs_genome *genome, kacs_text *text, kacs_context *context);

/* The genome that has some name; zeros if there is none. */
typedef struct kacs_namesake {
    int64_t id;
    int64_t species;
    kacs_digest digest;
} kacs_namesake;

bool kacs_database_find(kacs_database *database, const char *name, kacs_namesake *found,
                        kacs_context *context);

bool kacs_database_count(kacs_database *database, int64_t *count, kacs_context *context);

/* KACS_ALPHABET_AUTO if it has no genomes. */
bool kacs_database_alphabet(kacs_database *database, kacs_alphabet *alphabet,
                            kacs_context *context);

/* Adds a genome, as yet of no species. */
bool kacs_database_insert(kacs_database *database, const kacs_genome *genome,
                          const kacs_text *letters, int64_t *id, kacs_context *context);

/* What is known of a stored genome. The last two may be NULL. */
typedef struct kacs_stored_verdict {
    int64_t species;
    const char *status;
    const char *reason;
    const char *contaminant;
} kacs_stored_verdict;

bool kacs_database_set_verdict(kacs_database *database, int64_t id, kacs_stored_verdict verdict,
                               kacs_context *context);

/* The genome is no longer listed, but its rows stay until kacs_database_sweep. */
bool kacs_database_unlist(kacs_database *database, int64_t id, kacs_context *context);

/* ---- blob_tables.c ---- */

typedef enum kacs_blob_kind {
    KACS_BLOB_LETTERS,
    KACS_BLOB_SKETCH,
    KACS_BLOB_REPEATS,
    KACS_BLOB_PROJECTION
} kacs_blob_kind;

typedef struct kacs_blob_key {
    kacs_blob_kind kind;
    int64_t genome;
    int64_t reference; /* of a projection; else 0 */
} kacs_blob_key;

/* Gives a blob of zeros the checked content of a row. It keeps no bytes if there is no such row. */
bool kacs_database_fetch(kacs_database *database, kacs_blob_key key, kacs_blob *blob,
                         kacs_context *context);

/* Sets `is_sound` to whether there is such a row, with a true checksum. */
bool kacs_database_probe(kacs_database *database, kacs_blob_key key, bool *is_sound,
                         kacs_context *context);

/* Seals and stores a blob, unless there is one under that key, and frees its bytes. */
bool kacs_database_store(kacs_database *database, kacs_blob_key key, kacs_blob *blob,
                         kacs_context *context);

/* ---- groups.c ---- */

/* It starts as zeros, and its owner frees the items. */
typedef struct kacs_ids {
    int64_t *items;
    size_t count;
    size_t room;
} kacs_ids;

/* Sets `reference` to that of a species, or to NULL if none is chosen yet. */
bool kacs_database_reference(kacs_database *database, int64_t species,
                             const kacs_genome **reference, kacs_context *context);

/* Appends three ids for each genome of a species and each lineage that it is in: the lineage, its
 * reference and the genome. They come in the order of the lineages. */
bool kacs_database_memberships(kacs_database *database, int64_t species, kacs_ids *triples,
                               kacs_context *context);

/* Appends each species that has a marker among some hashes, once for each. */
bool kacs_database_marked(kacs_database *database, const uint32_t *hashes, size_t count,
                          kacs_ids *species, kacs_context *context);

/* Appends the first `most` species. */
bool kacs_database_species(kacs_database *database, int64_t most, kacs_ids *species,
                           kacs_context *context);

/* Appends the species of each genome that is longer than `length`. */
bool kacs_database_longer(kacs_database *database, int64_t length, kacs_ids *species,
                          kacs_context *context);

bool kacs_database_new_species(kacs_database *database, int64_t *species, kacs_context *context);

/* Also forgets the lineages and the projections that the species had. */
bool kacs_database_set_reference(kacs_database *database, int64_t species, int64_t reference,
                                 kacs_context *context);

/* Forgets those of one genome. */
bool kacs_database_unplace(kacs_database *database, int64_t genome, kacs_context *context);

bool kacs_database_new_lineage(kacs_database *database, int64_t reference, int64_t *lineage,
                               kacs_context *context);
bool kacs_database_join_lineage(kacs_database *database, int64_t genome, int64_t lineage,
                                kacs_context *context);
bool kacs_database_mark(kacs_database *database, uint32_t hash, int64_t species,
                        kacs_context *context);

/* Deletes all that no listed genome needs. A reference stays for as long as one is counted on it.
 */
bool kacs_database_sweep(kacs_database *database, kacs_context *context);

#endif
