#include "gather/segments.h"

#include "core/options.h"

#include <string.h>
#include <strings.h>

enum {
    NAME_ROOM = 32
};

/* The first two different names of segments. It starts as zeros. */
typedef struct segments {
    char names[2][NAME_ROOM];
} segments;

static void add_segment(segments *s, const char *name, size_t length)
{
    char own[NAME_ROOM];
    (void)snprintf(own, sizeof own, "%.*s", (int)length, name);
    if (*own && !*s->names[1] && strcasecmp(own, s->names[0]) != 0)
        memcpy(s->names[*s->names[0] != '\0'], own, sizeof own);
}

static kacs_status judge(const segments *s, const char *label, const kacs_options *options,
                         kacs_error *error)
{
    if (!*s->names[1])
        return KACS_OK;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the records are different segments of a virus, such as %s and %s, so "
                     "they are not one genome each; give each isolate a file with all its "
                     "segments, or compare the segments themselves with %s",
                     label, s->names[0], s->names[1], kacs_term_text(options, KACS_TERM_RECORDS));
}

/* GenBank's titles have "segment 4", "segment L" or "segment RNA 2". */
kacs_status kacs_segments_check(const kacs_file_genomes *file, const kacs_options *options,
                                kacs_error *error)
{
    static const char word[] = " segment";
    segments s = {{"", ""}};
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        const char *name = g->header ? strcasestr(g->header, word) : NULL;
        if (!name || !strspn(name + strlen(word), " :"))
            continue;
        name += strlen(word) + strspn(name + strlen(word), " :");
        const size_t prefix =
            strncmp(name, "RNA ", 4) == 0 || strncmp(name, "DNA ", 4) == 0 ? 4 : 0;
        if (*name < 'a' || *name > 'z') /* as in "segment of" */
            add_segment(&s, name, prefix + strcspn(name + prefix, " ,;|"));
    }
    return judge(&s, file->genomes->label, options, error);
}

kacs_status kacs_segments_check_report(kacs_lines *lines, const char *label,
                                       const kacs_options *options, kacs_error *error)
{
    static const char key[] = "\"segment\":";
    segments s = {{"", ""}};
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
    return status == KACS_OK ? judge(&s, label, options, error) : status;
}
