#include "command/suggestion.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST = sizeof((kacs_suggestion *)0)->best - 1
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edit distance, with a swap of neighbours as one edit and case ignored. */
static size_t typing_distance(const char *a, size_t m, const char *b, size_t n)
{
    size_t table[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            size_t differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            table[i][j] =
                least(table[i - 1][j - 1] + differ, least(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                table[i][j] = least(table[i][j], table[i - 2][j - 2] + 1);
        }
    }
    return table[m][n];
}

void kacs_suggestion_consider(kacs_suggestion *s, const char *candidate, size_t length)
{
    size_t typed = strcspn(s->typed, "=");
    if (typed == 0 || typed > LONGEST || length > LONGEST)
        return;
    size_t distance = typing_distance(s->typed, typed, candidate, length);
    /* An abbreviation, or a longer form such as "distance" for "dist", is nearly right. */
    if (least(typed, length) >= 3 && strncmp(s->typed, candidate, least(typed, length)) == 0)
        distance = least(distance, 2);
    if (distance > 2 + length / 8 || distance >= length || (*s->best && distance >= s->distance))
        return;
    s->distance = distance;
    memcpy(s->best, candidate, length);
    s->best[length] = '\0';
}

const char *kacs_command_for(const char *word)
{
    if (strcasecmp(word, "ani") == 0)
        return "the ANI is a column of 'kacs dist --distance subs -f tsv'";
    if (strcasecmp(word, "aai") == 0)
        return "the AAI is a column of 'kacs dist --distance subs --translate -f tsv'";
    if (strcasecmp(word, "report") == 0)
        return "for a report with clusters, use 'kacs tree --report FILE --threshold T'";
    return NULL;
}
