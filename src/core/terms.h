/* The settings that messages may advise, by the names that the caller's users know them by. */
#ifndef KACS_CORE_TERMS_H
#define KACS_CORE_TERMS_H

#include "kacs.h"

/* The spelling of a term in a list, which may be NULL; else plain words for it. */
const char *kacs_term_spelling(const kacs_spelling *spellings, kacs_term term);

/* The same for the term whose key is these `length` bytes, such as "distance"; NULL if none is. */
const char *kacs_term_lookup(const kacs_spelling *spellings, const char *key, size_t length);

#endif
