/* The public options. Only the entry points of the library read them: each fills a context, and the
 * small parameters of its own stage. */
#ifndef KACS_CORE_OPTIONS_H
#define KACS_CORE_OPTIONS_H

#include "kacs.h"

enum {
    KACS_DEFAULT_ERRORS = 2
};

extern const kacs_options kacs_default_options;

/* Fails if a value is out of its range, or two do not go together. */
kacs_status kacs_options_check(const kacs_options *options, kacs_error *error);

#endif
