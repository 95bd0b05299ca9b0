/* The commands for the paper's problems: lambda, plcp, lcs, mappability and overlaps. */
#include "command/session.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

static kacs_status compute_table(kacs_session *s, kacs_table **table)
{
    const kacs_options *options = &s->args.options;
    if (s->command->bit == LAMBDA)
        return kacs_lambda_compute(s->genomes, 0, 1, options, table, &s->error);
    if (s->command->bit == LCS)
        return kacs_lcs_compute(s->genomes, 0, 1, options, table, &s->error);
    if (s->command->bit == MAPPABILITY && options->method == KACS_METHOD_GREEDY)
        kacs_say(&s->context, KACS_LEVEL_WARNING,
                 "--method greedy misses some matches, so a repeated substring may be reported as "
                 "unique; leave it out for an exact result");
    return kacs_plcp_compute(s->genomes, 0, options, table, &s->error);
}

static kacs_status run_table(kacs_session *s, kacs_write_fn *write)
{
    kacs_table *table = NULL;
    kacs_status status = kacs_session_read(s);
    if (status == KACS_OK)
        status = compute_table(s, &table);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write, table);
    kacs_table_free(table);
    return status;
}

static kacs_status write_positions(kacs_session *s, const void *table, FILE *stream)
{
    return s->contents[RESULT] == KACS_CONTENT_BEDGRAPH
               ? kacs_table_write_bedgraph(table, stream, &s->error)
               : kacs_table_write(table, stream, &s->error);
}

static kacs_status run_positions(kacs_session *s)
{
    const kacs_content promised = kacs_session_promise(s, RESULT);
    const bool is_track = s->args.format
                              ? s->args.format > 1
                              : promised == KACS_CONTENT_BEDGRAPH || promised == KACS_CONTENT_BED;
    s->contents[RESULT] = is_track ? KACS_CONTENT_BEDGRAPH : KACS_CONTENT_TABLE;
    return run_table(s, write_positions);
}

const kacs_command kacs_lambda_command = {
    .name = "lambda",
    .bit = LAMBDA,
    .operands = "X Y",
    .file_count = 2,
    .summary = "find the longest match in Y from each position of X",
    .description = "Writes, for each position of genome X, the length of the longest match in\n"
                   "genome Y with at most k errors, and where in Y that match lies.",
    .example = "kacs lambda -k 1 -m edit human.fa mouse.fa > lambda.tsv",
    .run = run_positions,
    .forms = 1 << KACS_FORM_LENGTHS,
    .keep = kacs_keep_lengths};

const kacs_command kacs_plcp_command = {
    .name = "plcp",
    .bit = PLCP,
    .operands = "X",
    .file_count = 1,
    .summary = "find the longest repeat from each position of X",
    .description =
        "Writes, for each position of genome X, the length of the longest match with at\n"
        "most k errors elsewhere in X, and where that match lies.",
    .example = "kacs plcp -k 1 -f bedgraph human.fa > plcp.bedgraph",
    .run = run_positions,
    .forms = 1 << KACS_FORM_LENGTHS,
    .keep = kacs_keep_lengths};

static kacs_status write_lcs(kacs_session *s, const void *table, FILE *stream)
{
    kacs_status status = kacs_table_write(table, stream, &s->error);
    if (status == KACS_OK && s->args.alignment)
        status = kacs_table_write_alignment(table, 0, stream, &s->error);
    return status;
}

static kacs_status run_lcs(kacs_session *s)
{
    s->contents[RESULT] = s->args.alignment ? KACS_CONTENT_TEXT : KACS_CONTENT_TABLE;
    return run_table(s, write_lcs);
}

const kacs_command kacs_lcs_command = {
    .name = "lcs",
    .bit = LCS,
    .operands = "X Y",
    .file_count = 2,
    .summary = "find the longest common substring of X and Y",
    .description =
        "Writes the longest substring of genome X that is within k errors of a substring\n"
        "of genome Y, with its position in both.",
    .example = "kacs lcs -k 5 -m edit --alignment human.fa mouse.fa",
    .run = run_lcs};

/* Takes a number and its comma off the list; 0 if it is malformed. */
static uint64_t next_mu(const char **list)
{
    if (**list < '0' || **list > '9')
        return 0;
    char *end = NULL;
    errno = 0;
    uint64_t mu = strtoull(*list, &end, 10);
    *list = end + (end[0] == ',' && end[1] != '\0');
    return errno ? 0 : mu;
}

static kacs_status check_mu(kacs_session *s)
{
    if (!s->args.mu == !s->args.length)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "give either --mu or --length");
    for (const char *list = s->args.mu; list && *list;)
        if (next_mu(&list) == 0)
            return kacs_fail(
                &s->error, KACS_ERROR_ARGUMENT,
                "--mu takes whole numbers of 1 or more, with commas between them, not '%s'",
                s->args.mu);
    return KACS_OK;
}

static kacs_status write_mappability(kacs_session *s, const void *plcp, FILE *stream)
{
    if (s->args.length)
        return kacs_table_write_unique(plcp, (uint64_t)s->args.length, stream, &s->error);
    kacs_mappability *mappability = NULL;
    kacs_status status = kacs_mappability_compute(plcp, &mappability, &s->error);
    if (status != KACS_OK)
        return status;
    (void)fputs("mu\tlength\n", stream);
    for (const char *list = s->args.mu; *list;) {
        uint64_t mu = next_mu(&list);
        uint64_t length = kacs_mappability_length(mappability, mu);
        if (length)
            (void)fprintf(stream, "%" PRIu64 "\t%" PRIu64 "\n", mu, length);
        else
            (void)fprintf(stream, "%" PRIu64 "\tnone\n", mu);
    }
    kacs_mappability_free(mappability);
    return KACS_OK;
}

static kacs_status run_mappability(kacs_session *s)
{
    s->contents[RESULT] = s->args.length ? KACS_CONTENT_BED : KACS_CONTENT_TABLE;
    const kacs_status status = check_mu(s);
    return status == KACS_OK ? run_table(s, write_mappability) : status;
}

const kacs_command kacs_mappability_command = {
    .name = "mappability",
    .bit = MAPPABILITY,
    .operands = "X",
    .file_count = 1,
    .summary = "find the length at which substrings of X become unique",
    .description =
        "Finds the unique substrings of genome X: those that have no match elsewhere in X\n"
        "with at most k errors. Give --length for the regions that are unique at one\n"
        "length, or --mu for the length at which enough substrings become unique.",
    .example = "kacs mappability -k 1 --mu 1000,16000 human.fa",
    .run = run_mappability};

static kacs_status write_overlaps(kacs_session *s, const void *overlaps, FILE *stream)
{
    return kacs_overlaps_write(overlaps, stream, &s->error);
}

static kacs_status run_overlaps(kacs_session *s)
{
    kacs_overlaps *overlaps = NULL;
    kacs_status status = kacs_session_read(s);
    if (status == KACS_OK)
        status = kacs_overlaps_compute(s->genomes, 0, &s->args.options, &overlaps, &s->error);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write_overlaps, overlaps);
    kacs_overlaps_free(overlaps);
    return status;
}

const kacs_command kacs_overlaps_command = {
    .name = "overlaps",
    .bit = OVERLAPS,
    .content = KACS_CONTENT_PAF,
    .operands = "READS",
    .file_count = 1,
    .summary = "find overlaps between the ends of reads",
    .description = "Writes, for each sequence in READS, the longest overlap of its end with the\n"
                   "start of another sequence, with at most k errors. The output is PAF.",
    .example = "kacs overlaps --all --min-length 40 --error-rate 0.02 reads.fq > reads.paf",
    .run = run_overlaps};
