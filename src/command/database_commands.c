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
        status = kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "the database is a file, and not '-'");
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
        "Adds genomes to the database file DB, which it makes if need be. They are given\n"
        "as for 'kacs dist', but a file is one genome even when it comes alone. Adding\n"
        "another database merges it into this one. DB can then stand for its genomes in\n"
        "any command, so their files may go.",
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
    .summary = "take genomes out of a database",
    .description =
        "Takes the genomes with these names out of the database DB. The SNPs between the\n"
        "others stay as they are. 'kacs qc DB' lists the names.",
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
    .summary = "the nearest genomes in a database, with their ANI and SNPs",
    .description =
        "Writes the best hits of each query in the database DB: their ANI, the shares that\n"
        "are covered and, within a species, the SNPs. Queries are given as for 'kacs add'.\n"
        "DB may also be a folder of genomes, or a file with a genome in each record.",
    .example = "kacs search lab.kacs new.fasta",
    .run = run_search,
    .forms = 1 << KACS_FORM_TABLE,
    .keep = kacs_keep_hits};
