/* Lists of words and shell patterns, such as the headings that a column may have. */
#ifndef KACS_CORE_PATTERNS_H
#define KACS_CORE_PATTERNS_H

#include <fnmatch.h>
#include <stdbool.h>

/* Whether the text fits one of the patterns, which end with NULL. The flags are fnmatch's. */
static inline bool kacs_fits_any(const char *text, const char *const *patterns, int flags)
{
    for (; *patterns; patterns++)
        if (fnmatch(*patterns, text, flags) == 0)
            return true;
    return false;
}

#endif
