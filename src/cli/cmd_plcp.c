#include "cli/cli.h"

static kacs_status run(session *s)
{
    choose_table_format(s);
    kacs_table *table = NULL;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_plcp_compute(s->genomes, 0, &s->args.options, &table, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_table, table);
    kacs_table_free(table);
    return status;
}

const command plcp_command = {
    .name = "plcp",
    .bit = PLCP,
    .operands = "X",
    .file_count = 1,
    .summary = "the longest repeat from each position of X",
    .description =
        "Writes, for each position of genome X, the length of the longest match with at\n"
        "most k errors elsewhere in X, and a place that attains it.",
    .example = "kacs plcp -k 1 -f bedgraph human.fa > plcp.bedgraph",
    .run = run};
