#include "io/read_name.h"

#include <fnmatch.h>
#include <string.h>
#include <zlib.h>

enum {
    WORD_ROOM = 256,

    /* Illumina's names are instrument:run:flowcell:lane:tile:x:y, or before 2011 had no run and no
     * flow cell. */
    ILLUMINA_COLONS = 6,
    OLD_ILLUMINA_COLONS = 4
};

static bool fits(const char *pattern, const char *word)
{
    return fnmatch(pattern, word, 0) == 0;
}

/* Cuts a mark such as /1 off the end of a word, and returns its mate; else 0. `fastq-dump -I` adds
 * it after a second dot. */
static int cut_mate(char *word)
{
    if (!fits("*?/[12]", word) && !fits("[DES]RR[0-9]*.[0-9]*.[12]", word))
        return 0;
    char *mark = word + strlen(word) - 2;
    *mark = '\0';
    return mark[1] - '0';
}

static bool parse_illumina(const char *word, kacs_read_name *name)
{
    const char *fields[ILLUMINA_COLONS + 1] = {word};
    int colons = 0;
    while (colons < ILLUMINA_COLONS && (word = strchr(word, ':')) != NULL)
        fields[++colons] = ++word;
    if (colons != ILLUMINA_COLONS && colons != OLD_ILLUMINA_COLONS)
        return false;
    const char *lane = fields[colons - 3];
    if (!fits("[1-8]:[0-9]*:[0-9]*:[0-9]*", lane))
        return false;
    name->lane = *lane - '0';
    if (colons == ILLUMINA_COLONS)
        (void)snprintf(name->flowcell, sizeof name->flowcell, "%.*s", (int)(lane - 1 - fields[2]),
                       fields[2]);
    return true;
}

/* Oxford Nanopore names a read by a UUID, and PacBio as movie/hole/ccs. */
static bool is_long_read(const char *word)
{
    const size_t uuid = strlen("01234567-89ab-cdef-0123-456789abcdef");
    return (strlen(word) == uuid && strspn(word, "0123456789abcdef-") == uuid &&
            fits("*-*-*-*-*", word)) ||
           fits("m[0-9]*_[0-9]*/[0-9]*/?*", word);
}

/* An archive keeps the instrument's name as the second word. Illumina has the mate there. */
kacs_read_name kacs_read_name_of(const kacs_header *header)
{
    char first[WORD_ROOM];
    char second[WORD_ROOM];
    const char *rest = header->description + strspn(header->description, " ");
    (void)snprintf(first, sizeof first, "%s", header->name);
    (void)snprintf(second, sizeof second, "%.*s", (int)strcspn(rest, " "), rest);
    kacs_read_name name = {.mate = cut_mate(first)};
    const int later_mate = fits("[12]:[YN]:*", second) ? *second - '0' : cut_mate(second);
    if (!name.mate)
        name.mate = header->mate ? header->mate : later_mate;
    name.hash = (uint32_t)crc32(0, (const Bytef *)first, (uInt)strlen(first));
    if (parse_illumina(first, &name) || parse_illumina(second, &name) || is_long_read(first))
        name.origin = KACS_NAME_INSTRUMENT;
    else if (fits("[DES]RR[0-9]*.[0-9]*", first))
        name.origin = KACS_NAME_ARCHIVE;
    return name;
}
