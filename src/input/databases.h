/* Databases among the files of a run. Each stands for all its genomes. */
#ifndef KACS_INPUT_DATABASES_H
#define KACS_INPUT_DATABASES_H

#include "input/files/reader.h"

/* Opens the database at a location, which keeps it open, and lists its genomes. False if the
 * context has stopped: a damaged database is not skipped as a bad genome may be. */
bool kacs_database_read(kacs_location *location, const kacs_input_params *params,
                        kacs_file_genomes *file, kacs_context *context);

/* For genomes of which the first `query_files` files are queries. It keeps one copy of a genome
 * that is given beside a database that has it, and has the run go by the references of the first
 * database. False if memory ran out. */
bool kacs_databases_settle(kacs_genomes *genomes, size_t query_files, const kacs_context *context);

#endif
