#include "cli/cli.h"

static kacs_status write_result(session *s, const void *table, FILE *stream)
{
    kacs_status status = kacs_table_write(table, stream, &s->error);
    if (status == KACS_OK && s->args.alignment)
        status = kacs_table_write_alignment(table, 0, stream, &s->error);
    return status;
}

static kacs_status run(session *s)
{
    s->contents[RESULT] = s->args.alignment ? KACS_CONTENT_TEXT : KACS_CONTENT_TABLE;
    kacs_table *table = NULL;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_lcs_compute(s->genomes, 0, 1, &s->args.options, &table, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_result, table);
    kacs_table_free(table);
    return status;
}

const command lcs_command = {
    .name = "lcs",
    .bit = LCS,
    .operands = "X Y",
    .file_count = 2,
    .summary = "the longest common substring of X and Y",
    .description =
        "Writes the longest substring of genome X that is within k errors of a substring\n"
        "of genome Y, with its place in both.",
    .example = "kacs lcs -k 5 -m edit --alignment human.fa mouse.fa",
    .run = run};
