/* What the name of an output promises. */
#ifndef KACS_OUTPUT_SUFFIX_H
#define KACS_OUTPUT_SUFFIX_H

#include "kacs.h"

/* How a result's text is put into its file. */
typedef struct kacs_encoding {
    bool bgzf;
    bool csv; /* commas take the place of tabs */
    bool bcf;
} kacs_encoding;

kacs_encoding kacs_encoding_of(const char *path);

/* Fails if the name promises a format that `content` cannot be written in. */
kacs_status kacs_suffix_check(const char *path, kacs_content content, kacs_error *error);

#endif
