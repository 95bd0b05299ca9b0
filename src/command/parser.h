/* What words and keywords share: giving one option its value. */
#ifndef KACS_COMMAND_PARSER_H
#define KACS_COMMAND_PARSER_H

#include "command/option_table.h"
#include "command/suggestion.h"

typedef struct kacs_parser {
    const kacs_command *command;
    kacs_request *args;
    kacs_error *error;
} kacs_parser;

/* `text` is NULL if no value was given. */
kacs_status kacs_parser_apply(const kacs_parser *p, const kacs_option_spec *o, const char *text);

/* The place of a word among an option's choices, from 0; or -1. `nearest` may be NULL. */
int kacs_choice_rank(const kacs_option_spec *o, const char *word, size_t length,
                     kacs_suggestion *nearest);

/* Says why a word is no option of the command, and what it may have meant. */
kacs_status kacs_parser_refuse(const kacs_parser *p, const char *word, bool is_long);

#endif
