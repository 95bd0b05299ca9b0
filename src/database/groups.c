/* The species and the lineages of a database, and the markers by which a species is found. */
#include "database/sql.h"

bool kacs_database_reference(kacs_database *database, int64_t species,
                             const kacs_genome **reference, kacs_context *context)
{
    int64_t id = 0;
    *reference = NULL;
    return kacs_sql_query(database, "SELECT reference FROM species WHERE id = ?",
                          KACS_PARAMETERS(kacs_sql_number(species)), kacs_sql_take_number, &id,
                          context) &&
           (id == 0 || (*reference = kacs_database_genome(database, id, context)) != NULL);
}

bool kacs_database_memberships(kacs_database *database, int64_t species, kacs_ids *triples,
                               kacs_context *context)
{
    return kacs_sql_query(database,
                          "SELECT lineage, reference, genome FROM genomes"
                          " JOIN members ON genome = genomes.id"
                          " JOIN lineages ON lineage = lineages.id"
                          " WHERE species = ? AND listed ORDER BY lineage",
                          KACS_PARAMETERS(kacs_sql_number(species)), kacs_sql_take_ids, triples,
                          context);
}

bool kacs_database_marked(kacs_database *database, const uint32_t *hashes, size_t count,
                          kacs_ids *species, kacs_context *context)
{
    int64_t greatest = -1;
    bool ok = kacs_sql_query(database, "SELECT hash FROM markers ORDER BY hash DESC LIMIT 1", NULL,
                             kacs_sql_take_number, &greatest, context);
    for (size_t n = 0; ok && n < count && hashes[n] <= greatest; n++)
        ok = kacs_sql_query(database, "SELECT species FROM markers WHERE hash = ?",
                            KACS_PARAMETERS(kacs_sql_number(hashes[n])), kacs_sql_take_ids, species,
                            context);
    return ok;
}

bool kacs_database_species(kacs_database *database, int64_t most, kacs_ids *species,
                           kacs_context *context)
{
    return kacs_sql_query(database, "SELECT id FROM species ORDER BY id LIMIT ?",
                          KACS_PARAMETERS(kacs_sql_number(most)), kacs_sql_take_ids, species,
                          context);
}

bool kacs_database_longer(kacs_database *database, int64_t length, kacs_ids *species,
                          kacs_context *context)
{
    return kacs_sql_query(database, "SELECT species FROM genomes WHERE length > ? AND listed",
                          KACS_PARAMETERS(kacs_sql_number(length)), kacs_sql_take_ids, species,
                          context);
}

/* Only the one writer inserts, and from one thread. */
static bool insert_row(kacs_database *database, const char *sql, int64_t value, int64_t *id,
                       kacs_context *context)
{
    const bool ok = kacs_sql_run(database, sql, KACS_PARAMETERS(kacs_sql_number(value)), context);
    *id = sqlite3_last_insert_rowid(database->connection);
    return ok;
}

bool kacs_database_new_species(kacs_database *database, int64_t *species, kacs_context *context)
{
    return insert_row(database, "INSERT INTO species DEFAULT VALUES", 0, species, context);
}

bool kacs_database_new_lineage(kacs_database *database, int64_t reference, int64_t *lineage,
                               kacs_context *context)
{
    return insert_row(database, "INSERT INTO lineages(reference) VALUES(?)", reference, lineage,
                      context);
}

#define OF_SPECIES " WHERE genome IN (SELECT id FROM genomes WHERE species = ?1 AND listed)"

bool kacs_database_set_reference(kacs_database *database, int64_t species, int64_t reference,
                                 kacs_context *context)
{
    const kacs_parameter both[] = {kacs_sql_number(species), kacs_sql_number(reference)};
    return kacs_sql_run(database, "DELETE FROM members" OF_SPECIES, both, context) &&
           kacs_sql_run(database, "DELETE FROM projections" OF_SPECIES, both, context) &&
           kacs_sql_run(database, "UPDATE species SET reference = ?2 WHERE id = ?1", both, context);
}

bool kacs_database_unplace(kacs_database *database, int64_t genome, kacs_context *context)
{
    const kacs_parameter id = kacs_sql_number(genome);
    return kacs_sql_run(database, "DELETE FROM members WHERE genome = ?", &id, context) &&
           kacs_sql_run(database, "DELETE FROM projections WHERE genome = ?", &id, context);
}

bool kacs_database_join_lineage(kacs_database *database, int64_t genome, int64_t lineage,
                                kacs_context *context)
{
    return kacs_sql_run(database, "INSERT OR IGNORE INTO members VALUES(?, ?)",
                        KACS_PARAMETERS(kacs_sql_number(genome), kacs_sql_number(lineage)),
                        context);
}

bool kacs_database_mark(kacs_database *database, uint32_t hash, int64_t species,
                        kacs_context *context)
{
    return kacs_sql_run(database, "INSERT OR IGNORE INTO markers VALUES(?, ?)",
                        KACS_PARAMETERS(kacs_sql_number(hash), kacs_sql_number(species)), context);
}

#define UNLISTED " WHERE genome IN (SELECT id FROM genomes WHERE NOT listed)"
#define DELETED " WHERE genome NOT IN (SELECT id FROM genomes)"

bool kacs_database_sweep(kacs_database *database, kacs_context *context)
{
    return kacs_sql_script(
        database,
        "DELETE FROM members" UNLISTED "; DELETE FROM projections" UNLISTED ";"
        "UPDATE genomes SET contaminant = NULL"
        " WHERE contaminant NOTNULL AND contaminant NOT IN (SELECT name FROM genomes WHERE listed);"
        "DELETE FROM lineages WHERE id NOT IN (SELECT lineage FROM members);"
        "DELETE FROM species WHERE id NOT IN"
        " (SELECT species FROM genomes WHERE listed AND species NOTNULL);"
        "DELETE FROM markers WHERE species NOT IN (SELECT id FROM species);"
        "DELETE FROM genomes WHERE NOT listed AND id NOT IN (SELECT reference FROM lineages"
        " UNION SELECT reference FROM species WHERE reference NOTNULL);"
        "DELETE FROM letters" DELETED "; DELETE FROM sketches" DELETED ";"
        "DELETE FROM repeats" DELETED,
        context);
}
