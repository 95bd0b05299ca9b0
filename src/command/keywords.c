/* A request from keywords, and messages for those who write them. The keyword of an option is its
 * long name with _ for -. */
#include "command/parser.h"
#include "command/session.h"

#include <ctype.h>
#include <string.h>

enum {
    KEYWORD_BYTES = 64
};

static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyz-";

typedef struct spelling {
    char text[KEYWORD_BYTES];
} spelling;

static spelling respell(const char *name, char from, char to)
{
    spelling s;
    (void)snprintf(s.text, sizeof s.text, "%s", name);
    for (char *c = s.text; (c = strchr(c, from)) != NULL;)
        *c = to;
    return s;
}

/* ---- From keywords to a request ---- */

static const kacs_option_spec *option_of(unsigned commands, const char *keyword)
{
    const spelling name = respell(keyword, '_', '-');
    return kacs_option_find(commands, name.text, strlen(name.text));
}

static bool is_truth(const char *value)
{
    return strcmp(value, "True") == 0 || strcmp(value, "False") == 0;
}

/* A switch such as --refine has its opposite in the next row of the table. */
const kacs_option_spec *kacs_option_given(const kacs_command *c, const kacs_argument *a)
{
    const kacs_option_spec *o = option_of(c->bit, a->keyword);
    if (!o || o->value || strcmp(a->value, "False") != 0)
        return o;
    return o->kind == SWITCH && o[1].field == o->field ? o + 1 : NULL;
}

static kacs_operand genome_of(const kacs_argument *a, kacs_operand_kind kind)
{
    return (kacs_operand){kacs_argument_word(a), kind, a->name, a->sequences, a->sequence_count};
}

static kacs_status bind_genome(const kacs_parser *p, const kacs_option_spec *o,
                               const kacs_argument *a)
{
    kacs_request *args = p->args;
    const bool is_reference = o->field == offsetof(kacs_request, reference.path);
    if (!is_reference && !(o->kind == OPERAND && o->least == QUERY_GENOME))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "--%s takes no genome", o->name);
    const kacs_status status = kacs_parser_apply(p, o, a->name);
    if (status == KACS_OK && is_reference)
        args->reference = genome_of(a, GENOME);
    else if (status == KACS_OK)
        args->operands[args->operand_count - 1] = genome_of(a, QUERY_GENOME);
    return status;
}

static bool is_repeated(const kacs_argument *first, const kacs_argument *a)
{
    while (first < a && !(first->keyword && strcmp(first->keyword, a->keyword) == 0))
        first++;
    return first < a;
}

static kacs_status bind_keyword(const kacs_parser *p, const kacs_argument *first,
                                const kacs_argument *a)
{
    const kacs_option_spec *o = option_of(p->command->bit, a->keyword);
    if (!o) {
        o = option_of(ANY_COMMAND, a->keyword);
        return kacs_parser_refuse(p, o ? o->name : a->keyword, true);
    }
    if (o->kind != OPERAND && is_repeated(first, a))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "%s takes one value, and not several%s",
                         a->keyword,
                         o->value && strchr(o->value, ',') ? "; join them by commas" : "");
    if (a->name)
        return bind_genome(p, o, a);
    if (is_truth(a->value) == (o->value != NULL))
        return kacs_fail(p->error, KACS_ERROR_ARGUMENT, "%s takes %s, not '%s'", a->keyword,
                         o->value ? kacs_option_value_of(o).text : "True or False", a->value);
    o = kacs_option_given(p->command, a);
    return o ? kacs_parser_apply(p, o, o->value ? a->value : NULL) : KACS_OK;
}

kacs_status kacs_request_bind(const kacs_command *c, const kacs_argument *arguments, size_t count,
                              kacs_request *args, kacs_error *error)
{
    const kacs_parser p = {c, args, error};
    kacs_status status = KACS_OK;
    for (const kacs_argument *a = arguments; status == KACS_OK && a < arguments + count; a++) {
        status = kacs_argument_check(c, a, error);
        if (status == KACS_OK && a->keyword)
            status = bind_keyword(&p, arguments, a);
        else if (status == KACS_OK)
            args->operands[args->operand_count++] = genome_of(a, GENOME);
    }
    return status;
}

/* ---- From the flags of a message to keywords ---- */

/* The option whose flag begins the text, and the length of that flag; or NULL. */
static const kacs_option_spec *flag_at(const kacs_command *c, const char *text, size_t *length)
{
    *length = strspn(text, NAME_LETTERS);
    if (*text != '-' || *length < 2)
        return NULL;
    if (text[1] != '-')
        return *length == 2 ? kacs_option_of_letter(c->bit, text[1]) : NULL;
    const kacs_option_spec *own = kacs_option_find(c->bit, text + 2, *length - 2);
    return own ? own : kacs_option_find(ANY_COMMAND, text + 2, *length - 2);
}

/* The length of a value of the option that begins the text; 0 if there is none. */
static size_t value_at(const kacs_option_spec *o, const char *text)
{
    if (isdigit((unsigned char)*text))
        return strspn(text, "0123456789");
    if (o->kind != CHOICE && o->kind != DISTANCE)
        return 0;
    const size_t length = strspn(text, NAME_LETTERS);
    return kacs_choice_rank(o, text, length, NULL) >= 0 ? length : 0;
}

/* Returns the text after the flag and its value. */
static const char *put_keyword(const kacs_option_spec *o, const char *after, FILE *stream)
{
    (void)fprintf(stream, "%s%s", respell(o->name, '-', '_').text, o->value ? "" : "=True");
    const size_t length = o->value && *after == ' ' ? value_at(o, after + 1) : 0;
    if (length == 0)
        return after;
    const char *quote = isdigit((unsigned char)after[1]) ? "" : "\"";
    (void)fprintf(stream, "=%s%.*s%s", quote, (int)length, after + 1, quote);
    return after + 1 + length;
}

/* What stands in quotes stays, since it is a user's text or a whole command line; but not a flag
 * that is quoted alone. */
void kacs_spell_as_keywords(const kacs_command *c, kacs_error *line)
{
    const kacs_error original = *line;
    FILE *stream = fmemopen(line->message, sizeof line->message - 1, "w");
    if (!stream)
        return;
    for (const char *text = original.message; *text;) {
        const bool starts_word = text == original.message || strchr(" (", text[-1]);
        const char *end = starts_word && *text == '\'' ? strchr(text + 1, '\'') : NULL;
        size_t length = 0;
        const kacs_option_spec *o = starts_word ? flag_at(c, text + (end != NULL), &length) : NULL;
        if (o && end == text + 1 + length) {
            (void)fprintf(stream, "'%s'", respell(o->name, '-', '_').text);
            text = end + 1;
        } else if (o && !end) {
            text = put_keyword(o, text + length, stream);
        } else {
            length = end ? (size_t)(end + 1 - text) : 1;
            (void)fwrite(text, 1, length, stream);
            text += length;
        }
    }
    (void)fclose(stream);
    line->message[sizeof line->message - 1] = '\0';
}
