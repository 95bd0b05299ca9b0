#include "cli/cli.h"

static kacs_status write_overlaps(session *s, const void *overlaps, FILE *stream)
{
    return kacs_overlaps_write(overlaps, stream, &s->error);
}

static kacs_status run(session *s)
{
    kacs_overlaps *overlaps = NULL;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_overlaps_compute(s->genomes, 0, &s->args.options, &overlaps, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_overlaps, overlaps);
    kacs_overlaps_free(overlaps);
    return status;
}

const command overlaps_command = {
    .name = "overlaps",
    .bit = OVERLAPS,
    .content = KACS_CONTENT_PAF,
    .operands = "READS",
    .file_count = 1,
    .summary = "suffix-prefix overlaps between records",
    .description = "Writes as PAF, for each record of READS, its longest suffix that is within k\n"
                   "errors of a prefix of another record.",
    .example = "kacs overlaps --all --min-length 40 --error-rate 0.02 reads.fq > reads.paf",
    .run = run};
