#include "cli/cli.h"

void choose_table_format(session *s)
{
    const kacs_content promised = session_promise(s, RESULT);
    const bool is_track = s->args.format
                              ? s->args.format > 1
                              : promised == KACS_CONTENT_BEDGRAPH || promised == KACS_CONTENT_BED;
    s->contents[RESULT] = is_track ? KACS_CONTENT_BEDGRAPH : KACS_CONTENT_TABLE;
}

kacs_status write_table(session *s, const void *table, FILE *stream)
{
    return s->contents[RESULT] == KACS_CONTENT_BEDGRAPH
               ? kacs_table_write_bedgraph(table, stream, &s->error)
               : kacs_table_write(table, stream, &s->error);
}

static kacs_status run(session *s)
{
    choose_table_format(s);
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
