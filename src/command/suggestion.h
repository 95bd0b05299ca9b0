/* What a mistyped word may have meant. */
#ifndef KACS_COMMAND_SUGGESTION_H
#define KACS_COMMAND_SUGGESTION_H

#include <stddef.h>

/* Collects the candidate nearest to a mistyped word. */
typedef struct kacs_suggestion {
    const char *typed;
    size_t distance;
    char best[64]; /* empty while none is near enough */
} kacs_suggestion;

void kacs_suggestion_consider(kacs_suggestion *s, const char *candidate, size_t length);

/* The command that gives what a refused word asks for, as with "ani"; or NULL. */
const char *kacs_command_for(const char *word);

#endif
