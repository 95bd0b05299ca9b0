/* The words of a text of any size, for a parser that may have to start over. */
#ifndef KACS_INPUT_FILES_WORD_READER_H
#define KACS_INPUT_FILES_WORD_READER_H

#include "core/budget.h"
#include "input/files/stream.h"

#define KACS_SPACE " \t\r\n"

/* It starts as zeros but for the first three. Failures go to the context, and the text
 * then seems to end. */
typedef struct kacs_word_reader {
    const char *path;
    const char *kind; /* what the file should be, such as "a PHYLIP matrix" */
    kacs_context *context;

    const char *at; /* the parser moves it on, within the line of the last word */

    kacs_stream *stream;
    char *text; /* terminated */
    size_t size;
    size_t room;
    size_t whole;         /* the size of its whole lines */
    size_t kept;          /* text before `at` stays for as long as it is no more than this */
    size_t dropped_lines; /* before the text */
    bool dropped;
    bool ended;
} kacs_word_reader;

/* Goes to the start, also the first time. False if the context has stopped, or if this is a pipe
 * whose start is gone. */
bool kacs_words_rewind(kacs_word_reader *reader);
void kacs_words_close(kacs_word_reader *reader);

/* The first word from `at` on, with the rest of its line; or the terminator. It moves the text in
 * memory, and `at` with it. */
const char *kacs_words_peek(kacs_word_reader *reader);

/* The line of `at`, from 1. */
size_t kacs_words_line(const kacs_word_reader *reader);

#endif
