#include "cli/cli.h"

kacs_status write_table(session *s, const void *table, FILE *stream)
{
    return (s->args.bedgraph ? kacs_table_write_bedgraph : kacs_table_write)(table, stream,
                                                                             &s->error);
}

static kacs_status run(session *s)
{
    kacs_table *table = NULL;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_lambda_compute(s->genomes, 0, 1, &s->args.options, &table, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_table, table);
    kacs_table_free(table);
    return status;
}

const command lambda_command = {
    .name = "lambda",
    .bit = LAMBDA,
    .operands = "X Y",
    .file_count = 2,
    .summary = "the longest match in Y from each position of X",
    .description = "Writes, for each position of genome X, the length of the longest match in\n"
                   "genome Y with at most k errors, and a place in Y that attains it.",
    .example = "kacs lambda -k 1 -m edit human.fa mouse.fa > lambda.tsv",
    .run = run};
