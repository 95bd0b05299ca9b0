/* Some cases for one line of a message: their number, and the worst of them by name. */
#ifndef KACS_CORE_SHORTLIST_H
#define KACS_CORE_SHORTLIST_H

#include "core/error.h"

enum {
    KACS_NAMED_PAIRS = 4, /* so many fit a line that is still read */
    KACS_NAMED_GENOMES = 10,
    KACS_CASE_ROOM = 288,      /* bytes; a longer description is cut */
    KACS_SHORTLIST_ROOM = 1400 /* for all of them, which leaves a message room for its remedy */
};

typedef struct kacs_case {
    double severity;
    char text[KACS_CASE_ROOM];
} kacs_case;

/* It starts as zeros but for `most`. */
typedef struct kacs_shortlist {
    size_t most; /* cases that are named, up to KACS_NAMED_GENOMES */
    size_t count;
    kacs_case worst[KACS_NAMED_GENOMES];
    char text[KACS_SHORTLIST_ROOM];
} kacs_shortlist;

/* Whether a case of this severity would be named. */
static inline bool kacs_shortlist_wants(const kacs_shortlist *list, double severity)
{
    return list->count < list->most || list->worst[list->most - 1].severity < severity;
}

/* Counts a case. It is described only if it is among the worst; of equal ones, the first are. */
void kacs_shortlist_add(kacs_shortlist *list, double severity, const char *format, ...)
    KACS_PRINTF(3, 4);

/* The worst cases with commas between them, and then how many more there are. */
const char *kacs_shortlist_text(kacs_shortlist *list);

#endif
