#include "cli/cli.h"

static kacs_status write_tree(session *s, const void *tree, FILE *stream)
{
    return kacs_tree_write(tree, &s->args.options, stream, &s->error);
}

static kacs_status run(session *s)
{
    if (s->args.options.midpoint && s->args.options.outgroup)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "give either --midpoint or --outgroup");
    if (s->args.dry_run && !s->args.matrix)
        return session_forecast(s);
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    kacs_status status =
        s->args.matrix ? session_read_matrix(s, &matrix) : session_matrix(s, &matrix);
    if (status == KACS_OK)
        status = kacs_tree_compute(matrix, &s->args.options, &tree, &s->error);
    if (status == KACS_OK)
        status = session_write(s, &s->result, write_tree, tree);
    if (status == KACS_OK && s->args.report)
        status = session_write(s, &s->report, write_report, tree);
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    return status;
}

const command tree_command = {
    .name = "tree",
    .bit = TREE,
    .operands = "GENOME...",
    .summary = "the neighbour-joining tree of genomes or of a matrix",
    .description =
        "Writes as Newick the neighbour-joining tree of the genomes, which are given as\n"
        "for 'kacs dist', or of the distances of --matrix. With --refine, NNI and SPR\n"
        "moves then shorten it by balanced minimum evolution. --distance auto picks the\n"
        "settings that suit the genomes, from an outbreak to different phyla.",
    .example = "kacs tree --distance subs --bootstrap 100 --report tree.html genomes/ > tree.nwk",
    .run = run};
