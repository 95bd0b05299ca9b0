#include "cli/cli.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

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

static kacs_status check_request(session *s)
{
    if (!s->args.mu == !s->args.length)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "give either --mu or --length");
    for (const char *list = s->args.mu; list && *list;)
        if (next_mu(&list) == 0)
            return fail(&s->error, KACS_ERROR_ARGUMENT,
                        "--mu takes whole numbers from 1, with commas between them, not '%s'",
                        s->args.mu);
    return KACS_OK;
}

static kacs_status write_result(session *s, const void *plcp, FILE *stream)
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

static kacs_status run(session *s)
{
    s->contents[RESULT] = s->args.length ? KACS_CONTENT_BED : KACS_CONTENT_TABLE;
    kacs_table *plcp = NULL;
    kacs_status status = check_request(s);
    if (status == KACS_OK)
        status = session_read(s);
    if (status == KACS_OK && s->args.options.method == KACS_METHOD_GREEDY)
        terminal_say(&s->terminal, KACS_LEVEL_WARNING,
                     "the greedy method misses matches, so some substrings will only seem unique");
    if (status == KACS_OK)
        status = kacs_plcp_compute(s->genomes, 0, &s->args.options, &plcp, &s->error);
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_result, plcp);
    kacs_table_free(plcp);
    return status;
}

const command mappability_command = {
    .name = "mappability",
    .bit = MAPPABILITY,
    .operands = "X",
    .file_count = 1,
    .summary = "the length at which substrings of X become unique",
    .description = "A substring is unique if it has no match with at most k errors elsewhere in\n"
                   "genome X. Give either --mu or --length.",
    .example = "kacs mappability -k 1 --mu 1000,16000 human.fa",
    .run = run};
