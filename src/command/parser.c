#include "command/parser.h"

#include "core/error.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* As strtod, with a decimal point whatever the host's locale is. */
static double read_real(const char *text, char **end)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return strtod(text, end);
    const double value = strtod_l(text, end, plain);
    freelocale(plain);
    return value;
}

static kacs_status parse_integer(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                                 int *value)
{
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (end == text || *end || errno || number < o->least || number > o->most)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                         "--%s takes a whole number from %d to %d, not '%s'", o->name, o->least,
                         o->most, text);
    *value = (int)number;
    return KACS_OK;
}

static kacs_status parse_share(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                               double *value)
{
    char *end = NULL;
    *value = read_real(text, &end);
    if (end != text && !*end && *value * 100 >= o->least && *value * 100 <= o->most)
        return KACS_OK;
    return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a number from %g to %g, not '%s'",
                     o->name, o->least / 100.0, o->most / 100.0, text);
}

static kacs_status parse_real(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                              double *value)
{
    char *end = NULL;
    *value = read_real(text, &end);
    if (end != text && !*end && isfinite(*value) && *value >= o->least &&
        (!o->most || *value <= o->most))
        return KACS_OK;
    if (!o->most)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                         "--%s takes a number of %d or more, not '%s'", o->name, o->least, text);
    return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes a number from %d to %d, not '%s'",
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

static kacs_status parse_number(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                                uint64_t *value)
{
    const char *rest = text;
    if (take_number(&rest, value) && !*rest)
        return KACS_OK;
    return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                     "--%s takes a whole number of 0 or more, not '%s'", o->name, text);
}

/* The units are powers of 1024, as they are for Slurm. */
static kacs_status parse_size(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                              uint64_t *value)
{
    static const char units[] = "KMGT";
    char *end = NULL;
    double bytes = read_real(text, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    bytes *= unit ? (double)(UINT64_C(1024) << 10 * (unit - units)) : 1;
    end += unit != NULL;
    if (!(bytes >= 1 && bytes < 0x1p62) ||
        (*end && strcasecmp(end, "B") != 0 && strcasecmp(end, "iB") != 0))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                         "--%s takes a size such as 500M or 8G, not '%s'", o->name, text);
    *value = (uint64_t)bytes;
    return KACS_OK;
}

static kacs_status parse_shard(const kacs_parser *p, const char *text)
{
    const char *rest = text;
    uint64_t shard = 0;
    uint64_t shards = 0;
    if (!take_number(&rest, &shard) || *rest++ != '/' || !take_number(&rest, &shards) || *rest ||
        shard < 1 || shard > shards || shards > INT_MAX)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                         "--shard takes I/N, with I from 1 to N, not '%s'", text);
    p->args->options.shard = (int)shard;
    p->args->options.shards = (int)shards;
    return KACS_OK;
}

int kacs_choice_rank(const kacs_option_spec *o, const char *word, size_t length,
                     kacs_suggestion *nearest)
{
    const kacs_option_value choices = kacs_option_value_of(o);
    int rank = 0;
    for (const char *choice = choices.text; *choice; rank++) {
        const size_t size = strcspn(choice, "|");
        if (size == length && strncmp(word, choice, length) == 0)
            return rank;
        if (nearest)
            kacs_suggestion_consider(nearest, choice, size);
        choice += size + (choice[size] == '|');
    }
    return -1;
}

static kacs_status parse_choice(const kacs_parser *p, const kacs_option_spec *o, const char *text,
                                int *value)
{
    kacs_suggestion s = {.typed = text};
    const int rank = kacs_choice_rank(o, text, strlen(text), &s);
    if (rank >= 0) {
        *value = o->least + rank;
        return KACS_OK;
    }
    const kacs_option_value choices = kacs_option_value_of(o);
    if (kacs_command_for(text))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes %s, not '%s'; %s", o->name,
                         choices.text, text, kacs_command_for(text));
    return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes %s, not '%s'%s%s%s", o->name,
                     choices.text, text, *s.best ? "; did you mean '" : "", s.best,
                     *s.best ? "'?" : "");
}

static kacs_status set_switch(const kacs_parser *p, const kacs_option_spec *o, int *value)
{
    for (const kacs_option_spec *other = kacs_option_table; other->name; other++)
        if (other != o && other->kind == SWITCH && other->field == o->field &&
            other->least == *value)
            return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "give either --%s or --%s", other->name,
                             o->name);
    *value = o->least;
    return KACS_OK;
}

kacs_status kacs_parser_apply(const kacs_parser *p, const kacs_option_spec *o, const char *text)
{
    void *field = (char *)p->args + o->field;
    if (o->for_genomes)
        p->args->genome_option = o->name;
    const kacs_options *options = &p->args->options;
    if (field == &options->errors || field == &options->model || field == &options->method)
        p->args->search_option = o->name;
    p->args->asks_for_acs |= p->args->search_option || field == &options->strand;
    if (field == &p->args->options.outgroup && p->args->options.outgroup)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT,
                         "give --outgroup once, with commas between the names");
    if (text && !o->value)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes no value", o->name);
    if (o->kind == SWITCH)
        return set_switch(p, o, field);
    if (o->kind == FLAG) {
        *(bool *)field = true;
        return KACS_OK;
    }
    if (!text || !*text)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s needs a value: %s", o->name,
                         kacs_option_value_of(o).text);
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
        p->args->operands[p->args->operand_count++] =
            (kacs_operand){text, .kind = (kacs_operand_kind)o->least};
        return KACS_OK;
    default:
        *(const char **)field = text;
        return KACS_OK;
    }
}

kacs_status kacs_parser_refuse(const kacs_parser *p, const char *word, bool is_long)
{
    const kacs_command *c = p->command;
    kacs_suggestion s = {.typed = word + strspn(word, "-")};
    if (is_long && kacs_command_for(s.typed))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "%s does not apply to 'kacs %s'; %s", word,
                         c->name, kacs_command_for(s.typed));
    const kacs_option_spec *o = kacs_option_find(ANY_COMMAND, s.typed, strcspn(s.typed, "="));
    if (is_long && o && !kacs_option_find(c->bit, o->name, strlen(o->name)))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s does not apply to 'kacs %s'", o->name,
                         c->name);
    for (o = kacs_option_table; o->name; o++)
        if (o->commands & c->bit)
            kacs_suggestion_consider(&s, o->name, strlen(o->name));
    o = strlen(s.typed) == 1 ? kacs_option_of_letter(c->bit, *s.typed) : NULL;
    if (o || *s.best)
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "unknown option '%s'; did you mean '--%s'?",
                         word, o ? o->name : s.best);
    return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "unknown option '%s'; see 'kacs %s --help'",
                     word, c->name);
}
