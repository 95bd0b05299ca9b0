/* Telling a file's format from its first bytes. */
#include "input/files/record_file.h"

#include <string.h>

static const kacs_impostor HTML = {"an HTML or XML page", "the download probably failed"};
static const kacs_impostor LFS = {"a Git LFS pointer", "run 'git lfs pull'"};
static const kacs_impostor VCF = {"VCF", "give the genome's FASTA file instead"};
static const kacs_impostor ZIP = {"a zip archive",
                                  "the only zip that kacs reads is an NCBI Datasets download, "
                                  "given as a file; unpack it, and give the files inside"};
static const kacs_impostor DATABASE = {
    "a database", "give the file itself, uncompressed, and not in a sample sheet or a pipe"};
static const kacs_impostor TAR = {"a tar archive", "unpack it, and give the files inside"};
static const kacs_impostor NESTED = {"a file that was compressed twice", "decompress it once"};
static const kacs_impostor UTF16 = {"UTF-16 with no byte-order mark", "save it as UTF-8"};
static const kacs_impostor PIR = {"PIR", "convert it to FASTA"};
static const kacs_impostor CRAM = {
    "CRAM", "its reference may have to be downloaded, which kacs never does; convert it with "
            "'samtools fastq'"};

static const struct {
    const char *start;
    const kacs_impostor *impostor;
} impostors[] = {
    {"<", &HTML},
    {"version https://git-lfs", &LFS},
    {"PK\3\4", &ZIP},
    {"##fileformat=VCF", &VCF},
    {"PK\5\6", &ZIP},
    {"\x1f\x8b", &NESTED},
    {">P1;", &PIR},
    {">DL;", &PIR},
    {"SQLite format 3", &DATABASE},
};

static const struct {
    const char *start;
    kacs_file_kind kind;
} formats[] = {
    {"LOCUS ", KACS_FILE_GENBANK}, {"LOCUS\t", KACS_FILE_GENBANK},
    {"ID   ", KACS_FILE_EMBL},     {"##gff", KACS_FILE_GFF},
    {"##FASTA", KACS_FILE_GFF},    {"##sequence-region", KACS_FILE_GFF},
    {"BAM\1", KACS_FILE_BAM},      {"@HD\t", KACS_FILE_SAM},
    {"@SQ\t", KACS_FILE_SAM},      {"@RG\t", KACS_FILE_SAM},
    {"@PG\t", KACS_FILE_SAM},      {"@CO\t", KACS_FILE_SAM},
};

typedef struct text_start {
    const uint8_t *at;
    const uint8_t *end;
} text_start;

static text_start past_blanks(text_start t)
{
    while (t.at < t.end && *t.at && strchr(" \t\r\n", *t.at))
        t.at++;
    return t;
}

static text_start past_line(text_start t)
{
    while (t.at < t.end && *t.at != '\n' && *t.at != '\r')
        t.at++;
    return past_blanks(t);
}

static bool begins_with(text_start t, const char *start)
{
    return (size_t)(t.end - t.at) >= strlen(start) && memcmp(t.at, start, strlen(start)) == 0;
}

/* Whether the line has a column of this number, from 0, with nothing but these characters. */
static bool has_column(text_start t, int number, const char *characters)
{
    for (; number > 0 && t.at < t.end && *t.at != '\n' && *t.at != '\r'; t.at++)
        number -= *t.at == '\t';
    const uint8_t *start = t.at;
    while (t.at < t.end && *t.at && strchr(characters, *t.at))
        t.at++;
    return number == 0 && t.at > start && t.at < t.end && *t.at == '\t';
}

const kacs_impostor *kacs_sniff_impostor(const uint8_t *text, size_t size)
{
    enum {
        TAR_MAGIC = 257
    };
    if (size > TAR_MAGIC + 5 && memcmp(text + TAR_MAGIC, "ustar", 5) == 0 &&
        memchr(text, 0, TAR_MAGIC))
        return &TAR;
    if (kacs_codec_detect(text, size))
        return &NESTED;
    if (size >= 2 && (memcmp(text, ">", 2) == 0 || memcmp(text, "\0>", 2) == 0))
        return &UTF16;
    if (size > 4 && memcmp(text, "CRAM", 4) == 0 && text[4] < '\t')
        return &CRAM;
    const text_start t = past_blanks((text_start){text, text + size});
    for (size_t s = 0; s < sizeof impostors / sizeof *impostors; s++)
        if (begins_with(t, impostors[s].start))
            return impostors[s].impostor;
    return NULL;
}

/* GFF and SAM may lack their header lines, and are then told by their columns. */
kacs_file_kind kacs_sniff_format(const uint8_t *text, size_t size)
{
    static const char digits[] = "0123456789";
    text_start t = past_blanks((text_start){text, text + size});
    for (;; t = past_line(t)) {
        for (size_t s = 0; s < sizeof formats / sizeof *formats; s++)
            if (begins_with(t, formats[s].start))
                return formats[s].kind;
        if (!begins_with(t, "#") && !begins_with(t, ";"))
            break;
    }
    if (begins_with(t, "@"))
        return KACS_FILE_FASTQ;
    if (begins_with(t, ">") || !has_column(t, 3, digits) || !has_column(t, 4, digits))
        return KACS_FILE_FASTA;
    if (has_column(t, 1, digits) && has_column(t, 8, "-0123456789"))
        return KACS_FILE_SAM;
    return has_column(t, 6, "+-.?") ? KACS_FILE_GFF : KACS_FILE_FASTA;
}

bool kacs_sniff_list(const uint8_t *text, size_t size)
{
    enum {
        MOST_BYTES = 4096
    };
    size_t word = 0;
    for (size_t b = 0; b <= size && b <= MOST_BYTES; b++) {
        if (b < size &&
            (!text[b] || ((b == 0 || strchr("\r\n", text[b - 1])) && strchr(">@;", text[b]))))
            return false;
        if (b < size && !strchr(" \t\r\n,;\"", text[b]))
            continue;
        if (kacs_file_name_of((const char *)text + word, b - word).kind != KACS_FILE_OTHER)
            return true;
        word = b + 1;
    }
    return false;
}
