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

static char *find_last_field(char *stem, const char *pattern)
{
    char *field = find_field(stem, pattern);
    return field && !*end_of(field) ? field : NULL;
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
        if (field && (!is_index || find_field(stem, "L###")) && (!last || field > last))
            last = field;
    }
    return last;
}

unsigned kacs_strip_mate_marks(char *stem)
{
    char *mate = find_mate(stem);
    char *number = find_last_field(stem, "#");
    unsigned doubt = 0;
    if (mate) {
        /* Trim Galore repeats the mate's number at the end. */
        if (number && number[1] == mate[2])
            cut(number);
        if (find_field(stem, "###") == end_of(mate))
            cut(end_of(mate));
        doubt = *end_of(mate) ? mark_of(mate[2]) : 0;
        cut(mate);
    } else if (number) {
        doubt = mark_of(number[1]);
        cut(number);
    }
    cut(find_field(stem, "L###"));
    return doubt;
}
