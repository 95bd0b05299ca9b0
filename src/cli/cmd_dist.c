#include "cli/cli.h"

static bool has_queries(const arguments *args)
{
    for (size_t n = 0; n < args->operand_count; n++)
        if (args->operands[n].kind == QUERY_GENOME)
            return true;
    return false;
}

static kacs_format format_of(const arguments *args)
{
    if (args->format)
        return (kacs_format)(args->format - 1);
    return has_queries(args) || args->options.max_distance >= 0 ? KACS_FORMAT_TSV
                                                                : KACS_FORMAT_PHYLIP;
}

/* What is wrong with the options together, or NULL. */
static const char *find_conflict(const arguments *args)
{
    const kacs_options *options = &args->options;
    const kacs_format format = format_of(args);
    if (options->shards && !options->store)
        return "--shard needs --store, where its pairs go";
    if (options->shards && (args->output || args->report || args->name_map))
        return "--shard writes only to the store; run without it for the matrix";
    if (has_queries(args) && (format != KACS_FORMAT_TSV || args->report || options->bootstrap))
        return "--query gives no whole matrix, so it writes only tsv, with no --report or "
               "--bootstrap";
    if (options->max_distance >= 0 && format != KACS_FORMAT_TSV)
        return "--max-distance leaves pairs out, so it writes only tsv";
    if (options->nearest && !has_queries(args))
        return "--nearest needs --query";
    if (options->bootstrap && format > KACS_FORMAT_PHYLIP_LOWER && !args->report && !options->store)
        return "--bootstrap writes its replicates only in the phylip formats";
    return NULL;
}

static kacs_status write_matrix(session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write(matrix, format_of(&s->args), &s->args.options, stream, &s->error);
}

static kacs_status write_names(session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write_names(matrix, format_of(&s->args), stream, &s->error);
}

static kacs_status write_results(session *s, const kacs_matrix *matrix)
{
    kacs_status status = session_write(s, &s->result, write_matrix, matrix);
    if (status == KACS_OK && s->args.name_map)
        status = session_write(s, &s->name_map, write_names, matrix);
    if (status != KACS_OK || !s->args.report)
        return status;
    kacs_tree *tree = NULL;
    status = kacs_tree_compute(matrix, &s->args.options, &tree, &s->error);
    if (status == KACS_OK)
        status = session_write(s, &s->report, write_report, tree);
    kacs_tree_free(tree);
    return status;
}

static kacs_status run(session *s)
{
    const char *conflict = find_conflict(&s->args);
    if (conflict)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "%s", conflict);
    if (s->args.dry_run)
        return session_forecast(s);
    kacs_matrix *matrix = NULL;
    kacs_status status = session_matrix(s, &matrix);
    if (status == KACS_OK && !s->args.options.shards)
        status = write_results(s, matrix);
    kacs_matrix_free(matrix);
    return status;
}

const command dist_command = {
    .name = "dist",
    .bit = DIST,
    .operands = "GENOME...",
    .summary = "the distance matrix of two or more genomes",
    .description =
        "Writes the distance between every two genomes. A GENOME is a FASTA, FASTQ,\n"
        "GenBank, EMBL or GFF3 file, compressed or not; a folder of such files; an NCBI\n"
        "Datasets download; or - for standard input. Raw reads need --reads.",
    .example = "kacs dist -k 3 -o distances.phy genomes/",
    .run = run};
