/* A request from the words of a command line. Options must be spelled in full: with abbreviations,
 * every new option could break a script. */
#include "command/parser.h"

#include <string.h>

typedef struct line {
    kacs_parser parser;
    const char *const *next;
    const char *const *end;
} line;

/* `attached` is a value in the option's own word, or NULL. */
static kacs_status apply(line *l, const kacs_option_spec *o, const char *attached)
{
    const bool takes_next = !attached && o->value && l->next < l->end;
    return kacs_parser_apply(&l->parser, o, takes_next ? *l->next++ : attached);
}

static kacs_status parse_long(line *l, const char *word)
{
    const size_t length = strcspn(word + 2, "=");
    const kacs_option_spec *o = kacs_option_find(l->parser.command->bit, word + 2, length);
    return o ? apply(l, o, word[2 + length] ? word + 3 + length : NULL)
             : kacs_parser_refuse(&l->parser, word, true);
}

static kacs_status parse_short(line *l, const char *word)
{
    /* "-output x" is a slip, not a request for a file called "utput". */
    if (kacs_option_find(ANY_COMMAND, word + 1, strcspn(word + 1, "=")))
        return kacs_parser_refuse(&l->parser, word, false);
    for (const char *letter = word + 1; *letter; letter++) {
        const kacs_option_spec *o = kacs_option_of_letter(l->parser.command->bit, *letter);
        if (!o)
            return kacs_parser_refuse(&l->parser, word, false);
        if (o->kind != FLAG)
            return apply(l, o, letter[1] ? letter + 1 : NULL);
        apply(l, o, NULL);
    }
    return KACS_OK;
}

kacs_status kacs_request_parse(const kacs_command *c, const char *const *words, size_t count,
                               kacs_request *args, kacs_error *error)
{
    line l = {{c, args, error}, words, words + count};
    bool only_operands = false;
    kacs_status status = KACS_OK;
    while (l.next < l.end && status == KACS_OK && !args->help) {
        const char *word = *l.next++;
        if (only_operands || word[0] != '-' || word[1] == '\0')
            args->operands[args->operand_count++] = (kacs_operand){.path = word};
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else
            status = word[1] == '-' ? parse_long(&l, word) : parse_short(&l, word);
    }
    return status;
}
