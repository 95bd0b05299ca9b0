/* The commands of a database: add, remove and search. */
#include "command/session.h"

#include <stdlib.h>
#include <string.h>

/* The first operand that no option gave. The others stay the session's. */
static kacs_status take_database(kacs_session *s)
{
    kacs_request *args = &s->args;
    size_t first = 0;
    while (first < args->operand_count && args->operands[first].kind != GENOME)
        first++;
    if (first == args->operand_count || args->operand_count < 2)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "expected %s; see 'kacs %s --help'",
                         s->command->operands, s->command->name);
    if (args->operands[first].name)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "the database comes first, as a path");
    args->database = args->operands[first].path;
    memmove(args->operands + first, args->operands + first + 1,
            (--args->operand_count - first) * sizeof *args->operands);
    return KACS_OK;
}

static kacs_status run_add(kacs_session *s)
{
    kacs_options *options = &s->args.options;
    options->sample_shard = options->shard;
    options->sample_shards = options->shards;
    options->shard = options->shards = 0;
    kacs_status status = take_database(s);
    if (status == KACS_OK && strcmp(s->args.database, "-") == 0)
        status = kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                           "the database must be a file, and cannot be standard input ('-')");
    if (status == KACS_OK)
        status = kacs_database_check(s->args.database, options, &s->error);
    if (status == KACS_OK)
        status = kacs_session_gather(s);
    if (status == KACS_OK)
        status = kacs_session_read_genomes(s);
    kacs_session_begin(s, KACS_STAGE_COMPARING);
    return status == KACS_OK ? kacs_database_add(s->args.database, s->genomes, options, &s->error)
                             : status;
}

const kacs_command kacs_add_command = {
    .name = "add",
    .bit = ADD,
    .operands = "DB GENOME...",
    .summary = "keep genomes in a database, to search and cluster them later",
    .description =
        "Adds genomes to the database file DB, and creates that file if needed. Genomes\n"
        "are given as for 'kacs dist', except that a single file is one genome. Adding\n"
        "another database merges it into this one. DB holds the sequences, so you can\n"
        "give it to any command in place of the genomes' files.",
    .example = "kacs add lab.kacs week12/",
    .run = run_add};

static kacs_status run_remove(kacs_session *s)
{
    const kacs_status taken = take_database(s);
    if (taken != KACS_OK)
        return taken;
    const size_t count = s->args.operand_count;
    const char **names = kacs_allocate_zeroed(count + 1, sizeof *names);
    if (!names)
        return kacs_fail_memory(&s->error);
    for (size_t n = 0; n < count; n++)
        names[n] = s->args.operands[n].path;
    const kacs_status status =
        kacs_database_remove(s->args.database, names, count, &s->args.options, &s->error);
    free(names);
    return status;
}

const kacs_command kacs_remove_command = {
    .name = "remove",
    .bit = REMOVE,
    .operands = "DB NAME...",
    .summary = "remove genomes from a database",
    .description = "Removes the genomes with these names from the database DB. The SNP counts\n"
                   "between the others do not change. 'kacs qc DB' lists the names.",
    .example = "kacs remove lab.kacs sample7 sample9",
    .run = run_remove};

static kacs_status write_hits(kacs_session *s, const void *hits, FILE *stream)
{
    return kacs_hits_write(hits, &s->args.options, stream, &s->error);
}

static kacs_status run_search(kacs_session *s)
{
    kacs_options *options = &s->args.options;
    kacs_hits *hits = NULL;
    kacs_status status = take_database(s);
    if (status == KACS_OK)
        status = kacs_session_load(s);
    options->records = false; /* that was for the queries */
    kacs_session_begin(s, KACS_STAGE_COMPARING);
    if (status == KACS_OK)
        status = kacs_hits_compute(s->args.database, s->genomes, options, &hits, &s->error);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write_hits, hits);
    kacs_hits_free(hits);
    return status;
}

const kacs_command kacs_search_command = {
    .name = "search",
    .bit = SEARCH,
    .content = KACS_CONTENT_TABLE,
    .operands = "DB QUERY...",
    .summary = "find the nearest genomes in a database, with ANI and SNPs",
    .description =
        "Finds the genomes in the database DB that are nearest to each query. Writes\n"
        "their ANI, how much of each genome aligns and, within a species, the number of\n"
        "SNPs. Queries are given as for 'kacs add'. DB may also be a folder of genomes,\n"
        "or a file in which each sequence is a genome.",
    .example = "kacs search lab.kacs new.fasta",
    .run = run_search,
    .forms = 1 << KACS_FORM_TABLE,
    .keep = kacs_keep_hits};
