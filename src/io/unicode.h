/* Text as Windows programs save it, turned into UTF-8 with no byte-order mark. */
#ifndef KACS_IO_UNICODE_H
#define KACS_IO_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as zeros. */
typedef struct kacs_unicode {
    bool started;
    bool utf16;
    bool big_endian;
    bool odd;         /* the text stopped in the middle of a unit */
    uint32_t pending; /* the first half of a surrogate pair */
} kacs_unicode;

/* Converts the next block; only the last may have an odd size. Returns the text and updates `size`.
 * The text is part of `block`, or else in `spare`, which has room for twice the block and four. */
const uint8_t *kacs_unicode_convert(kacs_unicode *state, const uint8_t *block, size_t *size,
                                    uint8_t *spare);

enum {
    KACS_WINDOWS_GROWTH = 3
};

/* Copies a line that is valid UTF-8, and converts any other from Windows-1252, in which Excel saves
 * plain CSV. `out` has room for KACS_WINDOWS_GROWTH times its length, and the terminator. */
void kacs_unicode_from_windows(const char *line, char *out);

#endif
