#include "input/files/read_name.h"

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

static const char ILLUMINA_MATE[] = "[12]:[YN]:*";

static bool fits(const char *pattern, const char *word)
{
    return fnmatch(pattern, word, 0) == 0;
}

/* The ways to end a name with a mark of the mate. `fastq-dump -I` adds it after a second dot. Only
 * after Illumina's coordinates is _1 sure to be no serial number. */
static const char *const marked_names[] = {"*?/[12]", "*?[./][fr]", "[DES]RR[0-9]*.[0-9]*.[12]",
                                           "*:[0-9]*:[0-9]*:[0-9]*[._][12]"};

/* Cuts such a mark off a word, and returns its mate; else 0. */
static int cut_mate(char *word)
{
    for (size_t n = 0; n < sizeof marked_names / sizeof *marked_names; n++) {
        if (!fits(marked_names[n], word))
            continue;
        char *mark = word + strlen(word) - 2;
        *mark = '\0';
        return strchr("1f", mark[1]) ? 1 : 2;
    }
    return 0;
}

static uint32_t hash_of(const char *word)
{
    return (uint32_t)crc32(0, (const Bytef *)word, (uInt)strlen(word));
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

/* An archive keeps the instrument's name as the second word. Illumina has the mate and the barcode
 * there, and some programs join that word to the first. */
kacs_read_name kacs_read_name_of(const kacs_header *header)
{
    char first[WORD_ROOM];
    char second[WORD_ROOM];
    const char *rest = header->description + strspn(header->description, " ");
    size_t length = strlen(header->name);
    const char *joint = strrchr(header->name, '_');
    if (joint && fits(ILLUMINA_MATE, joint + 1)) {
        rest = joint + 1;
        length = (size_t)(joint - header->name);
    }
    (void)snprintf(first, sizeof first, "%.*s", (int)length, header->name);
    (void)snprintf(second, sizeof second, "%.*s", (int)strcspn(rest, " "), rest);
    kacs_read_name name = {.mate = cut_mate(first)};
    const bool has_mate = fits(ILLUMINA_MATE, second);
    const int later_mate = has_mate ? *second - '0' : cut_mate(second);
    if (!name.mate)
        name.mate = header->mate ? header->mate : later_mate;
    name.hash = hash_of(first);
    if (has_mate && fits(":[ACGTN]*", strrchr(second, ':')))
        name.barcode = hash_of(strrchr(second, ':'));
    if (parse_illumina(first, &name) || parse_illumina(second, &name) || is_long_read(first))
        name.origin = KACS_NAME_INSTRUMENT;
    else if (fits("[DES]RR[0-9]*.[0-9]*", first))
        name.origin = KACS_NAME_ARCHIVE;
    return name;
}
