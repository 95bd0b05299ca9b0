/* A stream into memory. */
#ifndef KACS_CORE_TRANSCRIPT_H
#define KACS_CORE_TRANSCRIPT_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct kacs_transcript {
    FILE *stream;
    char *text; /* up to date whenever the stream is flushed */
    size_t size;
} kacs_transcript;

static inline bool kacs_transcript_open(kacs_transcript *t)
{
    t->text = NULL;
    return (t->stream = open_memstream(&t->text, &t->size)) != NULL;
}

/* Closes it, and gives its text to the caller. NULL if memory ran out, or if it is all zeros. */
static inline char *kacs_transcript_take(kacs_transcript *t)
{
    const bool is_whole = t->stream && !ferror(t->stream);
    if (t->stream && fclose(t->stream) == 0 && is_whole)
        return t->text;
    free(t->text);
    return NULL;
}

#endif
