/* The table of genomes. */
#include "database/sql.h"

#include "core/memory.h"
#include "database/layout.h"

#include <htslib/khash.h>
#include <zlib.h>

/* The macro's code is not written for these warnings. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"

KHASH_MAP_INIT_INT64(genomes, kacs_genome *) /* NOLINT */
#pragma GCC diagnostic pop

#define SELECT_GENOMES                                                                             \
    "SELECT id, name, alphabet, digest, species, status != 'ok', contaminant, layout,"             \
    " CASE WHEN listed THEN name ELSE name || ' (removed)' END FROM genomes"

enum {
    ID,
    NAME,
    ALPHABET,
    DIGEST,
    SPECIES,
    IS_BAD,
    CONTAMINANT,
    LAYOUT,
    SHOWN_NAME /* another genome may have taken that of a removed one */
};

static const char *const alphabets[] = {
    [KACS_ALPHABET_DNA] = "dna", [KACS_ALPHABET_PROTEIN] = "protein"};

static kacs_alphabet alphabet_in(sqlite3_stmt *row, int column)
{
    const char *name = (const char *)sqlite3_column_text(row, column);
    for (int alphabet = KACS_ALPHABET_DNA; name && alphabet <= KACS_ALPHABET_PROTEIN; alphabet++)
        if (strcmp(name, alphabets[alphabet]) == 0)
            return (kacs_alphabet)alphabet;
    return KACS_ALPHABET_AUTO;
}

static kacs_digest digest_in(sqlite3_stmt *row, int column)
{
    kacs_digest digest = {{0}};
    const void *bytes = sqlite3_column_blob(row, column);
    if (bytes && sqlite3_column_bytes(row, column) == sizeof digest)
        memcpy(&digest, bytes, sizeof digest);
    return digest;
}

/* So the checksum of its layout covers a genome's name and digest too. */
static uint32_t seed_of(const char *name, const kacs_genome *genome)
{
    return (uint32_t)crc32_z(crc32_z(0, (const uint8_t *)name, strlen(name)), genome->digest.bytes,
                             sizeof genome->digest);
}

static bool copy_text(char **copy, sqlite3_stmt *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return !text || (*copy = kacs_copy_text(text, strlen(text))) != NULL;
}

/* The caller frees the genome in any case. */
static bool read_row(kacs_genome *genome, kacs_database *database, sqlite3_stmt *row,
                     kacs_context *context)
{
    *genome = (kacs_genome){.label = database->path,
                            .stored = {database, sqlite3_column_int64(row, ID),
                                       .species = sqlite3_column_int64(row, SPECIES),
                                       .is_bad = sqlite3_column_int(row, IS_BAD)},
                            .alphabet = alphabet_in(row, ALPHABET),
                            .digest = digest_in(row, DIGEST)};
    kacs_blob layout = {0};
    bool ok = kacs_context_require(context,
                                   copy_text(&genome->name, row, SHOWN_NAME) &&
                                       copy_text(&genome->stored.contaminant, row, CONTAMINANT)) &&
              kacs_sql_copy_blob(&layout, row, LAYOUT, context);
    if (ok) {
        const char *name = (const char *)sqlite3_column_text(row, NAME);
        layout.failed = !name || !genome->name || genome->alphabet == KACS_ALPHABET_AUTO;
        kacs_blob_unseal(&layout, name ? seed_of(name, genome) : 0);
        ok = kacs_context_require(context, kacs_layout_decode(genome, &layout)) &&
             (kacs_blob_is_used_up(&layout) || kacs_database_refuse_damage(database, context));
    }
    free(layout.bytes);
    return ok;
}

typedef struct listing {
    kacs_database *database;
    kacs_genome_list *list;
} listing;

static bool take_genome(void *data, sqlite3_stmt *row, kacs_context *context)
{
    const listing *l = data;
    kacs_genome_list *list = l->list;
    return kacs_context_require(context, KACS_RESERVE(list->items, list->room, list->count + 1)) &&
           read_row(&list->items[list->count++], l->database, row, context);
}

void kacs_genome_list_free(kacs_genome_list *list)
{
    for (size_t g = 0; g < list->count; g++)
        kacs_genome_free(&list->items[g]);
    free(list->items);
    *list = (kacs_genome_list){0};
}

bool kacs_database_genomes(kacs_database *database, int64_t species, kacs_genome_list *list,
                           kacs_context *context)
{
    return kacs_sql_query(database,
                          species == KACS_ALL_SPECIES
                              ? SELECT_GENOMES " NOT INDEXED WHERE listed ORDER BY id"
                              : SELECT_GENOMES " WHERE species = ? AND listed ORDER BY id",
                          KACS_PARAMETERS(kacs_sql_number(species)), take_genome,
                          &(listing){database, list}, context);
}

static kacs_genome *read_genome(kacs_database *database, int64_t id, kacs_context *context)
{
    kacs_genome_list list = {0};
    if (kacs_sql_query(database, SELECT_GENOMES " WHERE id = ?",
                       KACS_PARAMETERS(kacs_sql_number(id)), take_genome,
                       &(listing){database, &list}, context) &&
        (list.count == 1 || kacs_database_refuse_damage(database, context)))
        return list.items;
    kacs_genome_list_free(&list);
    return NULL;
}

const kacs_genome *kacs_database_genome(kacs_database *database, int64_t id, kacs_context *context)
{
    pthread_mutex_lock(&database->lock);
    kacs_genome *genome = NULL;
    int is_new = -1;
    if (database->genomes || (database->genomes = kh_init(genomes)) != NULL) {
        const khint_t slot = kh_put(genomes, database->genomes, (uint64_t)id, &is_new);
        if (is_new > 0 || (is_new == 0 && !kh_value(database->genomes, slot)))
            kh_value(database->genomes, slot) = read_genome(database, id, context);
        genome = is_new < 0 ? NULL : kh_value(database->genomes, slot);
    }
    pthread_mutex_unlock(&database->lock);
    kacs_context_require(context, is_new >= 0);
    return genome;
}

void kacs_database_forget_genomes(kacs_database *database)
{
    for (khint_t slot = 0; database->genomes && slot < kh_end(database->genomes); slot++)
        if (kh_exist(database->genomes, slot) && kh_value(database->genomes, slot))
            kacs_genome_list_free(&(kacs_genome_list){kh_value(database->genomes, slot), 1, 1});
    kh_destroy(genomes, database->genomes);
}

bool kacs_database_letters(const kacs_genome *genome, kacs_text *text, kacs_context *context)
{
    kacs_database *database = genome->stored.database;
    kacs_blob blob = {0};
    const bool ok = kacs_database_fetch(
                        database, (kacs_blob_key){KACS_BLOB_LETTERS, .genome = genome->stored.id},
                        &blob, context) &&
                    kacs_context_require(context, kacs_letters_decode(text, genome, &blob)) &&
                    (kacs_blob_is_used_up(&blob) || kacs_database_refuse_damage(database, context));
    free(blob.bytes);
    return ok;
}

static bool take_namesake(void *data, sqlite3_stmt *row, kacs_context *context)
{
    (void)context;
    *(kacs_namesake *)data = (kacs_namesake){sqlite3_column_int64(row, 0),
                                             sqlite3_column_int64(row, 1), digest_in(row, 2)};
    return true;
}

bool kacs_database_find(kacs_database *database, const char *name, kacs_namesake *found,
                        kacs_context *context)
{
    *found = (kacs_namesake){.id = 0};
    return kacs_sql_query(database,
                          "SELECT id, species, digest FROM genomes WHERE name = ? AND listed",
                          KACS_PARAMETERS(kacs_sql_text(name)), take_namesake, found, context);
}

bool kacs_database_count(kacs_database *database, int64_t *count, kacs_context *context)
{
    return kacs_sql_query(database, "SELECT count(*) FROM genomes WHERE listed", NULL,
                          kacs_sql_take_number, count, context);
}

static bool take_alphabet(void *data, sqlite3_stmt *row, kacs_context *context)
{
    (void)context;
    *(kacs_alphabet *)data = alphabet_in(row, 0);
    return true;
}

bool kacs_database_alphabet(kacs_database *database, kacs_alphabet *alphabet, kacs_context *context)
{
    *alphabet = KACS_ALPHABET_AUTO;
    return kacs_sql_query(database, "SELECT alphabet FROM genomes WHERE listed LIMIT 1", NULL,
                          take_alphabet, alphabet, context);
}

bool kacs_database_insert(kacs_database *database, const kacs_genome *genome,
                          const kacs_text *letters, int64_t *id, kacs_context *context)
{
    kacs_blob blob = {0};
    kacs_layout_encode(genome, &blob);
    kacs_blob_seal(&blob, seed_of(genome->name, genome));
    const bool ok =
        kacs_context_require(context, !blob.failed) &&
        kacs_sql_run(database,
                     "INSERT INTO genomes(name, listed, alphabet, length, digest, layout)"
                     " VALUES(?, 1, ?, ?, ?, ?)",
                     KACS_PARAMETERS(kacs_sql_text(genome->name),
                                     kacs_sql_text(alphabets[genome->alphabet]),
                                     kacs_sql_number(letters->length),
                                     kacs_sql_blob(&genome->digest, sizeof genome->digest),
                                     kacs_sql_blob(blob.bytes, blob.size)),
                     context);
    free(blob.bytes);
    if (!ok)
        return false;
    *id = sqlite3_last_insert_rowid(database->connection);
    blob = (kacs_blob){0};
    kacs_letters_encode(letters, &blob);
    return kacs_database_store(database, (kacs_blob_key){KACS_BLOB_LETTERS, .genome = *id}, &blob,
                               context);
}

bool kacs_database_set_verdict(kacs_database *database, int64_t id, kacs_stored_verdict verdict,
                               kacs_context *context)
{
    return kacs_sql_run(
        database,
        "UPDATE genomes SET species = ?, status = ?, reason = ?, contaminant = ? WHERE id = ?",
        KACS_PARAMETERS(kacs_sql_number(verdict.species), kacs_sql_text(verdict.status),
                        kacs_sql_text(verdict.reason), kacs_sql_text(verdict.contaminant),
                        kacs_sql_number(id)),
        context);
}

bool kacs_database_unlist(kacs_database *database, int64_t id, kacs_context *context)
{
    return kacs_sql_run(database, "UPDATE genomes SET listed = 0 WHERE id = ?",
                        KACS_PARAMETERS(kacs_sql_number(id)), context);
}

static bool check_row(void *database, sqlite3_stmt *row, kacs_context *context)
{
    kacs_genome genome;
    const bool ok = read_row(&genome, database, row, context);
    kacs_genome_free(&genome);
    return ok;
}

bool kacs_database_check_genomes(kacs_database *database, kacs_context *context)
{
    return kacs_sql_query(database, SELECT_GENOMES, NULL, check_row, database, context);
}
