#include "output/suffix.h"

#include "core/error.h"
#include "input/files/suffixes.h"

#include <string.h>

static const char BGZF[] = ".gz .bgz .bgzf";

/* Of formats that kacs does not write at all. */
static const char FOREIGN[] =
    ".xz .bz2 .zst .zstd .zip .tar .tgz .7z .png .jpg .jpeg .gif .tif "
    ".tiff .bmp .emf .wmf .webp .svgz .pdf .eps .ps .xls .xlsx .ods .doc .docx "
    ".json .parquet .rds .npy .bw .bigwig .gtf .meg .kacs";

/* The first suffix of each is the one that messages advise. */
static const struct {
    const char *name;
    const char *suffixes;
    const char *others; /* that it fits too, though they promise no more than another content */
} contents[] = {
    [KACS_CONTENT_TEXT] = {"plain text", ".txt", ".tsv .aln"},
    [KACS_CONTENT_PHYLIP] = {"a PHYLIP matrix", ".phy .phylip", ""},
    [KACS_CONTENT_NEXUS] = {"NEXUS", ".nex .nexus .nxs", ""},
    [KACS_CONTENT_TABLE] = {"a table", ".tsv .csv .tab", ""},
    [KACS_CONTENT_NEWICK] = {"a Newick tree", ".nwk .newick .tre .tree .treefile", ""},
    [KACS_CONTENT_VCF] = {"VCF", ".vcf .bcf", ""},
    [KACS_CONTENT_ALIGNMENT] = {"an alignment as FASTA", ".fasta .aln .afa .msa", ""},
    [KACS_CONTENT_BED] = {"BED", ".bed", ".tsv .tab"},
    [KACS_CONTENT_BEDGRAPH] = {"bedGraph", ".bedgraph .bdg .bg", ".tsv .tab .bed"},
    [KACS_CONTENT_PAF] = {"PAF", ".paf", ".tsv .tab"},
    [KACS_CONTENT_SVG] = {"SVG", ".svg", ""},
    [KACS_CONTENT_HTML] = {"HTML", ".html .htm", ""},
};

enum {
    CONTENTS = sizeof contents / sizeof *contents
};

/* Looks at the suffix before any of BGZF. */
static bool has_suffix(const char *path, const char *suffixes)
{
    const size_t length = kacs_strip_suffix(path, strlen(path), BGZF);
    return kacs_strip_suffix(path, length, suffixes) < length;
}

kacs_encoding kacs_encoding_of(const char *path)
{
    return (kacs_encoding){kacs_strip_suffix(path, strlen(path), BGZF) < strlen(path),
                           has_suffix(path, ".csv"), has_suffix(path, ".bcf")};
}

kacs_content kacs_output_content(const char *path)
{
    if (kacs_file_name_of(path, strlen(path)).kind == KACS_FILE_FASTA)
        return KACS_CONTENT_ALIGNMENT;
    for (int content = 0; content < CONTENTS; content++)
        if (has_suffix(path, contents[content].suffixes))
            return (kacs_content)content;
    return KACS_CONTENT_TEXT;
}

kacs_status kacs_suffix_check(const char *path, kacs_content content, kacs_error *error)
{
    if (content == KACS_CONTENT_FULL_ALIGNMENT)
        content = KACS_CONTENT_ALIGNMENT;
    if ((unsigned)content >= CONTENTS)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "%d names no content", (int)content);
    const kacs_content promised = kacs_output_content(path);
    const bool is_foreign =
        has_suffix(path, FOREIGN) || kacs_file_name_of(path, strlen(path)).kind > KACS_FILE_FASTA;
    if (!is_foreign && (promised == KACS_CONTENT_TEXT || promised == content ||
                        has_suffix(path, contents[content].others)))
        return KACS_OK;
    const char *own = contents[content].suffixes;
    const int length = (int)strcspn(own, " ");
    return kacs_fail(error, KACS_ERROR_ARGUMENT,
                     "%s: the file extension does not fit this output, which is %s; end the name "
                     "with %.*s, or with %.*s.gz to compress it%s",
                     path, contents[content].name, length, own, length, own,
                     content == KACS_CONTENT_SVG ? "; rsvg-convert turns SVG into PNG or PDF" : "");
}
