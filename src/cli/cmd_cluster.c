#include "cli/cli.h"

/* What is wrong with the options together, or NULL. */
static const char *find_conflict(const arguments *args)
{
    const kacs_options *options = &args->options;
    const bool by_ani = options->ani >= 0;
    if (by_ani == (options->threshold >= 0))
        return "give either --threshold or --ani";
    if (by_ani && args->matrix)
        return "--ani needs genomes; a matrix has only distances, for --threshold";
    if (by_ani && options->distance != KACS_DISTANCE_DEFAULT &&
        options->distance != KACS_DISTANCE_SUBS)
        return "--ani rests on --distance subs; give --threshold with another distance";
    if (by_ani && options->translate)
        return "--ani is for DNA; give --threshold with --translate";
    if (options->distance == KACS_DISTANCE_AUTO)
        return "--threshold needs a distance whose unit is known, so not --distance auto";
    return NULL;
}

static kacs_status write_clusters(session *s, const void *clusters, FILE *stream)
{
    return kacs_clusters_write(clusters, &s->args.options, stream, &s->error);
}

static kacs_status run(session *s)
{
    kacs_options *options = &s->args.options;
    const char *conflict = find_conflict(&s->args);
    if (conflict)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "%s", conflict);
    options->distances_only = options->distance == KACS_DISTANCE_ACS;
    if (s->args.dry_run && !s->args.matrix)
        return session_forecast(s);
    kacs_matrix *matrix = NULL;
    kacs_clusters *clusters = NULL;
    kacs_status status =
        s->args.matrix ? session_read_matrix(s, &matrix) : session_matrix(s, &matrix);
    if (status == KACS_OK)
        status = kacs_clusters_compute(matrix, options, &clusters, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_clusters, clusters);
    kacs_clusters_free(clusters);
    kacs_matrix_free(matrix);
    return status;
}

const command cluster_command = {
    .name = "cluster",
    .bit = CLUSTER,
    .content = KACS_CONTENT_TABLE,
    .operands = "GENOME...",
    .summary = "groups of close genomes, and a representative of each",
    .description =
        "Groups the genomes, which are given as for 'kacs dist', or the taxa of --matrix,\n"
        "by --threshold or --ani. Writes each one's cluster and its representative.",
    .example = "kacs cluster --threshold 15 isolates/ > clusters.tsv",
    .run = run};
