/* A stream's text, by blocks or line by line. Lines may end as on any system. */
#ifndef KACS_INPUT_FILES_LINES_H
#define KACS_INPUT_FILES_LINES_H

#include "core/context.h"
#include "input/files/stream.h"

/* It starts as zeros but for the first three, and owns its stream. */
typedef struct kacs_lines {
    const char *label;
    kacs_context *context; /* which can cancel at each block; or NULL */
    kacs_stream *stream;

    const uint8_t *rest; /* of the current block */
    size_t rest_size;
    bool after_return; /* so that a line feed now is not another line */
    bool ended;

    uint64_t number; /* of the last line, from 1 */
    char *text;      /* that line without its end, and terminated; whoever takes it may change it */
    size_t length;
    size_t room;

    size_t cost;    /* unless 0, the budget is charged this for each byte of the longest line, */
    size_t charged; /* and for what is kept */

    uint8_t *kept; /* the text from a mark on */
    size_t kept_size;
    size_t kept_room;
    size_t most_kept;  /* 0 unless it is being kept */
    bool is_past_kept; /* a block has been fetched and not kept, so the mark is out of reach */
} kacs_lines;

/* "-" is standard input, and `context` may be NULL. On failure the lines can still be closed. */
kacs_status kacs_lines_open(kacs_lines *lines, const char *path, kacs_context *context,
                            kacs_error *error);

/* Fetches a block if nothing is left of the last. At the end, `rest_size` stays 0. */
kacs_status kacs_lines_fill(kacs_lines *lines, kacs_error *error);

/* Takes the next line, or sets `ended`. `kind` is what the file should be, such as "a BED file". */
kacs_status kacs_lines_next(kacs_lines *lines, size_t longest, const char *kind, kacs_error *error);

/* Charges for a line of that length, unless a longer one came before. False if it does not fit. */
bool kacs_lines_charge(kacs_lines *lines, size_t length);

/* Before the first line, lets a reader look ahead even in a pipe. The text is kept from here on,
 * and once it has `most` bytes, fetching more gives KACS_ERROR_CANCELLED. */
kacs_status kacs_lines_mark(kacs_lines *lines, size_t most, kacs_error *error);

/* Goes back to that mark. */
void kacs_lines_rewind(kacs_lines *lines);

/* As kacs_stream_close. */
kacs_status kacs_lines_close(kacs_lines *lines, kacs_status status, kacs_error *error);

/* Bad input, with the file and the last line before the cause. */
kacs_status kacs_line_fail(const kacs_lines *lines, kacs_error *error, const char *format, ...)
    KACS_PRINTF(3, 4);

typedef kacs_status kacs_line_fn(void *data, kacs_lines *lines, kacs_error *error);

/* Hands over each line of a small file: one of up to 4 million lines of 8192 bytes. */
kacs_status kacs_lines_read(const char *path, const char *kind, kacs_line_fn *take, void *data,
                            kacs_error *error);

#endif
