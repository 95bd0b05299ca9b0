/* The tables that have one blob for a genome, or for a genome on a reference. */
#include "database/sql.h"

#include <stdlib.h>

static const struct {
    const char *select;
    const char *insert;
} statements[] = {
    [KACS_BLOB_LETTERS] = {"SELECT data FROM letters WHERE genome = ?1",
                           "INSERT OR IGNORE INTO letters VALUES(?1, ?3)"},
    [KACS_BLOB_SKETCH] = {"SELECT data FROM sketches WHERE genome = ?1",
                          "INSERT OR IGNORE INTO sketches VALUES(?1, ?3)"},
    [KACS_BLOB_REPEATS] = {"SELECT data FROM repeats WHERE genome = ?1",
                           "INSERT OR IGNORE INTO repeats VALUES(?1, ?3)"},
    [KACS_BLOB_PROJECTION] = {"SELECT data FROM projections WHERE genome = ?1 AND reference = ?2",
                              "INSERT OR IGNORE INTO projections VALUES(?1, ?2, ?3)"},
};

static uint32_t seed_of(kacs_blob_key key)
{
    return (uint32_t)key.genome + ((uint32_t)key.reference << 16);
}

static bool select_blob(kacs_database *database, kacs_blob_key key, kacs_row_fn *take, void *data,
                        kacs_context *context)
{
    return kacs_sql_query(
        database, statements[key.kind].select,
        KACS_PARAMETERS(kacs_sql_number(key.genome), kacs_sql_number(key.reference)), take, data,
        context);
}

static bool take_blob(void *blob, sqlite3_stmt *row, kacs_context *context)
{
    return kacs_sql_copy_blob(blob, row, 0, context);
}

bool kacs_database_fetch(kacs_database *database, kacs_blob_key key, kacs_blob *blob,
                         kacs_context *context)
{
    if (!select_blob(database, key, take_blob, blob, context))
        return false;
    if (blob->bytes)
        kacs_blob_unseal(blob, seed_of(key));
    return !blob->failed || kacs_database_refuse_damage(database, context);
}

static bool is_sealed(sqlite3_stmt *row, kacs_blob_key key)
{
    const uint8_t *bytes = sqlite3_column_blob(row, 0);
    return bytes && kacs_blob_is_sealed(bytes, (size_t)sqlite3_column_bytes(row, 0), seed_of(key));
}

typedef struct probe {
    kacs_blob_key key;
    bool *is_sound;
} probe;

static bool take_soundness(void *data, sqlite3_stmt *row, kacs_context *context)
{
    (void)context;
    const probe *p = data;
    *p->is_sound = is_sealed(row, p->key);
    return true;
}

bool kacs_database_probe(kacs_database *database, kacs_blob_key key, bool *is_sound,
                         kacs_context *context)
{
    *is_sound = false;
    return select_blob(database, key, take_soundness, &(probe){key, is_sound}, context);
}

static bool check_row(void *database, sqlite3_stmt *row, kacs_context *context)
{
    const kacs_blob_key key = {.genome = sqlite3_column_int64(row, 1),
                               sqlite3_column_int64(row, 2)};
    return is_sealed(row, key) || kacs_database_refuse_damage(database, context);
}

bool kacs_database_check_blobs(kacs_database *database, kacs_context *context)
{
    return kacs_sql_query(
        database,
        "SELECT data, genome, 0 FROM letters UNION ALL SELECT data, genome, 0 FROM sketches"
        " UNION ALL SELECT data, genome, 0 FROM repeats"
        " UNION ALL SELECT data, genome, reference FROM projections",
        NULL, check_row, database, context);
}

bool kacs_database_store(kacs_database *database, kacs_blob_key key, kacs_blob *blob,
                         kacs_context *context)
{
    kacs_blob_seal(blob, seed_of(key));
    const bool ok =
        kacs_context_require(context, !blob->failed) &&
        kacs_sql_run(database, statements[key.kind].insert,
                     KACS_PARAMETERS(kacs_sql_number(key.genome), kacs_sql_number(key.reference),
                                     kacs_sql_blob(blob->bytes, blob->size)),
                     context);
    free(blob->bytes);
    *blob = (kacs_blob){0};
    return ok;
}
