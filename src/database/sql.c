#include "database/sql.h"

#include "core/memory.h"

#include <errno.h>

enum {
    PAUSE = 50,      /* milliseconds between two tries for a lock */
    QUIET_TRIES = 20 /* after so many, the user hears why nothing happens */
};

bool kacs_database_refuse_damage(const kacs_database *database, kacs_context *context)
{
    return kacs_context_fail(context, KACS_ERROR_INPUT,
                             "%s: the database is damaged, and was left as it is; restore it from "
                             "a backup, or add it to a new one with %s to save what is intact",
                             database->path, kacs_term_text(context, KACS_TERM_SKIP_BAD));
}

/* For most failures of a file, SQLite's own words are only "disk I/O error". */
static bool fail_file(const kacs_database *database, int code, kacs_context *context)
{
    const int cause = code == SQLITE_IOERR || code == SQLITE_CANTOPEN
                          ? sqlite3_system_errno(database->connection)
                          : 0;
    if (cause == 0)
        return kacs_context_fail(context, KACS_ERROR_IO, "%s: cannot use the database: %s",
                                 database->path, sqlite3_errstr(code));
    errno = cause;
    return kacs_context_fail_errno(context, database->path, "use the database");
}

bool kacs_sql_check(const kacs_database *database, int code, kacs_context *context)
{
    switch (code) {
    case SQLITE_OK:
    case SQLITE_DONE:
        return true;
    case SQLITE_NOMEM:
        return kacs_context_require(context, false);
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    case SQLITE_CONSTRAINT:
    case SQLITE_ERROR: /* such as a table that is missing */
        return kacs_database_refuse_damage(database, context);
    default:
        return fail_file(database, code, context);
    }
}

int kacs_sql_wait(void *data, int tries)
{
    kacs_database *database = data;
    if (!database->caller)
        return false;
    if (tries >= QUIET_TRIES && !database->has_waited) {
        kacs_say(database->caller, KACS_LEVEL_NOTE, "%s is in use by another command; waiting",
                 database->path);
        database->has_waited = true;
    }
    sqlite3_sleep(PAUSE);
    return kacs_context_poll(database->caller);
}

int kacs_sql_poll(void *data)
{
    const kacs_database *database = data;
    return database->caller && !kacs_context_poll(database->caller);
}

static int prepare(kacs_database *database, const char *sql, sqlite3_stmt **prepared)
{
    kacs_statement *s = database->statements;
    while (s->sql && s->sql != sql)
        s++;
    const int code =
        s->sql ? SQLITE_OK : sqlite3_prepare_v2(database->connection, sql, -1, &s->prepared, NULL);
    s->sql = code == SQLITE_OK ? sql : NULL;
    *prepared = s->prepared;
    return code;
}

static int bind(sqlite3_stmt *statement, int place, const kacs_parameter *p)
{
    if (p->type == SQLITE_TEXT)
        return sqlite3_bind_text64(statement, place, p->bytes, (uint64_t)p->number, SQLITE_STATIC,
                                   SQLITE_UTF8);
    return p->type == SQLITE_BLOB
               ? sqlite3_bind_blob64(statement, place, p->bytes, (uint64_t)p->number, SQLITE_STATIC)
               : sqlite3_bind_int64(statement, place, p->number);
}

static kacs_context *enter(kacs_database *database, kacs_context *context)
{
    pthread_mutex_lock(&database->lock);
    kacs_context *outer = database->caller;
    database->caller = context;
    return outer;
}

static void leave(kacs_database *database, kacs_context *outer)
{
    database->caller = outer;
    pthread_mutex_unlock(&database->lock);
}

bool kacs_sql_query(kacs_database *database, const char *sql, const kacs_parameter *parameters,
                    kacs_row_fn *take, void *data, kacs_context *context)
{
    kacs_context *outer = enter(database, context);
    sqlite3_stmt *statement = NULL;
    int code = prepare(database, sql, &statement);
    for (int n = 0; parameters && code == SQLITE_OK && n < sqlite3_bind_parameter_count(statement);
         n++)
        code = bind(statement, n + 1, &parameters[n]);
    while (code == SQLITE_OK && (code = sqlite3_step(statement)) == SQLITE_ROW)
        code = !take || take(data, statement, context) ? SQLITE_OK : SQLITE_ABORT;
    const bool ok = kacs_sql_check(database, code, context);
    sqlite3_reset(statement);
    leave(database, outer);
    return ok;
}

bool kacs_sql_script(kacs_database *database, const char *sql, kacs_context *context)
{
    kacs_context *outer = enter(database, context);
    const bool ok = kacs_sql_check(
        database, sqlite3_exec(database->connection, sql, NULL, NULL, NULL), context);
    leave(database, outer);
    return ok;
}

bool kacs_sql_take_number(void *data, sqlite3_stmt *row, kacs_context *context)
{
    (void)context;
    *(int64_t *)data = sqlite3_column_int64(row, 0);
    return true;
}

bool kacs_sql_take_ids(void *data, sqlite3_stmt *row, kacs_context *context)
{
    kacs_ids *ids = data;
    const int columns = sqlite3_column_count(row);
    if (!kacs_context_require(context,
                              KACS_RESERVE(ids->items, ids->room, ids->count + (size_t)columns)))
        return false;
    for (int column = 0; column < columns; column++)
        ids->items[ids->count++] = sqlite3_column_int64(row, column);
    return true;
}

bool kacs_sql_copy_blob(kacs_blob *blob, sqlite3_stmt *row, int column, kacs_context *context)
{
    const void *bytes = sqlite3_column_blob(row, column);
    const size_t size = bytes ? (size_t)sqlite3_column_bytes(row, column) : 0;
    uint8_t *copy = kacs_blob_put_bytes(blob, size);
    if (copy && size > 0)
        memcpy(copy, bytes, size);
    return kacs_context_require(context, copy != NULL);
}
