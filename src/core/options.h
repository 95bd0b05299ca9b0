#ifndef KACS_CORE_OPTIONS_H
#define KACS_CORE_OPTIONS_H

#include "kacs.h"

enum {
    KACS_DEFAULT_ERRORS = 2
};

/* Completes the options of a caller of any release, checks their ranges and settles the threads
 * and the memory. `given` may be NULL. */
kacs_status kacs_options_resolve(const kacs_options *given, kacs_options *options,
                                 kacs_error *error);

/* What the caller's users know a setting as, for a message that advises it. */
const char *kacs_term_text(const kacs_options *options, kacs_term term);

#endif
