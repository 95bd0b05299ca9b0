/* Options must be spelled in full. With abbreviations, every new option could break a script. */
#include "cli/cli.h"

#include "cli/option_table.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* ---- What a mistyped word may have meant ---- */

enum {
    LONGEST = sizeof((suggestion *)0)->best - 1
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edit distance, with a swap of neighbours as one edit and case ignored. */
static size_t typing_distance(const char *a, size_t m, const char *b, size_t n)
{
    size_t table[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            size_t differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            table[i][j] =
                least(table[i - 1][j - 1] + differ, least(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                table[i][j] = least(table[i][j], table[i - 2][j - 2] + 1);
        }
    }
    return table[m][n];
}

void suggestion_consider(suggestion *s, const char *candidate, size_t length)
{
    size_t typed = strcspn(s->typed, "=");
    if (typed == 0 || typed > LONGEST || length > LONGEST)
        return;
    size_t distance = typing_distance(s->typed, typed, candidate, length);
    /* An abbreviation, or a longer form such as "distance" for "dist", is nearly right. */
    if (least(typed, length) >= 3 && strncmp(s->typed, candidate, least(typed, length)) == 0)
        distance = least(distance, 2);
    if (distance > 2 + length / 8 || distance >= length || (*s->best && distance >= s->distance))
        return;
    s->distance = distance;
    memcpy(s->best, candidate, length);
    s->best[length] = '\0';
}

const char *command_for(const char *word)
{
    if (strcasecmp(word, "ani") == 0)
        return "the ANI is a column of 'kacs dist --distance subs -f tsv'";
    if (strcasecmp(word, "aai") == 0)
        return "the AAI is a column of 'kacs dist --distance subs --translate -f tsv'";
    return NULL;
}

/* ---- The command line ---- */

typedef struct parser {
    const command *command;
    char **words;
    int count;
    int next;
    arguments *args;
    kacs_error *error;
} parser;

static kacs_status parse_integer(const parser *p, const option *o, const char *text, int *value)
{
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (end == text || *end || errno || number < o->least || number > o->most)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT,
                        "--%s takes a whole number from %d to %d, not '%s'", o->name, o->least,
                        o->most, text);
    *value = (int)number;
    return KACS_OK;
}

static kacs_status parse_share(const parser *p, const option *o, const char *text, double *value)
{
    char *end = NULL;
    *value = strtod(text, &end);
    if (end != text && !*end && *value * 100 >= o->least && *value * 100 <= o->most)
        return KACS_OK;
    return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a number from %g to %g, not '%s'",
                    o->name, o->least / 100.0, o->most / 100.0, text);
}

static kacs_status parse_real(const parser *p, const option *o, const char *text, double *value)
{
    char *end = NULL;
    *value = strtod(text, &end);
    if (end != text && !*end && isfinite(*value) && *value >= o->least &&
        (!o->most || *value <= o->most))
        return KACS_OK;
    if (!o->most)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a number from %d, not '%s'",
                        o->name, o->least, text);
    return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a number from %d to %d, not '%s'",
                    o->name, o->least, o->most, text);
}

/* Takes the digits at the start of a text; false if there are none, or too many. */
static bool take_number(const char **text, uint64_t *value)
{
    if (!isdigit((unsigned char)**text))
        return false;
    char *end = NULL;
    errno = 0;
    *value = strtoull(*text, &end, 10);
    *text = end;
    return errno == 0;
}

static kacs_status parse_number(const parser *p, const option *o, const char *text, uint64_t *value)
{
    const char *rest = text;
    if (take_number(&rest, value) && !*rest)
        return KACS_OK;
    return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a whole number from 0, not '%s'",
                    o->name, text);
}

/* The units are powers of 1024, as they are for Slurm. */
static kacs_status parse_size(const parser *p, const option *o, const char *text, uint64_t *value)
{
    static const char units[] = "KMGT";
    char *end = NULL;
    double bytes = strtod(text, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    bytes *= unit ? (double)(UINT64_C(1024) << 10 * (unit - units)) : 1;
    end += unit != NULL;
    if (!(bytes >= 1 && bytes < 0x1p62) ||
        (*end && strcasecmp(end, "B") != 0 && strcasecmp(end, "iB") != 0))
        return cli_fail(p->error, KACS_ERROR_ARGUMENT,
                        "--%s takes a size such as 500M or 8G, not '%s'", o->name, text);
    *value = (uint64_t)bytes;
    return KACS_OK;
}

static kacs_status parse_shard(const parser *p, const char *text)
{
    const char *rest = text;
    uint64_t shard = 0;
    uint64_t shards = 0;
    if (!take_number(&rest, &shard) || *rest++ != '/' || !take_number(&rest, &shards) || *rest ||
        shard < 1 || shard > shards || shards > INT_MAX)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT,
                        "--shard takes I/N, with I from 1 to N, not '%s'", text);
    p->args->options.shard = (int)shard;
    p->args->options.shards = (int)shards;
    return KACS_OK;
}

static kacs_status parse_choice(const parser *p, const option *o, const char *text, int *value)
{
    suggestion s = {.typed = text};
    const option_value choices = option_value_of(o);
    *value = o->least;
    for (const char *choice = choices.text; *choice; ++*value) {
        size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncmp(text, choice, length) == 0)
            return KACS_OK;
        suggestion_consider(&s, choice, length);
        choice += length + (choice[length] == '|');
    }
    if (command_for(text))
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes %s, not '%s'; %s", o->name,
                        choices.text, text, command_for(text));
    return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes %s, not '%s'%s%s%s", o->name,
                    choices.text, text, *s.best ? "; did you mean '" : "", s.best,
                    *s.best ? "'?" : "");
}

static kacs_status set_switch(const parser *p, const option *o, int *value)
{
    for (const option *other = option_table; other->name; other++)
        if (other != o && other->kind == SWITCH && other->field == o->field &&
            other->least == *value)
            return cli_fail(p->error, KACS_ERROR_ARGUMENT, "give either --%s or --%s", other->name,
                            o->name);
    *value = o->least;
    return KACS_OK;
}

/* `attached` is a value in the option's own word, or NULL. */
static kacs_status apply(parser *p, const option *o, const char *attached)
{
    void *field = (char *)p->args + o->field;
    if (o->for_genomes)
        p->args->genome_option = o->name;
    const kacs_options *options = &p->args->options;
    if (field == &options->errors || field == &options->model || field == &options->method)
        p->args->search_option = o->name;
    p->args->asks_for_acs |= p->args->search_option || field == &options->strand;
    if (field == &p->args->options.outgroup && p->args->options.outgroup)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT,
                        "give --outgroup once, with commas between the names");
    if (attached && (o->kind == FLAG || o->kind == SWITCH))
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes no value", o->name);
    if (o->kind == SWITCH)
        return set_switch(p, o, field);
    if (o->kind == FLAG) {
        *(bool *)field = true;
        return KACS_OK;
    }
    const char *text = attached || p->next == p->count ? attached : p->words[p->next++];
    if (!text || !*text)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s needs a value: %s", o->name,
                        option_value_of(o).text);
    switch (o->kind) {
    case INTEGER:
        return parse_integer(p, o, text, field);
    case SHARE:
        return parse_share(p, o, text, field);
    case REAL:
        return parse_real(p, o, text, field);
    case NUMBER:
        return parse_number(p, o, text, field);
    case SIZE:
        return parse_size(p, o, text, field);
    case SHARD:
        return parse_shard(p, text);
    case CHOICE:
    case DISTANCE:
        return parse_choice(p, o, text, field);
    case OPERAND:
        p->args->operands[p->args->operand_count++] = (operand){text, (operand_kind)o->least};
        return KACS_OK;
    default:
        *(const char **)field = text;
        return KACS_OK;
    }
}

static bool is_named(const option *o, const char *word)
{
    size_t length = strcspn(word, "=");
    return strlen(o->name) == length && strncmp(o->name, word, length) == 0;
}

static kacs_status refuse_option(const parser *p, const char *word)
{
    suggestion s = {.typed = word + strspn(word, "-")};
    if (word[1] == '-' && command_for(s.typed))
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "%s does not apply to 'kacs %s'; %s", word,
                        p->command->name, command_for(s.typed));
    for (const option *o = option_table; o->name; o++) {
        if (o->commands & p->command->bit) {
            suggestion_consider(&s, o->name, strlen(o->name));
        } else if (word[1] == '-' && is_named(o, s.typed)) {
            return cli_fail(p->error, KACS_ERROR_ARGUMENT, "--%s does not apply to 'kacs %s'",
                            o->name, p->command->name);
        }
    }
    if (*s.best)
        return cli_fail(p->error, KACS_ERROR_ARGUMENT, "unknown option '%s'; did you mean '--%s'?",
                        word, s.best);
    return cli_fail(p->error, KACS_ERROR_ARGUMENT, "unknown option '%s'; see 'kacs %s --help'",
                    word, p->command->name);
}

static kacs_status parse_long(parser *p, const char *word)
{
    const char *equals = strchr(word, '=');
    for (const option *o = option_table; o->name; o++)
        if (o->commands & p->command->bit && is_named(o, word + 2))
            return apply(p, o, equals ? equals + 1 : NULL);
    return refuse_option(p, word);
}

static kacs_status parse_short(parser *p, const char *word)
{
    /* "-output x" is a slip, not a request for a file called "utput". */
    for (const option *o = option_table; o->name; o++)
        if (is_named(o, word + 1))
            return refuse_option(p, word);
    for (const char *letter = word + 1; *letter; letter++) {
        const option *o = option_table;
        while (o->name && !(o->letter == *letter && o->commands & p->command->bit))
            o++;
        if (!o->name)
            return refuse_option(p, word);
        if (o->kind != FLAG)
            return apply(p, o, letter[1] ? letter + 1 : NULL);
        apply(p, o, NULL);
    }
    return KACS_OK;
}

kacs_status parse_arguments(const command *c, int count, char **words, arguments *args,
                            kacs_error *error)
{
    parser p = {c, words, count, 0, args, error};
    bool only_operands = false;
    kacs_status status = KACS_OK;
    while (p.next < count && status == KACS_OK && !args->help) {
        const char *word = words[p.next++];
        if (only_operands || word[0] != '-' || word[1] == '\0')
            args->operands[args->operand_count++] = (operand){.path = word};
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else
            status = word[1] == '-' ? parse_long(&p, word) : parse_short(&p, word);
    }
    return status;
}
