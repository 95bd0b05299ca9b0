/* `dist` and `tree` are one run, and differ in which of its results is the command's own. */
#include "command/session.h"
#include "pairs/unit.h"

#include <math.h>

/* The HTML page of --report, with the session's command line and warnings. */
static kacs_status write_report(kacs_session *s, const void *tree, FILE *stream)
{
    kacs_options options = s->args.options;
    options.threshold = s->args.report_threshold;
    return fflush(s->warnings.stream) == 0 ? kacs_report_write(tree, &options, s->command_line,
                                                               s->warnings.text, stream, &s->error)
                                           : kacs_fail_memory(&s->error);
}

static bool has_queries(const kacs_request *args)
{
    for (size_t n = 0; n < args->operand_count; n++)
        if (args->operands[n].kind == QUERY_GENOME)
            return true;
    return false;
}

/* Without a table of pairs beside it, the matrix itself is what --max-distance cuts. */
static bool is_cut(const kacs_request *args)
{
    return args->options.max_distance >= 0 && !args->outputs[PAIRS_FILE];
}

bool kacs_lists_some_pairs(const kacs_request *args)
{
    return has_queries(args) || is_cut(args);
}

static kacs_output_kind matrix_output(const kacs_session *s)
{
    return s->command->bit == DIST ? RESULT : MATRIX_FILE;
}

/* Without --format, the name of the file may say. */
static kacs_format format_of(const kacs_session *s)
{
    static const kacs_format in_order_of_help[] = {
        KACS_FORMAT_PHYLIP, KACS_FORMAT_PHYLIP_STRICT, KACS_FORMAT_PHYLIP_LOWER,
        KACS_FORMAT_TSV,    KACS_FORMAT_SQUARE,        KACS_FORMAT_NEXUS};
    const kacs_request *args = &s->args;
    if (args->format)
        return in_order_of_help[args->format - 1];
    if (kacs_lists_some_pairs(args) || s->form == KACS_FORM_TABLE)
        return KACS_FORMAT_TSV;
    const kacs_content promised = kacs_session_promise(s, matrix_output(s));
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

static bool writes_matrix(const kacs_session *s)
{
    return s->command->bit == DIST || s->args.outputs[MATRIX_FILE];
}

static bool writes_newick(const kacs_session *s)
{
    return s->command->bit == TREE || s->args.outputs[TREE_FILE];
}

static bool draws(const kacs_session *s)
{
    return s->args.outputs[FIGURE] || s->args.outputs[REPORT];
}

static bool needs_tree(const kacs_session *s)
{
    return writes_newick(s) || draws(s);
}

/* Each of these three says what is wrong with the options together, or gives NULL. */
static const char *find_matrix_conflict(const kacs_session *s)
{
    const kacs_request *args = &s->args;
    const kacs_options *options = &args->options;
    const kacs_format format = format_of(s);
    if (has_queries(args) && (format != KACS_FORMAT_TSV || needs_tree(s) || options->bootstrap))
        return "--query compares only some of the pairs, so it writes only tsv, with no tree, "
               "report or --bootstrap";
    if (!writes_matrix(s) && args->format && !options->shards)
        return "--format applies to the matrix, so it needs --matrix-out";
    if (is_cut(args) && !writes_matrix(s) && !options->shards)
        return "--max-distance applies to the table of pairs, so it needs --pairs-out";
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
static const char *find_tree_conflict(const kacs_session *s)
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
    if ((s->args.previous || s->args.report_threshold >= 0) && !s->args.outputs[REPORT])
        return "--threshold and --previous need --report; for a table of clusters, use 'kacs "
               "cluster'";
    if (s->form == KACS_FORM_TREE) /* it comes with a figure */
        return NULL;
    if (s->args.metadata && !draws(s))
        return "--metadata needs --report or --figure";
    if (options->to_scale && !draws(s))
        return "--to-scale needs --report or --figure";
    if (options->overview && !s->args.outputs[FIGURE])
        return "--overview needs --figure";
    return NULL;
}

static const char *find_conflict(const kacs_session *s)
{
    const kacs_options *options = &s->args.options;
    if (options->shards && !options->store)
        return "--shard needs --store, the folder where its results are saved";
    for (int kind = 0; options->shards && kind < OUTPUTS; kind++)
        if (s->args.outputs[kind])
            return "--shard writes only to the store; when all shards are done, run the command "
                   "without it to get the result";
    const char *conflict = find_matrix_conflict(s);
    return conflict ? conflict : find_tree_conflict(s);
}

static kacs_status write_matrix(kacs_session *s, const void *matrix, FILE *stream)
{
    kacs_options options = s->args.options;
    if (!is_cut(&s->args))
        options.max_distance = -1;
    return kacs_matrix_write(matrix, format_of(s), &options, stream, &s->error);
}

static kacs_status write_names(kacs_session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write_names(matrix, format_of(s), stream, &s->error);
}

static kacs_status write_pairs(kacs_session *s, const void *matrix, FILE *stream)
{
    return kacs_matrix_write(matrix, KACS_FORMAT_TSV, &s->args.options, stream, &s->error);
}

static kacs_status write_newick(kacs_session *s, const void *tree, FILE *stream)
{
    return kacs_tree_write(tree, &s->args.options, stream, &s->error);
}

static kacs_status write_figure(kacs_session *s, const void *tree, FILE *stream)
{
    return kacs_figure_write(tree, &s->args.options, stream, &s->error);
}

/* Passes a failure on. */
static kacs_status then_write(kacs_status status, kacs_session *s, kacs_output_kind kind,
                              kacs_write_fn *write, const void *result)
{
    return status == KACS_OK ? kacs_session_write(s, kind, write, result) : status;
}

/* The distances come first, since they cost the most and the tree may yet fail. The report comes
 * last, and so has every warning. */
static kacs_status write_results(kacs_session *s, const kacs_matrix *matrix)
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

/* Where the user names no distance, clusters are of SNPs, as those of `kacs cluster` are. The
 * report of `dist` shows its own matrix, unless it is asked for clusters. */
static bool shows_snps(const kacs_session *s)
{
    const kacs_request *args = &s->args;
    if (args->options.distance != KACS_DISTANCE_DEFAULT)
        return args->options.distance == KACS_DISTANCE_AUTO;
    return !args->asks_for_acs &&
           (s->command->bit == TREE || args->previous || args->report_threshold >= 0);
}

/* A threshold in the wrong unit is refused before the work, and not by the report after it. */
static bool check_threshold(kacs_session *s)
{
    const kacs_options *options = &s->args.options;
    const bool is_dna = kacs_genomes_alphabet(s->genomes) == KACS_ALPHABET_DNA;
    const bool counts = is_dna && (options->nested || options->count_snps ||
                                   options->distance == KACS_DISTANCE_SNPS);
    return kacs_threshold_check(s->args.report_threshold, counts,
                                is_dna && !options->translate ? KACS_SUBS_CEILING : INFINITY,
                                &s->context);
}

static kacs_status compute_matrix(kacs_session *s, void *matrix)
{
    if (!check_threshold(s))
        return kacs_context_finish(&s->context, &s->error);
    return kacs_matrix_compute(s->genomes, &s->args.options, matrix, &s->error);
}

kacs_status kacs_run_results(kacs_session *s)
{
    const char *conflict = find_conflict(s);
    if (conflict)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "%s", conflict);
    s->args.options.for_tree = s->command->bit == TREE;
    s->args.options.check_samples = draws(s);
    s->args.options.count_snps = shows_snps(s);
    s->args.options.no_tree = !needs_tree(s);
    s->args.options.tree_only = !writes_matrix(s) && !s->args.outputs[PAIRS_FILE] && !draws(s);
    s->args.options.distances_only = format_of(s) != KACS_FORMAT_TSV &&
                                     s->form != KACS_FORM_TABLE && !s->args.outputs[PAIRS_FILE] &&
                                     !draws(s);
    s->args.options.screen = (is_cut(&s->args) || s->args.options.nearest) && !needs_tree(s) &&
                             !s->args.outputs[PAIRS_FILE] && s->command->bit == DIST;
    s->contents[matrix_output(s)] = content_of(format_of(s));
    if (s->args.dry_run && !s->args.matrix)
        return kacs_session_forecast(s, kacs_matrix_forecast);
    kacs_matrix *matrix = NULL;
    kacs_status status = kacs_session_read_previous(s);
    if (status == KACS_OK)
        status = s->args.matrix ? kacs_session_read_matrix(s, &matrix)
                                : kacs_session_compute(s, compute_matrix, &matrix);
    if (status == KACS_OK && !s->args.options.shards)
        status = write_results(s, matrix);
    kacs_matrix_free(matrix);
    return status;
}
