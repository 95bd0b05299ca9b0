/* Opening a database, and ending its transaction.
 *
 * On a local disk it is in SQLite's WAL mode, in which a writer and its readers never wait for each
 * other. That mode needs memory that all of them share, so on a network file system it has a
 * rollback journal instead, and they take turns. So has a new database until its first genomes are
 * in: it has nothing to read, and the log would have all of it written twice. */
#include "database/sql.h"

#include "core/files.h"
#include "core/memory.h"

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#define APPLICATION 1801544563 /* "kacs" */
#define FORMAT 1
#define TEXT_OF(number) #number
#define QUOTED(number) TEXT_OF(number)

/* docs/database-format.md explains it. A change needs a new FORMAT, and a migration. */
static const char SCHEMA[] =
    "CREATE TABLE genomes(id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,"
    " listed INTEGER NOT NULL, alphabet TEXT NOT NULL, length INTEGER NOT NULL,"
    " digest BLOB NOT NULL, species INTEGER, status TEXT, reason TEXT, contaminant TEXT,"
    " layout BLOB NOT NULL);"
    "CREATE UNIQUE INDEX genomes_by_name ON genomes(name) WHERE listed;"
    "CREATE INDEX genomes_by_species ON genomes(species) WHERE listed;"
    "CREATE INDEX genomes_by_length ON genomes(length, species) WHERE listed;"
    "CREATE TABLE letters(genome INTEGER PRIMARY KEY, data BLOB NOT NULL);"
    "CREATE TABLE sketches(genome INTEGER PRIMARY KEY, data BLOB NOT NULL);"
    "CREATE TABLE repeats(genome INTEGER PRIMARY KEY, data BLOB NOT NULL);"
    "CREATE TABLE projections(genome INTEGER NOT NULL, reference INTEGER NOT NULL,"
    " data BLOB NOT NULL, PRIMARY KEY(genome, reference));"
    "CREATE TABLE species(id INTEGER PRIMARY KEY AUTOINCREMENT, reference INTEGER);"
    "CREATE TABLE lineages(id INTEGER PRIMARY KEY AUTOINCREMENT, reference INTEGER NOT NULL);"
    "CREATE TABLE members(genome INTEGER, lineage INTEGER, PRIMARY KEY(genome, lineage))"
    " WITHOUT ROWID;"
    "CREATE TABLE markers(hash INTEGER, species INTEGER, PRIMARY KEY(hash, species)) WITHOUT ROWID;"
    "PRAGMA application_id = " QUOTED(APPLICATION) "; PRAGMA user_version = " QUOTED(FORMAT) ";";

enum {
    POLL_STEPS = 100000 /* of SQLite's virtual machine */
};

/* ---- The file ---- */

/* The start of every file of SQLite's. */
typedef struct header {
    char magic[16];
    uint8_t settings[44];
    uint32_t format;
    uint32_t vacuum_mode;
    uint32_t application;
} header;

static const char MAGIC[] = "SQLite format 3";

/* A path is escaped as a URI, since SQLite would take some names for more than a file. */
static int open_file(const char *path, const char *query, int flags, sqlite3 **connection)
{
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, *path == '/' ? "file:" : "file:./");
    for (const unsigned char *c = (const unsigned char *)path; *c; c++)
        sqlite3_str_appendf(text, isalnum(*c) ? "%c" : "%%%02x", *c);
    sqlite3_str_appendall(text, query);
    char *uri = sqlite3_str_finish(text);
    *connection = NULL;
    const int code =
        uri ? sqlite3_open_v2(uri, connection, flags | SQLITE_OPEN_URI, NULL) : SQLITE_NOMEM;
    sqlite3_free(uri);
    return code;
}

/* It takes no lock and recovers no journal, so it leaves any file untouched. It goes through SQLite
 * because closing a descriptor of our own would drop the locks of all the process's connections.
 * What the file lacks reads as zeros. */
static header read_header(sqlite3 *connection)
{
    header h = {.format = 0};
    sqlite3_file *file = NULL;
    if (sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, &file) == SQLITE_OK &&
        file->pMethods)
        (void)file->pMethods->xRead(file, &h, sizeof h, 0);
    return h;
}

bool kacs_is_database(const char *path)
{
    struct stat status;
    sqlite3 *connection = NULL;
    const bool is_one = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                        open_file(path, "", SQLITE_OPEN_READONLY, &connection) == SQLITE_OK &&
                        memcmp(read_header(connection).magic, MAGIC, sizeof MAGIC) == 0;
    sqlite3_close(connection);
    return is_one;
}

static bool check_format(const kacs_database *database, int64_t application, int64_t format,
                         kacs_context *context)
{
    if (application != APPLICATION)
        return kacs_context_fail(
            context, KACS_ERROR_INPUT,
            "%s: this is the SQLite file of another program, not a kacs database", database->path);
    if (format > FORMAT)
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "%s: this database has format %lld, and this version of kacs "
                                 "reads only up to format %d; update kacs",
                                 database->path, (long long)format, FORMAT);
    return format == FORMAT || kacs_database_refuse_damage(database, context);
}

static bool check_header(const kacs_database *database, kacs_context *context)
{
    const header h = read_header(database->connection);
    if (memcmp(h.magic, MAGIC, sizeof MAGIC) != 0)
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "%s: this is not a kacs database, or its start is damaged; give "
                                 "the database first, before the genomes or their names",
                                 database->path);
    return check_format(database, be32toh(h.application), be32toh(h.format), context);
}

/* SQLite keeps its log beside the file, so the folder counts too. Sets errno if it returns false.
 */
static bool is_writable(const char *path)
{
    char *folder = realpath(path, NULL);
    const bool can = folder && access(folder, W_OK) == 0 && access(dirname(folder), W_OK) == 0;
    const int cause = errno;
    free(folder);
    errno = cause;
    return can;
}

/* A reader that cannot write would leave files of the log behind, or could not make them. Where
 * there is no log, it needs none. */
static bool is_immutable(const char *path)
{
    if (is_writable(path))
        return false;
    char *real = realpath(path, NULL);
    bool sealed = real != NULL;
    for (int n = 0; sealed && n < 2; n++) {
        char *journal = sqlite3_mprintf("%s%s", real, n ? "-wal" : "-journal");
        sealed = journal && access(journal, F_OK) != 0;
        sqlite3_free(journal);
    }
    free(real);
    return sealed;
}

static bool connect(kacs_database *database, kacs_access how, kacs_context *context)
{
    const char *path = database->path;
    if (how == KACS_ACCESS_TEMPORARY)
        return kacs_sql_check(database, sqlite3_open("", &database->connection), context);
    struct stat status = {.st_mode = S_IFREG};
    if (stat(path, &status) != 0 && (how != KACS_ACCESS_CREATE || errno != ENOENT))
        return kacs_context_fail_errno(context, path, "open the database");
    if (!S_ISREG(status.st_mode))
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "%s: this is not a file, so it cannot be a database; give the "
                                 "database first, before the genomes or their names",
                                 path);
    if (how != KACS_ACCESS_READ && status.st_size > 0 && !is_writable(path))
        return kacs_context_fail_errno(context, path, "write to the database and its folder");
    const int flags = SQLITE_OPEN_READWRITE | (how == KACS_ACCESS_CREATE ? SQLITE_OPEN_CREATE : 0);
    const char *query = how == KACS_ACCESS_READ && is_immutable(path) ? "?immutable=1" : "";
    return kacs_sql_check(database, open_file(path, query, flags, &database->connection),
                          context) &&
           ((how == KACS_ACCESS_CREATE && status.st_size == 0) || check_header(database, context));
}

/* ---- The transaction ---- */

/* The file may have changed since its header was read, or have newer pages in its log. */
static bool check_content(kacs_database *database, kacs_context *context)
{
    int64_t application = 0;
    int64_t format = 0;
    int64_t has_log = 0;
    const bool ok = kacs_sql_query(database, "PRAGMA application_id", NULL, kacs_sql_take_number,
                                   &application, context) &&
                    kacs_sql_query(database, "PRAGMA user_version", NULL, kacs_sql_take_number,
                                   &format, context) &&
                    kacs_sql_query(database, "SELECT journal_mode = 'wal' FROM pragma_journal_mode",
                                   NULL, kacs_sql_take_number, &has_log, context);
    database->has_log = has_log;
    return ok && check_format(database, application, format, context);
}

/* In a transaction of its own, before any log, so that the header is in the file itself. Two
 * commands may both have found the file empty. */
static bool create_tables(kacs_database *database, kacs_context *context)
{
    int64_t tables = 0;
    return kacs_sql_script(database, "BEGIN IMMEDIATE", context) &&
           kacs_sql_query(database, "SELECT count(*) FROM sqlite_master", NULL,
                          kacs_sql_take_number, &tables, context) &&
           (tables > 0 || kacs_sql_script(database, SCHEMA, context)) &&
           kacs_sql_script(database, "COMMIT", context);
}

/* Writing to a damaged file could spread the damage. */
static bool check_all(kacs_database *database, kacs_context *context)
{
    int64_t is_sound = 0;
    return kacs_sql_query(database, "SELECT quick_check = 'ok' FROM pragma_quick_check LIMIT 1",
                          NULL, kacs_sql_take_number, &is_sound, context) &&
           (is_sound || kacs_database_refuse_damage(database, context)) &&
           kacs_database_check_genomes(database, context) &&
           kacs_database_check_blobs(database, context);
}

static int try_journal(const kacs_database *database)
{
    return sqlite3_exec(database->connection,
                        kacs_network_file_system(database->path) ? "PRAGMA journal_mode = DELETE"
                                                                 : "PRAGMA journal_mode = WAL",
                        NULL, NULL, NULL);
}

/* SQLite does not wait by itself for the lock that this takes. */
static bool set_journal(kacs_database *database, kacs_context *context)
{
    int64_t count = 0;
    if (!kacs_database_count(database, &count, context) || (count == 0 && !database->has_log))
        return kacs_context_running(context);
    database->caller = context;
    int code = SQLITE_BUSY;
    for (int tries = 0;
         (code = try_journal(database)) == SQLITE_BUSY && kacs_sql_wait(database, tries);)
        tries++;
    database->caller = NULL;
    return kacs_sql_check(database, code, context);
}

static bool begin(kacs_database *database, kacs_access how, kacs_context *context)
{
    sqlite3_busy_handler(database->connection, kacs_sql_wait, database);
    sqlite3_progress_handler(database->connection, POLL_STEPS, kacs_sql_poll, database);
    if (how == KACS_ACCESS_READ)
        return kacs_sql_script(database, "PRAGMA query_only = ON; BEGIN", context) &&
               check_content(database, context);
    return (how == KACS_ACCESS_WRITE || create_tables(database, context)) &&
           check_content(database, context) && check_all(database, context) &&
           (how == KACS_ACCESS_TEMPORARY || set_journal(database, context)) &&
           kacs_sql_script(database,
                           "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON;"
                           "PRAGMA cache_size = -16384; BEGIN IMMEDIATE",
                           context) &&
           check_content(database, context);
}

/* The file is open, but nothing of it is read yet but its header. */
static kacs_database *create(const char *path, kacs_access access, kacs_context *context)
{
    kacs_database *database = kacs_allocate_zeroed(1, sizeof *database);
    if (!kacs_context_require(context, database != NULL))
        return NULL;
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&database->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
    database->path = kacs_copy_text(path, strlen(path));
    if (kacs_context_require(context, database->path != NULL) && connect(database, access, context))
        return database;
    kacs_database_close(database);
    return NULL;
}

bool kacs_database_check_file(const char *path, kacs_context *context)
{
    kacs_database_close(create(path, KACS_ACCESS_WRITE, context));
    return kacs_context_running(context);
}

kacs_database *kacs_database_open(const char *path, kacs_access access, kacs_context *context)
{
    kacs_database *database = create(path, access, context);
    if (database && begin(database, access, context))
        return database;
    kacs_database_close(database);
    return NULL;
}

void kacs_database_close(kacs_database *database)
{
    if (!database)
        return;
    kacs_database_forget_genomes(database);
    for (const kacs_statement *s = database->statements; s->sql; s++)
        sqlite3_finalize(s->prepared);
    sqlite3_close(database->connection);
    pthread_mutex_destroy(&database->lock);
    free(database->path);
    free(database);
}

/* A checkpoint moves the log into the file, as far as no reader still needs the old pages. The last
 * to close the file moves the rest. */
bool kacs_database_commit(kacs_database *database, kacs_context *context)
{
    if (!kacs_context_poll(context) || !kacs_sql_script(database, "COMMIT", context))
        return false;
    if (!database->has_log) {
        (void)try_journal(database); /* if a reader is in the way, the next writer does it */
        return true;
    }
    const int code = sqlite3_wal_checkpoint(database->connection, "main");
    return code == SQLITE_OK || code == SQLITE_BUSY ||
           kacs_context_fail(
               context, KACS_ERROR_IO,
               "%s: the change is safe in the file %s-wal, but cannot be moved into the database: "
               "%s; keep both files, free some disk space, and run this again",
               database->path, database->path, sqlite3_errstr(code));
}

const char *kacs_database_path(const kacs_database *database)
{
    return database->path;
}

bool kacs_database_blocks(const kacs_database *reader, const kacs_database *writer)
{
    return !writer->has_log && strcmp(sqlite3_db_filename(reader->connection, "main"),
                                      sqlite3_db_filename(writer->connection, "main")) == 0;
}
