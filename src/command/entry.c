/* The public ways to run a command: from a command line, and from keywords. */
#include "command/session.h"
#include "command/suggestion.h"

#include <string.h>

static const kacs_command *const commands[] = {
    &kacs_dist_command,     &kacs_tree_command, &kacs_snps_command,   &kacs_cluster_command,
    &kacs_qc_command,       &kacs_add_command,  &kacs_search_command, &kacs_remove_command,
    &kacs_lambda_command,   &kacs_lcs_command,  &kacs_plcp_command,   &kacs_mappability_command,
    &kacs_overlaps_command, &kacs_store_command};
static const size_t command_count = sizeof commands / sizeof(const kacs_command *);

static void put_help(FILE *stream)
{
    (void)fputs("kacs: how genomes are related, without aligning them\n\n"
                "Usage: kacs COMMAND [OPTION]... FILE...\n\nCommands:\n",
                stream);
    for (size_t c = 0; c < command_count; c++)
        (void)fprintf(stream, "  %-13s%s\n", commands[c]->name, commands[c]->summary);
    (void)fputs("\n"
                "'kacs COMMAND --help' lists a command's options. 'kacs --version' shows the\n"
                "version, and the CPU instructions in use (see KACS_KERNEL in 'man kacs').\n\n"
                "Examples:\n"
                "  kacs tree --report tree.html genomes/ > tree.nwk   # a tree\n"
                "  kacs cluster --threshold 15 isolates/              # an outbreak\n"
                "  kacs cluster --ani 95 genomes/                     # species\n"
                "  kacs add lab.kacs week12/                          # keep genomes\n"
                "  kacs search lab.kacs new.fasta                     # seen before?\n",
                stream);
}

/* If there is none, it describes the slip. */
static const kacs_command *find_command(const char *word, kacs_error *error)
{
    kacs_suggestion s = {.typed = word};
    for (size_t c = 0; c < command_count; c++) {
        if (strcmp(word, commands[c]->name) == 0)
            return commands[c];
        kacs_suggestion_consider(&s, commands[c]->name, strlen(commands[c]->name));
    }
    kacs_suggestion_consider(&s, "--help", strlen("--help"));
    kacs_suggestion_consider(&s, "--version", strlen("--version"));
    const kacs_status status = KACS_ERROR_ARGUMENT;
    if (kacs_command_for(word))
        kacs_describe(error, status, "unknown command '%s'; %s", word, kacs_command_for(word));
    else if (*s.best && strcmp(s.best, word) != 0)
        kacs_describe(error, status, "unknown command '%s'; did you mean '%s'?", word, s.best);
    else
        kacs_describe(error, status, "unknown command '%s'; see 'kacs --help'", word);
    return NULL;
}

static kacs_status check_form(kacs_session *s)
{
    if (s->form == KACS_FORM_TEXT)
        return KACS_OK;
    if ((unsigned)s->form > KACS_FORM_LENGTHS || !(s->command->forms >> s->form & 1))
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "'kacs %s' has no answer of form %d",
                         s->command->name, (int)s->form);
    if (s->args.help || s->args.dry_run || s->args.options.shards)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                         "help, dry_run and shard return no result; use them on the command line");
    return KACS_OK;
}

static kacs_status take_request(kacs_session *s, const kacs_call *call)
{
    kacs_request *args = &s->args;
    kacs_options_init(&args->options);
    args->report_threshold = -1;
    if ((args->operands = kacs_allocate_zeroed(call->count, sizeof *args->operands)) == NULL)
        return kacs_fail_memory(&s->error);
    const kacs_status status =
        call->words ? kacs_request_parse(s->command, call->words, call->count, args, &s->error)
                    : kacs_request_bind(s->command, call->arguments, call->count, args, &s->error);
    if (status != KACS_OK)
        return status;
    if (args->quiet && call->words)
        s->host.on_progress = NULL;
    if (args->outputs[REPORT] &&
        ((s->command_line = kacs_command_quote(s->command, call)) == NULL ||
         !kacs_transcript_open(&s->warnings)))
        return kacs_fail_memory(&s->error);
    return check_form(s);
}

/* The session has its command, its form and where its result goes. */
static kacs_status run(kacs_session *s, const kacs_call *call, const kacs_host *host,
                       kacs_error *error)
{
    s->host = host ? *host : (kacs_host){0};
    s->contents[RESULT] = s->command->content;
    s->contents[NAME_MAP] = s->contents[PAIRS_FILE] = KACS_CONTENT_TABLE;
    s->contents[TREE_FILE] = KACS_CONTENT_NEWICK;
    s->contents[FIGURE] = KACS_CONTENT_SVG;
    s->contents[REPORT] = KACS_CONTENT_HTML;
    kacs_status status = take_request(s, call);
    if (status == KACS_OK && s->args.help) {
        kacs_command_help(s->command, s->standard_output);
    } else if (status == KACS_OK) {
        kacs_session_connect(s);
        status = s->command->run(s);
    }
    if (status != KACS_OK && s->answer)
        kacs_spell_as_keywords(s->command, &s->error);
    if (status != KACS_OK)
        kacs_describe(error, status, "%s", s->error.message);

    for (int kind = 0; kind < OUTPUTS; kind++)
        kacs_destination_free(&s->outputs[kind]);
    free(kacs_transcript_take(&s->warnings));
    free(s->command_line);
    kacs_metadata_free(s->metadata);
    kacs_previous_free(s->previous);
    kacs_genomes_free(s->genomes);
    kacs_genomes_free(s->reference);
    kacs_input_free(s->input);
    free(s->args.operands);
    return status;
}

static bool is_either(const char *word, const char *first, const char *second)
{
    return strcmp(word, first) == 0 || strcmp(word, second) == 0;
}

kacs_status kacs_command_run(const char *const *words, size_t count, const kacs_host *host,
                             FILE *output, kacs_error *error)
{
    const char *kernel = NULL;
    const kacs_status status = kacs_kernel_name(&kernel, error);
    if (status != KACS_OK)
        return status;
    const bool help =
        count == 0 || is_either(*words, "--help", "-h") || strcmp(*words, "help") == 0;
    if (help && count < 2) {
        put_help(output);
        return KACS_OK;
    }
    if (is_either(*words, "--version", "-V")) {
        (void)fprintf(output, "kacs %s\nkernel: %s\n", kacs_version(), kernel);
        return KACS_OK;
    }
    kacs_session s = {find_command(words[help], error), .standard_output = output};
    if (!s.command)
        return KACS_ERROR_ARGUMENT;
    s.args.help = help;
    return run(&s, &(kacs_call){words + 1, .count = count - 1}, host, error);
}

kacs_status kacs_command_call(const char *command, const kacs_argument *arguments, size_t count,
                              kacs_form form, const kacs_host *host, kacs_answer **answer,
                              kacs_error *error)
{
    *answer = NULL;
    const char *kernel = NULL;
    kacs_status status = kacs_kernel_name(&kernel, error);
    if (status != KACS_OK)
        return status;
    kacs_session s = {find_command(command, error), .form = form};
    if (!s.command)
        return KACS_ERROR_ARGUMENT;
    kacs_transcript text = {0};
    s.answer = kacs_allocate_zeroed(1, sizeof *s.answer);
    if (!s.answer || (form == KACS_FORM_TEXT && !kacs_transcript_open(&text))) {
        free(s.answer);
        return kacs_fail_memory(error);
    }
    s.standard_output = text.stream;
    status = run(&s, &(kacs_call){.arguments = arguments, count}, host, error);
    s.answer->text = kacs_transcript_take(&text);
    if (status == KACS_OK && form == KACS_FORM_TEXT && !s.answer->text)
        status = kacs_fail_memory(error);
    if (status == KACS_OK)
        *answer = s.answer;
    else
        kacs_answer_free(s.answer);
    return status;
}
