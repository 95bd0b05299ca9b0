#include "core/terms.h"

#include <string.h>

static const struct {
    const char *key;
    const char *plain;
} terms[] = {
    [KACS_TERM_ALPHABET] = {"alphabet", "the alphabet"},
    [KACS_TERM_COMPACTION] = {"compaction", "compaction"},
    [KACS_TERM_DISTANCE] = {"distance", "the distance"},
    [KACS_TERM_FORMAT] = {"format", "the format"},
    [KACS_TERM_LIST] = {"list", "list"},
    [KACS_TERM_MAX_MEMORY] = {"max_memory", "the option 'max_memory'"},
    [KACS_TERM_METHOD] = {"method", "the method"},
    [KACS_TERM_CORE] = {"core", "the option 'core'"},
    [KACS_TERM_REFERENCE] = {"reference", "'reference'"},
    [KACS_TERM_NO_REFINE] = {"no_refine", "the option 'refine'"},
    [KACS_TERM_MIN_COVERED] = {"min_covered", "'min_covered'"},
    [KACS_TERM_READS] = {"reads", "the option 'reads'"},
    [KACS_TERM_MIN_COUNT] = {"min_count", "the option 'min_count'"},
    [KACS_TERM_SAMPLES] = {"samples", "the function for sample sheets"},
    [KACS_TERM_RECURSIVE] = {"recursive", "the option 'recursive'"},
    [KACS_TERM_FOLDER_NAMES] = {"folder_names", "the option 'names'"},
    [KACS_TERM_TRANSLATE] = {"translate", "the option 'translate'"},
    [KACS_TERM_GENETIC_CODE] = {"genetic_code", "'genetic_code'"},
    [KACS_TERM_NESTED] = {"nested", "the option 'nested'"},
    [KACS_TERM_ERRORS] = {"errors", "the option 'errors'"},
    [KACS_TERM_REFINE] = {"refine", "the option 'refine'"},
    [KACS_TERM_NO_READS] = {"no_reads", "the option 'no_reads'"},
    [KACS_TERM_RECORDS] = {"records", "the option 'records'"},
    [KACS_TERM_SKIP_BAD] = {"skip_bad", "the option 'skip_bad'"},
};

const char *kacs_term_spelling(const kacs_spelling *spellings, kacs_term term)
{
    for (const kacs_spelling *s = spellings; s && s->text; s++)
        if (s->term == term)
            return s->text;
    return terms[term].plain;
}

const char *kacs_term_lookup(const kacs_spelling *spellings, const char *key, size_t length)
{
    for (size_t term = 0; term < sizeof terms / sizeof *terms; term++)
        if (strlen(terms[term].key) == length && memcmp(terms[term].key, key, length) == 0)
            return kacs_term_spelling(spellings, (kacs_term)term);
    return NULL;
}
