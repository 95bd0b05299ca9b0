#include "cli/cli.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static kacs_status add_operands(session *s, bool queries)
{
    const command *c = s->command;
    kacs_status status = KACS_OK;
    for (size_t n = 0; n < s->args.operand_count && status == KACS_OK; n++) {
        const operand *o = &s->args.operands[n];
        if (o->is_query != queries)
            continue;
        status = o->is_list ? kacs_input_add_list(s->input, o->path, &s->error)
                            : kacs_input_add_path(s->input, o->path, NULL, &s->error);
        if (status == KACS_OK && c->file_count && kacs_input_count(s->input) != n + 1)
            return fail(&s->error, KACS_ERROR_INPUT,
                        "%s: the folder holds several genomes, and 'kacs %s' takes one here",
                        o->path, c->name);
    }
    return status;
}

static kacs_status gather_input(session *s)
{
    const command *c = s->command;
    if (s->args.operand_count == 0 || (c->file_count && s->args.operand_count != c->file_count))
        return fail(&s->error, KACS_ERROR_ARGUMENT, "expected %s; see 'kacs %s --help'",
                    c->operands, c->name);
    kacs_status status = kacs_input_create(&s->input, &s->error);
    if (status == KACS_OK)
        status = add_operands(s, true);
    if (status != KACS_OK)
        return status;
    s->query_files = kacs_input_count(s->input);
    return add_operands(s, false);
}

static kacs_status protect_input(session *s, const output *out, const char *input)
{
    if (input && output_overwrites(out, input))
        return fail(&s->error, KACS_ERROR_IO,
                    "%s: refusing to overwrite the input %s; choose another output", out->label,
                    input);
    return KACS_OK;
}

static kacs_status prepare_output(session *s, output *out, const char *path)
{
    if (path && (output_overwrites(&s->result, path) || output_overwrites(&s->name_map, path)))
        return fail(&s->error, KACS_ERROR_ARGUMENT, "%s: named for two different outputs", path);
    kacs_status status = output_prepare(out, path, &s->error);
    for (size_t n = 0; status == KACS_OK && s->input && n < kacs_input_count(s->input); n++)
        status = protect_input(s, out, kacs_input_path(s->input, n));
    for (size_t n = 0; status == KACS_OK && n < s->args.operand_count; n++)
        status = protect_input(s, out, s->args.operands[n].path);
    const char *const others[] = {s->args.matrix, s->args.reference, s->args.options.mask};
    for (size_t n = 0; status == KACS_OK && n < sizeof others / sizeof *others; n++)
        status = protect_input(s, out, others[n]);
    return status;
}

kacs_status session_prepare(session *s)
{
    kacs_status status = prepare_output(s, &s->result, s->args.output);
    if (status == KACS_OK && s->args.name_map)
        status = prepare_output(s, &s->name_map, s->args.name_map);
    if (status != KACS_OK || !s->args.report)
        return status;
    s->terminal.warnings = open_memstream(&s->warnings, &s->warnings_size);
    return s->terminal.warnings ? prepare_output(s, &s->report, s->args.report)
                                : fail(&s->error, KACS_ERROR_MEMORY, "out of memory");
}

static kacs_status check_distance_options(session *s)
{
    const kacs_options *options = &s->args.options;
    if (options->min_covered >= 0 && options->distance != KACS_DISTANCE_SUBS)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "--min-covered needs --distance subs");
    if (options->distance == KACS_DISTANCE_SNPS ||
        !(s->args.reference || options->mask || options->core >= 0 || options->no_filter))
        return KACS_OK;
    return fail(&s->error, KACS_ERROR_ARGUMENT,
                "--reference, --core, --mask and --no-filter need --distance snps");
}

static bool is_standard_input(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* A second reader would find it empty, and an empty mask is no error. */
static kacs_status check_standard_input(session *s)
{
    const int others =
        is_standard_input(s->args.reference) + is_standard_input(s->args.options.mask);
    int readers = others;
    for (size_t n = 0; n < s->args.operand_count; n++)
        readers += s->args.operands[n].is_list && is_standard_input(s->args.operands[n].path);
    for (size_t n = 0; n < kacs_input_count(s->input); n++)
        readers += is_standard_input(kacs_input_path(s->input, n));
    return others > 0 && readers > 1
               ? fail(&s->error, KACS_ERROR_ARGUMENT, "standard input ('-') can be read only once")
               : KACS_OK;
}

/* It is one genome, even where the others are records. */
static kacs_status read_reference(session *s)
{
    kacs_options options = s->args.options;
    options.records = false;
    kacs_input *input = NULL;
    kacs_status status = kacs_input_create(&input, &s->error);
    if (status == KACS_OK)
        status = kacs_input_add_path(input, s->args.reference, NULL, &s->error);
    if (status == KACS_OK && kacs_input_count(input) > 1)
        status = fail(&s->error, KACS_ERROR_INPUT,
                      "%s: the folder holds several genomes, and --reference takes one",
                      s->args.reference);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &s->reference, &s->error);
    s->args.options.reference = s->reference;
    kacs_input_free(input);
    return status;
}

/* Whoever names the file means its records. A list or a folder of one file is more often a mistake.
 */
static void tell_of_implied_records(session *s)
{
    const char *path = kacs_input_path(s->input, 0);
    if (!s->args.operands->is_list && strcmp(s->args.operands->path, path) == 0) {
        terminal_say(&s->terminal, KACS_LEVEL_NOTE,
                     "one file was given, so each of its records is a genome (--records)");
        return;
    }
    kacs_error warning;
    fail(&warning, KACS_OK,
         "%s has only the file %s, so each of its %zu records is a genome; if they are the contigs "
         "of a draft, add the other genomes, and otherwise give --records",
         s->args.operands->path, path, kacs_genomes_count(s->genomes));
    terminal_say(&s->terminal, KACS_LEVEL_WARNING, warning.message);
}

kacs_status session_read(session *s)
{
    kacs_status status = check_distance_options(s);
    if (status == KACS_OK)
        status = gather_input(s);
    if (status == KACS_OK)
        status = check_standard_input(s);
    if (status == KACS_OK)
        status = session_prepare(s);
    if (status == KACS_OK && s->args.reference)
        status = read_reference(s);
    if (status != KACS_OK)
        return status;
    kacs_options *options = &s->args.options;
    bool implied = !s->command->file_count && !options->records && !s->query_files &&
                   kacs_input_count(s->input) == 1;
    options->on_demand = !s->command->file_count;
    options->records |= implied;
    status = kacs_genomes_read(s->input, options, &s->genomes, &s->error);
    if (status == KACS_OK && implied && kacs_genomes_count(s->genomes) > 1)
        tell_of_implied_records(s);
    while (status == KACS_OK && options->queries < kacs_genomes_count(s->genomes) &&
           kacs_genomes_file(s->genomes, options->queries) < s->query_files)
        options->queries++;
    s->terminal.searching = true;
    return status;
}

kacs_status session_matrix(session *s, kacs_matrix **matrix)
{
    const char *store =
        s->args.options.distance == KACS_DISTANCE_SNPS ? NULL : s->args.options.store;
    kacs_status status = s->genomes ? KACS_OK : session_read(s);
    if (status != KACS_OK)
        return status;
    if (store)
        signals_defer();
    status = kacs_matrix_compute(s->genomes, &s->args.options, matrix, &s->error);
    s->terminal.searching = false;
    if (store)
        signals_resume(&s->terminal, store);
    return status;
}

kacs_status session_read_matrix(session *s, kacs_matrix **matrix)
{
    if (s->args.operand_count > 0)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "give either genomes or --matrix");
    if (s->args.genome_option)
        return fail(&s->error, KACS_ERROR_ARGUMENT,
                    "--%s needs genomes; give it to the 'kacs dist' that writes the matrix",
                    s->args.genome_option);
    kacs_status status = session_prepare(s);
    return status == KACS_OK ? kacs_matrix_read(s->args.matrix, &s->args.options, matrix, &s->error)
                             : status;
}

/* It leaves the file of --output alone. */
kacs_status session_forecast(session *s)
{
    kacs_forecast forecast;
    kacs_status status = session_read(s);
    if (status == KACS_OK)
        status = kacs_matrix_forecast(s->genomes, &s->args.options, &forecast, &s->error);
    if (status == KACS_OK)
        printf("genomes\t%zu\npairs_to_do\t%" PRIu64 "\nmemory\t%" PRIu64
               "M\nestimated_seconds\t%.1f\n",
               kacs_genomes_count(s->genomes), forecast.pairs,
               (forecast.bytes + (1 << 20) - 1) >> 20, forecast.seconds);
    return status;
}

int session_run(const command *c, int count, char **words)
{
    session s = {.command = c, .words = words, .word_count = count};
    kacs_options_init(&s.args.options);
    s.args.operands = calloc((size_t)count + 1, sizeof *s.args.operands);
    kacs_status status = s.args.operands ? parse_arguments(c, count, words, &s.args, &s.error)
                                         : fail(&s.error, KACS_ERROR_MEMORY, "out of memory");
    terminal_init(&s.terminal, &s.args, &s.args.options);
    if (status == KACS_OK && s.args.help)
        print_command_help(c);
    else if (status == KACS_OK)
        status = c->run(&s);
    terminal_clear(&s.terminal);
    if (status != KACS_OK && !s.terminal.error_shown)
        terminal_say(&s.terminal, KACS_LEVEL_ERROR, s.error.message);

    output_free(&s.result);
    output_free(&s.name_map);
    output_free(&s.report);
    if (s.terminal.warnings)
        (void)fclose(s.terminal.warnings);
    free(s.warnings);
    kacs_genomes_free(s.genomes);
    kacs_genomes_free(s.reference);
    kacs_input_free(s.input);
    free(s.args.operands);
    if (status == KACS_OK)
        return EXIT_SUCCESS;
    return status == KACS_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_DATA;
}

kacs_status session_write(session *s, output *out, write_fn *write, const void *result)
{
    terminal_clear(&s->terminal);
    kacs_status status = output_open(out, &s->error);
    if (status != KACS_OK)
        return status;
    return output_close(out, write(s, result, out->stream), &s->error);
}
