#include "gather/mates.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static const char SEPARATORS[] = "_.-";

/* The separator before the last field that fits a pattern, in which '#' is any digit; or NULL. The
 * first field is never a mark. */
static char *find_field(char *stem, const char *pattern)
{
    const size_t length = strlen(pattern);
    char *found = NULL;
    for (char *at = stem + (*stem != '\0'); (at = strpbrk(at, SEPARATORS)) != NULL; at++) {
        bool fits = strcspn(at + 1, SEPARATORS) == length;
        for (size_t c = 0; fits && c < length; c++)
            fits = pattern[c] == '#' ? isdigit((unsigned char)at[1 + c])
                                     : toupper((unsigned char)at[1 + c]) == pattern[c];
        found = fits ? at : found;
    }
    return found;
}

static char *end_of(char *field)
{
    return field + 1 + strcspn(field + 1, SEPARATORS);
}

static void cut(char *field)
{
    if (field)
        memmove(field, end_of(field), strlen(end_of(field)) + 1);
}

static unsigned mark_of(char digit)
{
    return digit == '1' ? KACS_MARK_FIRST : (digit == '2' ? KACS_MARK_SECOND : KACS_MARK_OTHER);
}

/* Illumina's reads are R1 and R2, and those of its indexes I1 and I2. */
static char *find_mate(char *stem)
{
    static const char *const patterns[] = {"R1", "R2", "I1", "I2"};
    char *last = NULL;
    for (size_t p = 0; p < sizeof patterns / sizeof *patterns; p++) {
        char *field = find_field(stem, patterns[p]);
        const bool is_index = *patterns[p] == 'I';
        if (field && (!is_index || find_field(stem, "L00#")) && (!last || field > last))
            last = field;
    }
    return last;
}

/* As from the SRA, or with Trimmomatic's letter for paired or unpaired. Words may follow it. */
static char *find_number(char *stem)
{
    static const char *const patterns[] = {"#", "#P", "#U"};
    for (size_t p = 0; p < sizeof patterns / sizeof *patterns; p++) {
        char *field = find_field(stem, patterns[p]);
        if (field && !strpbrk(end_of(field), "0123456789"))
            return field;
    }
    return NULL;
}

unsigned kacs_strip_mate_marks(char *stem)
{
    /* Trim Galore repeats the mate's number at the end. */
    char *validated = find_field(stem, "VAL");
    if (validated && find_number(stem) == end_of(validated))
        *validated = '\0';
    char *number = find_number(stem);
    char *mate = number ? NULL : find_mate(stem);
    unsigned doubt = number ? mark_of(number[1]) : 0;
    cut(number);
    if (mate) {
        if (find_field(stem, "00#") == end_of(mate))
            cut(end_of(mate));
        doubt = *end_of(mate) ? mark_of(mate[2]) : 0;
        cut(mate);
    }
    cut(find_field(stem, "L00#"));
    return doubt;
}
