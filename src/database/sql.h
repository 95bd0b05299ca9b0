/* Running statements, for the files of this folder. Every value is bound as a parameter. */
#ifndef KACS_DATABASE_SQL_H
#define KACS_DATABASE_SQL_H

#include "database/database.h"

#include <pthread.h>
#include <sqlite3.h>
#include <string.h>

enum {
    KACS_MOST_STATEMENTS = 64 /* more than this folder has */
};

typedef struct kacs_statement {
    const char *sql;
    sqlite3_stmt *prepared;
} kacs_statement;

struct kacs_database {
    char *path;
    bool has_log; /* it is in SQLite's WAL mode, in which readers and a writer do not meet */

    pthread_mutex_t lock; /* of the rest; a thread may take it again */
    sqlite3 *connection;
    kacs_statement statements[KACS_MOST_STATEMENTS];
    kacs_context *caller; /* of the statement that is running */
    bool has_waited;
    struct kh_genomes_s *genomes; /* those of kacs_database_genome, by their ids */
};

/* A number, unless it has one of the two other types. Bytes that are NULL are SQL's NULL. */
typedef struct kacs_parameter {
    int type;
    int64_t number; /* or the size of the bytes */
    const void *bytes;
} kacs_parameter;

static inline kacs_parameter kacs_sql_number(int64_t number)
{
    return (kacs_parameter){SQLITE_INTEGER, number, NULL};
}

static inline kacs_parameter kacs_sql_text(const char *text)
{
    return (kacs_parameter){SQLITE_TEXT, text ? (int64_t)strlen(text) : 0, text};
}

static inline kacs_parameter kacs_sql_blob(const void *bytes, size_t size)
{
    return (kacs_parameter){SQLITE_BLOB, (int64_t)size, bytes};
}

#define KACS_PARAMETERS(...) ((const kacs_parameter[]){__VA_ARGS__})

/* Takes a row of a result. It returns false only once it has stopped the context. */
typedef bool kacs_row_fn(void *data, sqlite3_stmt *row, kacs_context *context);

/* Runs one statement, whose text is a constant. It has as many parameters as the text asks for. */
bool kacs_sql_query(kacs_database *database, const char *sql, const kacs_parameter *parameters,
                    kacs_row_fn *take, void *data, kacs_context *context);

static inline bool kacs_sql_run(kacs_database *database, const char *sql,
                                const kacs_parameter *parameters, kacs_context *context)
{
    return kacs_sql_query(database, sql, parameters, NULL, NULL, context);
}

/* Runs statements that have no parameters and no result. */
bool kacs_sql_script(kacs_database *database, const char *sql, kacs_context *context);

/* The first column of the last row, into an int64_t; and all columns of all rows, into kacs_ids. */
kacs_row_fn kacs_sql_take_number;
kacs_row_fn kacs_sql_take_ids;

/* Copies a column into a blob of zeros. */
bool kacs_sql_copy_blob(kacs_blob *blob, sqlite3_stmt *row, int column, kacs_context *context);

/* Stops the context unless a code of SQLite's is one of success. */
bool kacs_sql_check(const kacs_database *database, int code, kacs_context *context);

/* SQLite's handlers for a lock that another process holds, and for a long statement. Their data is
 * the database. */
int kacs_sql_wait(void *data, int tries);
int kacs_sql_poll(void *data);

/* In blob_tables.c and genomes.c. These two fail unless every row has a true checksum. */
bool kacs_database_check_blobs(kacs_database *database, kacs_context *context);
bool kacs_database_check_genomes(kacs_database *database, kacs_context *context);

void kacs_database_forget_genomes(kacs_database *database);

#endif
