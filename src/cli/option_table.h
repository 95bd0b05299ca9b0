/* The table of options, from which the parser and the help both work. */
#ifndef KACS_CLI_OPTION_TABLE_H
#define KACS_CLI_OPTION_TABLE_H

#include "cli/cli.h"

typedef enum option_kind {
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
} option_kind;

typedef struct option {
    const char *name;
    const char *value; /* for the help; the choices are separated by '|' */
    const char *help;
    size_t field; /* its offset in struct arguments */
    option_kind kind;
    int least;
    int most;
    unsigned commands;
    char letter;
    bool for_genomes; /* and not for a matrix that is read */
} option;

/* Ends with a NULL name. */
extern const option option_table[];

typedef struct option_value {
    char text[256];
} option_value;

/* An option's `value`, or for a distance the names that the library has. */
option_value option_value_of(const option *o);

#endif
