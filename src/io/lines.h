/* Small text files, line by line. */
#ifndef KACS_IO_LINES_H
#define KACS_IO_LINES_H

#include "core/error.h"

enum {
    KACS_LONGEST_LINE = 8192
};

typedef struct kacs_line {
    const char *label;                /* of the file */
    uint64_t number;                  /* from 1 */
    char text[KACS_LONGEST_LINE + 1]; /* without its end; whoever takes it may change it */
} kacs_line;

typedef kacs_status kacs_line_fn(void *context, kacs_line *line, kacs_error *error);

/* Lines may end as on any system. `kind` is what the file should be, such as "a BED file". */
kacs_status kacs_lines_read(const char *path, const char *kind, kacs_line_fn *take, void *context,
                            kacs_error *error);

/* Bad input, with the file and the line before the cause. */
kacs_status kacs_line_fail(const kacs_line *line, kacs_error *error, const char *format, ...)
    KACS_PRINTF(3, 4);

/* Cuts off the next tab-separated field, less the spaces and quotes around it. */
char *kacs_line_field(char **rest);

#endif
