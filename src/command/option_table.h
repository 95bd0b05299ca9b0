/* The table of options, from which the parser and the help both work. */
#ifndef KACS_COMMAND_OPTION_TABLE_H
#define KACS_COMMAND_OPTION_TABLE_H

#include "command/request.h"

typedef enum kacs_option_kind {
    FLAG,     /* sets a bool */
    SWITCH,   /* sets an enum from 0 to `least`; two that set the same one exclude each other */
    INTEGER,  /* sets an int from `least` to `most` */
    CHOICE,   /* sets an int or an enum to `least` plus the rank of the word in `value` */
    DISTANCE, /* a CHOICE among the library's distances */
    SHARE,    /* sets a double from `least` to `most` percent */
    REAL,     /* sets a double from `least` to `most`, or with no end if that is 0 */
    NUMBER,   /* sets a uint64_t */
    SIZE,     /* the same, from a number of bytes with a unit */
    SHARD,    /* sets the shard and the shards */
    TEXT,     /* sets a string */
    OPERAND,  /* adds one, of the kind in `least` */
    HEADING   /* no option, but in the help the purpose of those that follow */
} kacs_option_kind;

typedef struct kacs_option_spec {
    const char *name;
    const char *value; /* NULL if it takes none; the choices are separated by '|' */
    const char *help;
    size_t field; /* its offset in kacs_request */
    kacs_option_kind kind;
    int least;
    int most;
    unsigned commands;
    char letter;
    bool for_genomes; /* and not for a matrix that is read */
} kacs_option_spec;

/* Ends with a NULL name. */
extern const kacs_option_spec kacs_option_table[];

typedef struct kacs_option_value {
    char text[256];
} kacs_option_value;

/* An option's `value`, or for a distance the names that the library has. */
kacs_option_value kacs_option_value_of(const kacs_option_spec *o);

#define ANY_COMMAND (~0U)

/* The first option of one of these commands with this name or letter; or NULL. */
const kacs_option_spec *kacs_option_find(unsigned commands, const char *name, size_t length);
const kacs_option_spec *kacs_option_of_letter(unsigned commands, char letter);

void kacs_command_help(const kacs_command *c, FILE *stream);

#endif
