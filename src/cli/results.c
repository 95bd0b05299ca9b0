/* `dist` and `tree` are one run, and differ in which of its results is the command's own. */
#include "cli/cli.h"

#include <stdlib.h>
#include <string.h>

/* As a shell would need it. */
static void put_word(FILE *stream, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    (void)fprintf(stream, " %s", quote);
    for (; *word; word++)
        (void)fputs(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, stream);
    (void)fputs(quote, stream);
}

/* The caller frees it; NULL if memory ran out. */
static char *command_line(const session *s)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    (void)fprintf(stream, "kacs %s", s->command->name);
    for (int w = 0; w < s->word_count; w++)
        put_word(stream, s->words[w]);
    const bool whole = !ferror(stream);
    if (fclose(stream) == 0 && whole)
        return text;
    free(text);
    return NULL;
}

/* The HTML page of --report, with the session's command line and warnings. */
static kacs_status write_report(session *s, const void *tree, FILE *stream)
{
    char *line = command_line(s);
    kacs_status status =
        line && fflush(s->terminal.warnings) == 0
            ? kacs_report_write(tree, &s->args.options, line, s->warnings, stream, &s->error)
            : cli_fail(&s->error, KACS_ERROR_MEMORY, "out of memory");
    free(line);
    return status;
}

static bool has_queries(const arguments *args)
{
    for (size_t n = 0; n < args->operand_count; n++)
        if (args->operands[n].kind == QUERY_GENOME)
            return true;
    return false;
}

/* Without a table of pairs beside it, the matrix itself is what --max-distance cuts. */
static bool is_cut(const arguments *args)
{
    return args->options.max_distance >= 0 && !args->outputs[PAIRS_FILE];
}

static output_kind matrix_output(const session *s)
{
    return s->command->bit == DIST ? RESULT : MATRIX_FILE;
}

/* Without --format, the name of the file may say. */
static kacs_format format_of(const session *s)
{
    static const kacs_format in_order_of_help[] = {
        KACS_FORMAT_PHYLIP, KACS_FORMAT_PHYLIP_STRICT, KACS_FORMAT_PHYLIP_LOWER,
        KACS_FORMAT_TSV,    KACS_FORMAT_SQUARE,        KACS_FORMAT_NEXUS};
    const arguments *args = &s->args;
    if (args->format)
        return in_order_of_help[args->format - 1];
    if (has_queries(args) || is_cut(args))
        return KACS_FORMAT_TSV;
    const kacs_content promised = session_promise(s, matrix_output(s));
    if (promised == KACS_CONTENT_TABLE)
        return KACS_FORMAT_SQUARE;
    return promised == KACS_CONTENT_NEXUS ? KACS_FORMAT_NEXUS : KACS_FORMAT_PHYLIP;
}

static kacs_content content_of(kacs_format format)
{
    if (format == KACS_FORMAT_TSV || format == KACS_FORMAT_SQUARE)
        return KACS_CONTENT_TABLE;
    return format == KACS_FORMAT_NEXUS ? KACS_CONTENT_NEXUS : KACS_CONTENT_PHYLIP;
}

static bool writes_matrix(const session *s)
{
    return s->command->bit == DIST || s->args.outputs[MATRIX_FILE];
}

static bool writes_newick(const session *s)
{
    return s->command->bit == TREE || s->args.outputs[TREE_FILE];
}

static bool draws(const session *s)
{
    return s->args.outputs[FIGURE] || s->args.outputs[REPORT];
}

static bool needs_tree(const session *s)
{
    return writes_newick(s) || draws(s);
}

/* Each of these three says what is wrong with the options together, or gives NULL. */
static const char *find_matrix_conflict(const session *s)
{
    const arguments *args = &s->args;
    const kacs_options *options = &args->options;
    const kacs_format format = format_of(s);
    if (has_queries(args) && (format != KACS_FORMAT_TSV || needs_tree(s) || options->bootstrap))
        return "--query gives no whole matrix, so it writes only tsv, with no tree, report or "
               "--bootstrap";
    if (!writes_matrix(s) && args->format && !options->shards)
        return "--format is that of the matrix, and needs --matrix-out";
    if (is_cut(args) && !writes_matrix(s) && !options->shards)
        return "--max-distance cuts the table of pairs, and needs --pairs-out";
    if (is_cut(args) && format != KACS_FORMAT_TSV)
        return "--max-distance leaves pairs out, so it writes only tsv";
    if ((options->nearest || args->query_records) && !has_queries(args))
        return options->nearest ? "--nearest needs --query" : "--query-records needs --query";
    if (options->bootstrap && format > KACS_FORMAT_PHYLIP_LOWER && !needs_tree(s) &&
        !options->store)
        return "--bootstrap writes its replicates only in the phylip formats";
    return NULL;
}

/* A shard takes the options of the run that follows it, and so finds their faults early. */
static const char *find_tree_conflict(const session *s)
{
    const kacs_options *options = &s->args.options;
    if (options->midpoint && options->outgroup)
        return "give either --midpoint or --outgroup";
    if (options->color_by && !s->args.metadata)
        return "--color-by needs --metadata, the table that has the column";
    if (options->shards)
        return NULL;
    if ((options->midpoint || options->outgroup || options->bionj) && !needs_tree(s))
        return "--outgroup, --midpoint and --bionj need --tree-out, --report or --figure";
    if (options->quote_names && !writes_newick(s))
        return "--quote-names needs --tree-out";
    if (s->args.metadata && !draws(s))
        return "--metadata needs --report or --figure";
    if (options->to_scale && !draws(s))
        return "--to-scale needs --report or --figure";
    if (options->overview && !s->args.outputs[FIGURE])
        return "--overview needs --figure";
    return NULL;
}

static const char *find_conflict(const session *s)
{
    const kacs_options *options = &s->args.options;
    if (options->shards && !options->store)
        return "--shard needs --store, where its pairs go";
    for (int kind = 0; options->shards && kind < OUTPUTS; kind++)
        if (s->args.outputs[kind])
            return "--shard writes only to the store; run without it for the matrix";
    const char *conflict = find_matrix_conflict(s);
    return conflict ? conflict : find_tree_conflict(s);
}

static kacs_status write_matrix(session *s, const void *matrix, FILE *stream)
{
    kacs_options options = s->args.options;
    if (!is_cut(&s->args))
        options.max_distance = -1;
    return kacs_matrix_write(matrix, format_of(s), &options, stream, &s->error);
}

static kacs_status write_names(session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write_names(matrix, format_of(s), stream, &s->error);
}

static kacs_status write_pairs(session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write(matrix, KACS_FORMAT_TSV, &s->args.options, stream, &s->error);
}

static kacs_status write_newick(session *s, const void *tree, FILE *stream)
{
    return kacs_tree_write(tree, &s->args.options, stream, &s->error);
}

static kacs_status write_figure(session *s, const void *tree, FILE *stream)
{
    return kacs_figure_write(tree, &s->args.options, stream, &s->error);
}

/* Passes a failure on, and passes over an output that was not asked for. */
static kacs_status then_write(kacs_status status, session *s, output_kind kind, write_fn *write,
                              const void *result)
{
    if (status != KACS_OK || (kind != RESULT && !s->args.outputs[kind]))
        return status;
    return session_write(s, kind, write, result);
}

/* The distances come first, since they cost the most and the tree may yet fail. The report comes
 * last, and so has every warning. */
static kacs_status write_results(session *s, const kacs_matrix *matrix)
{
    const bool is_dist = s->command->bit == DIST;
    kacs_status status = then_write(KACS_OK, s, matrix_output(s), write_matrix, matrix);
    status = then_write(status, s, NAME_MAP, write_names, matrix);
    status = then_write(status, s, PAIRS_FILE, write_pairs, matrix);
    if (status != KACS_OK || !needs_tree(s))
        return status;
    kacs_tree *tree = NULL;
    status = kacs_tree_compute(matrix, &s->args.options, &tree, &s->error);
    status = then_write(status, s, is_dist ? TREE_FILE : RESULT, write_newick, tree);
    status = then_write(status, s, FIGURE, write_figure, tree);
    status = then_write(status, s, REPORT, write_report, tree);
    kacs_tree_free(tree);
    return status;
}

static kacs_status compute_matrix(session *s, void *matrix)
{
    return kacs_matrix_compute(s->genomes, &s->args.options, matrix, &s->error);
}

kacs_status run_results(session *s)
{
    const char *conflict = find_conflict(s);
    if (conflict)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT, "%s", conflict);
    s->args.options.for_tree = s->command->bit == TREE;
    s->args.options.check_samples = s->args.outputs[REPORT] != NULL;
    s->args.options.no_tree = !needs_tree(s);
    s->args.options.tree_only = !writes_matrix(s) && !s->args.outputs[PAIRS_FILE] && !draws(s);
    s->args.options.distances_only =
        format_of(s) != KACS_FORMAT_TSV && !s->args.outputs[PAIRS_FILE] && !draws(s);
    s->args.options.screen = (is_cut(&s->args) || s->args.options.nearest) && !needs_tree(s) &&
                             !s->args.outputs[PAIRS_FILE] && s->command->bit == DIST;
    s->contents[matrix_output(s)] = content_of(format_of(s));
    if (s->args.dry_run && !s->args.matrix)
        return session_forecast(s, kacs_matrix_forecast);
    kacs_matrix *matrix = NULL;
    kacs_status status = s->args.matrix ? session_read_matrix(s, &matrix)
                                        : session_compute(s, compute_matrix, &matrix);
    if (status == KACS_OK && !s->args.options.shards)
        status = write_results(s, matrix);
    kacs_matrix_free(matrix);
    return status;
}
