#include "io/sniff.h"

#include "io/codec.h"
#include "io/suffixes.h"

#include <string.h>

static const char CONVERT[] = "convert it to FASTA";
static const char UNPACK[] = "unpack it, and give the files inside";
static const char SAMTOOLS[] = "convert it with 'samtools fasta'";

static const kacs_impostor HTML = {"an HTML or XML page", "the download probably failed"};
static const kacs_impostor LFS = {"a Git LFS pointer", "run 'git lfs pull'"};
static const kacs_impostor GENBANK = {"GenBank", CONVERT};
static const kacs_impostor EMBL = {"EMBL", CONVERT};
static const kacs_impostor GFF = {"GFF", "give the genome's FASTA file instead"};
static const kacs_impostor VCF = {"VCF", "give the genome's FASTA file instead"};
static const kacs_impostor SAM = {"SAM", SAMTOOLS};
static const kacs_impostor BAM = {"BAM", SAMTOOLS};
static const kacs_impostor ZIP = {"a zip archive", UNPACK};
static const kacs_impostor TAR = {"a tar archive", UNPACK};
static const kacs_impostor NESTED = {"a file that was compressed twice", "decompress it once"};
static const kacs_impostor UTF16 = {"UTF-16 with no byte-order mark", "save it as UTF-8"};
static const kacs_impostor PIR = {"PIR", CONVERT};

static const struct {
    const char *start;
    const kacs_impostor *impostor;
} signatures[] = {
    {"<", &HTML},         {"version https://git-lfs", &LFS},
    {"LOCUS ", &GENBANK}, {"ID   ", &EMBL},
    {"##gff", &GFF},      {"##fileformat=VCF", &VCF},
    {"@HD\tVN:", &SAM},   {"@SQ\tSN:", &SAM},
    {"BAM\1", &BAM},      {"PK\3\4", &ZIP},
    {"PK\5\6", &ZIP},     {"\x1f\x8b", &NESTED},
    {">P1;", &PIR},       {">DL;", &PIR},
};

/* A feature line has nine columns, of which the seventh is a strand. */
static bool is_feature_line(const uint8_t *text, size_t size)
{
    int tabs = 0;
    bool strand = false;
    for (size_t b = 0; b + 2 < size && text[b] != '\n'; b++)
        if (text[b] == '\t' && ++tabs == 6)
            strand = text[b + 2] == '\t' && strchr("+-.?", text[b + 1]);
    return tabs == 8 && strand && text[0] != '>' && text[0] != '@';
}

const kacs_impostor *kacs_sniff(const uint8_t *text, size_t size)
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
    for (; size > 0 && *text && strchr(" \t\r\n", *text); size--)
        text++;
    for (size_t s = 0; s < sizeof signatures / sizeof *signatures; s++) {
        size_t length = strlen(signatures[s].start);
        if (size >= length && memcmp(text, signatures[s].start, length) == 0)
            return signatures[s].impostor;
    }
    return is_feature_line(text, size) ? &GFF : NULL;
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
        if (kacs_sequence_stem((const char *)text + word, b - word))
            return true;
        word = b + 1;
    }
    return false;
}
