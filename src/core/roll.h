/* The cases of one kind of trouble, for a single warning: their number, and the worst by name. */
#ifndef KACS_CORE_ROLL_H
#define KACS_CORE_ROLL_H

#include "core/error.h"

enum {
    KACS_NAMED_PAIRS = 4, /* so many fit a line that is still read */
    KACS_NAMED_GENOMES = 10,
    KACS_CASE_ROOM = 256, /* bytes; a longer description is cut */
    KACS_ROLL_ROOM = 1400 /* for all of them, which leaves a message room for its remedy */
};

typedef struct kacs_case {
    double severity;
    char text[KACS_CASE_ROOM];
} kacs_case;

/* It starts as zeros but for `most`. */
typedef struct kacs_roll {
    size_t most; /* cases that are named, up to KACS_NAMED_GENOMES */
    size_t count;
    kacs_case worst[KACS_NAMED_GENOMES];
    char list[KACS_ROLL_ROOM];
} kacs_roll;

/* Counts a case. It is described only if it is among the worst; of equal ones, the first are. */
void kacs_roll_add(kacs_roll *roll, double severity, const char *format, ...) KACS_PRINTF(3, 4);

/* The worst cases with commas between them, and then how many more there are. */
const char *kacs_roll_list(kacs_roll *roll);

/* The form of a word that agrees with the count. */
static inline const char *kacs_roll_word(const kacs_roll *roll, const char *one,
                                         const char *several)
{
    return roll->count == 1 ? one : several;
}

#endif
