/* One run of a command. Its outputs are checked before the computing starts, so that a slip costs
 * no data and no time. */
#include "cli/cli.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static kacs_status protect_input(session *s, const output *out, const char *input)
{
    if (input && output_overwrites(out, input))
        return cli_fail(&s->error, KACS_ERROR_IO,
                        "%s: refusing to overwrite the input %s; choose another output", out->label,
                        input);
    return KACS_OK;
}

static kacs_status protect_inputs(session *s, const output *out)
{
    kacs_status status = KACS_OK;
    for (size_t n = 0; status == KACS_OK && s->input && n < kacs_input_count(s->input); n++)
        status = protect_input(s, out, kacs_input_path(s->input, n));
    for (size_t n = 0; status == KACS_OK && n < s->args.operand_count; n++)
        status = protect_input(s, out, s->args.operands[n].path);
    const char *const others[] = {s->args.matrix,   s->args.reference, s->args.options.mask,
                                  s->args.metadata, s->args.previous,  s->args.database};
    for (size_t n = 0; status == KACS_OK && n < sizeof others / sizeof *others; n++)
        status = protect_input(s, out, others[n]);
    return status;
}

kacs_content session_promise(const session *s, output_kind kind)
{
    return s->args.outputs[kind] ? kacs_output_content(s->args.outputs[kind]) : KACS_CONTENT_TEXT;
}

static kacs_status prepare_output(session *s, output_kind kind)
{
    const char *path = s->args.outputs[kind];
    output *out = &s->outputs[kind];
    for (const output *earlier = s->outputs; path && earlier < out; earlier++)
        if (output_overwrites(earlier, path))
            return cli_fail(&s->error, KACS_ERROR_ARGUMENT, "%s: named for two different outputs",
                            path);
    kacs_status status = output_prepare(out, path, &s->error);
    if (status == KACS_OK)
        status = protect_inputs(s, out);
    if (status == KACS_OK && !out->is_descriptor)
        status = kacs_output_check(path, s->contents[kind], NULL, &s->error);
    return status;
}

kacs_status session_prepare(session *s)
{
    kacs_status status = KACS_OK;
    for (int kind = RESULT; status == KACS_OK && kind < OUTPUTS; kind++)
        if (kind == RESULT || s->args.outputs[kind])
            status = prepare_output(s, (output_kind)kind);
    return status;
}

/* ---- The steps of a run ---- */

/* The library cannot see that -k 2 was given, since that is its default too, nor a reference that
 * is yet to be read. */
static kacs_status settle_distance(session *s)
{
    kacs_options *options = &s->args.options;
    if (options->distance == KACS_DISTANCE_DEFAULT && s->args.asks_for_acs && options->ani < 0)
        options->distance = KACS_DISTANCE_ACS;
    if (options->distance == KACS_DISTANCE_DEFAULT && s->args.reference && options->for_tree)
        options->distance = KACS_DISTANCE_SNPS;
    return kacs_options_settle(options, &s->error);
}

static kacs_status check_distance_options(session *s)
{
    const kacs_options *options = &s->args.options;
    const bool chooses = options->distance == KACS_DISTANCE_AUTO;
    if (chooses && s->args.search_option)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT,
                        "--distance auto picks --%s itself; give only one of the two",
                        s->args.search_option);
    if (options->genetic_code && !options->translate && !chooses)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT, "--genetic-code needs --translate");
    if (options->min_covered >= 0 && options->distance != KACS_DISTANCE_SUBS)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT, "--min-covered needs --distance subs");
    if (options->distance == KACS_DISTANCE_SNPS ||
        !(s->args.reference || options->mask || options->core >= 0 || options->no_filter))
        return KACS_OK;
    return cli_fail(&s->error, KACS_ERROR_ARGUMENT,
                    "--reference, --core, --mask and --no-filter need --distance snps");
}

kacs_status session_load(session *s)
{
    kacs_status status = session_gather(s);
    if (status == KACS_OK)
        status = session_prepare(s);
    return status == KACS_OK ? session_read_genomes(s) : status;
}

kacs_status session_read(session *s)
{
    /* The paper's problems are about the records themselves. */
    s->args.options.no_reads |= s->command->file_count > 0;
    kacs_status status = settle_distance(s);
    if (status == KACS_OK)
        status = check_distance_options(s);
    if (status == KACS_OK)
        status = session_load(s);
    if (status == KACS_OK)
        status = session_read_metadata(s, NULL);
    if (status == KACS_OK && s->args.options.distance == KACS_DISTANCE_AUTO)
        status = kacs_options_choose(s->genomes, &s->args.options, &s->error);
    s->terminal.searching = true;
    return status;
}

kacs_status session_compute(session *s, compute_fn *compute, void *result)
{
    kacs_status status = session_read(s);
    if (status != KACS_OK)
        return status;
    const char *store =
        s->args.options.distance == KACS_DISTANCE_SNPS ? NULL : s->args.options.store;
    if (store)
        signals_defer(&s->terminal);
    status = compute(s, result);
    s->terminal.searching = false;
    if (store)
        signals_resume(&s->terminal, store);
    return status;
}

kacs_status session_read_matrix(session *s, kacs_matrix **matrix)
{
    if (s->args.operand_count > 0)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT, "give either genomes or --matrix");
    if (s->args.genome_option)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT,
                        "--%s needs genomes; give it to the 'kacs dist' that writes the matrix",
                        s->args.genome_option);
    const char *table = s->args.metadata ? s->args.metadata : s->args.previous;
    if (table && strcmp(table, "-") == 0 && strcmp(s->args.matrix, "-") == 0)
        return cli_fail(&s->error, KACS_ERROR_ARGUMENT,
                        "standard input ('-') can be read only once");
    kacs_status status = session_prepare(s);
    if (status == KACS_OK)
        status = kacs_matrix_read(s->args.matrix, &s->args.options, matrix, &s->error);
    return status == KACS_OK ? session_read_metadata(s, *matrix) : status;
}

/* It leaves the file of --output alone. */
kacs_status session_forecast(session *s, forecast_fn *estimate)
{
    kacs_forecast forecast;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = estimate(s->genomes, &s->args.options, &forecast, &s->error);
    if (status == KACS_OK)
        printf("genomes\t%zu\npairs_to_do\t%" PRIu64 "\nmemory\t%" PRIu64
               "M\nestimated_seconds\t%.1f\n",
               kacs_genomes_count(s->genomes), forecast.pairs,
               (forecast.bytes + (1 << 20) - 1) >> 20, forecast.seconds);
    return status;
}

int session_run(const command *c, int count, char **words)
{
    session s = {.command = c,
                 .words = words,
                 .word_count = count,
                 .contents = {[RESULT] = c->content,
                              [NAME_MAP] = KACS_CONTENT_TABLE,
                              [PAIRS_FILE] = KACS_CONTENT_TABLE,
                              [TREE_FILE] = KACS_CONTENT_NEWICK,
                              [FIGURE] = KACS_CONTENT_SVG,
                              [REPORT] = KACS_CONTENT_HTML}};
    kacs_options_init(&s.args.options);
    s.args.operands = calloc((size_t)count + 1, sizeof *s.args.operands);
    kacs_status status = s.args.operands ? parse_arguments(c, count, words, &s.args, &s.error)
                                         : cli_fail(&s.error, KACS_ERROR_MEMORY, "out of memory");
    terminal_init(&s.terminal, &s.args, &s.args.options);
    if (status == KACS_OK && s.args.outputs[REPORT] &&
        (s.terminal.warnings = open_memstream(&s.warnings, &s.warnings_size)) == NULL)
        status = cli_fail(&s.error, KACS_ERROR_MEMORY, "out of memory");
    if (status == KACS_OK && s.args.help)
        print_command_help(c);
    else if (status == KACS_OK)
        status = c->run(&s);
    terminal_clear(&s.terminal);
    if (status != KACS_OK && !s.terminal.error_shown)
        terminal_say(&s.terminal, KACS_LEVEL_ERROR, s.error.message);

    for (int kind = 0; kind < OUTPUTS; kind++)
        output_free(&s.outputs[kind]);
    if (s.terminal.warnings)
        (void)fclose(s.terminal.warnings);
    free(s.warnings);
    kacs_metadata_free(s.metadata);
    kacs_genomes_free(s.genomes);
    kacs_genomes_free(s.reference);
    kacs_input_free(s.input);
    free(s.args.operands);
    if (status == KACS_OK)
        return EXIT_SUCCESS;
    return status == KACS_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_DATA;
}

kacs_status session_write(session *s, output_kind kind, write_fn *write, const void *result)
{
    output *out = &s->outputs[kind];
    terminal_clear(&s->terminal);
    kacs_status status = output_open(out, &s->error);
    if (status != KACS_OK)
        return status;
    return output_close(out, write(s, result, out->stream), &s->error);
}
