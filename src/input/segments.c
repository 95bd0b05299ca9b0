/* The segments of a virus, such as influenza, are records of one file. Where nobody has asked for a
 * genome of each record, they must not become one each. */
#include "input/datasets.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <strings.h>

enum {
    NAME_ROOM = 32
};

/* The first two different names of segments. One segment may have a number and a name, such as 4
 * and HA, so only two of a kind tell. It starts as zeros. */
typedef struct segments {
    char names[2][NAME_ROOM];
    char firsts[2][NAME_ROOM]; /* the first name, and the first number */
} segments;

static void add_segment(segments *s, const char *name, size_t length)
{
    char own[NAME_ROOM];
    (void)snprintf(own, sizeof own, "%.*s", (int)length, name);
    char *first = s->firsts[isdigit((unsigned char)*own) != 0];
    if (!*first) {
        memcpy(first, own, sizeof own);
    } else if (*own && !*s->names[1] && strcasecmp(own, first) != 0) {
        memcpy(s->names[0], first, sizeof own);
        memcpy(s->names[1], own, sizeof own);
    }
}

static kacs_status judge(const segments *s, const char *label, const kacs_context *context,
                         kacs_error *error)
{
    if (!*s->names[1])
        return KACS_OK;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the records are different segments of a virus, such as %s and %s, not "
                     "separate genomes; give each isolate a file with all its segments, or compare "
                     "the segments themselves with %s",
                     label, s->names[0], s->names[1], kacs_term_text(context, KACS_TERM_RECORDS));
}

/* GenBank's titles have "segment 4", "segment RNA 2", "L segment" or "RNA1". NULL for none. */
static const char *find_in_title(const char *title)
{
    static const char word[] = " segment";
    const char *virus = strcasestr(title, "virus");
    const char *rna = virus ? strstr(virus, " RNA") : NULL;
    if (rna && (fnmatch(" RNA[1-9]*", rna, 0) == 0 || fnmatch(" RNA [1-9]*", rna, 0) == 0))
        return strpbrk(rna, "123456789");
    const char *at = strcasestr(title, word);
    if (at && at - title >= 2 && fnmatch(" [LMS] *", at - 2, 0) == 0)
        return at - 1;
    if (!at || !strspn(at + strlen(word), " :"))
        return NULL;
    at += strlen(word) + strspn(at + strlen(word), " :");
    at += fnmatch("[DR]NA *", at, 0) == 0 ? strlen("DNA ") : 0;
    return islower((unsigned char)*at) ? NULL : at; /* as in "segment of" */
}

/* GISAID has influenza as A/Ohio/1/2020|EPI_ISL_1|HA|4. */
static const char *find_in_fields(const char *header)
{
    static const char *const fields[] = {"|PB2|", "|PB1|", "|PA|", "|HA|", "|NP|", "|MP|", "|NS|"};
    for (size_t n = 0; n < sizeof fields / sizeof *fields; n++)
        if (strstr(header, fields[n]) && fnmatch("*[AB]/*/*", header, 0) == 0)
            return fields[n] + 1;
    return NULL;
}

kacs_status kacs_segments_check(const kacs_file_genomes *file, const kacs_context *context,
                                kacs_error *error)
{
    segments s = {.names = {""}};
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        const char *header = g->header ? g->header : g->name;
        const char *name = find_in_title(header);
        if (name || (name = find_in_fields(header)) != NULL)
            add_segment(&s, name, strcspn(name, " ,;|"));
    }
    return judge(&s, file->genomes->label, context, error);
}

kacs_status kacs_segments_check_report(kacs_lines *lines, const char *label,
                                       const kacs_context *context, kacs_error *error)
{
    static const char key[] = "\"segment\":";
    segments s = {.names = {""}};
    kacs_status status = KACS_OK;
    while (!*s.names[1] &&
           (status = kacs_lines_next(lines, KACS_MAX_HEADER, "a report", error)) == KACS_OK &&
           !lines->ended) {
        const char *name = strstr(lines->text, key);
        if (name) {
            name += strlen(key) + strspn(name + strlen(key), " \"");
            add_segment(&s, name, strcspn(name, "\",}"));
        }
    }
    return status == KACS_OK ? judge(&s, label, context, error) : status;
}
