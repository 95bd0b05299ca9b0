#include "cli/cli.h"

static kacs_status write_matrix(session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write(matrix, (kacs_format)s->args.format, &s->args.options, stream,
                             &s->error);
}

static kacs_status write_names(session *s, const void *genomes, FILE *stream)
{
    return kacs_genomes_write_names(genomes, (kacs_format)s->args.format, stream, &s->error);
}

static kacs_status run(session *s)
{
    kacs_matrix *matrix = NULL;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_matrix_compute(s->genomes, &s->args.options, &matrix, &s->error);
    if (status == KACS_OK)
        status = session_write(s, &s->result, write_matrix, matrix);
    if (status == KACS_OK && s->args.name_map)
        status = session_write(s, &s->name_map, write_names, s->genomes);
    kacs_matrix_free(matrix);
    return status;
}

const command dist_command = {
    .name = "dist",
    .bit = DIST,
    .operands = "GENOME...",
    .summary = "the distance matrix of two or more genomes",
    .description = "Writes the distance between every two genomes. A GENOME is a FASTA or FASTQ\n"
                   "file, compressed or not, a folder of such files, or - for standard input.",
    .example = "kacs dist -k 3 -o distances.phy genomes/",
    .run = run};
