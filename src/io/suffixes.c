#include "io/suffixes.h"

#include <string.h>
#include <strings.h>

static const char *const compression_suffixes[] = {".gz",  ".bgz", ".bgzf", ".xz",
                                                   ".bz2", ".zst", ".zstd", NULL};
static const char *const sequence_suffixes[] = {".fa",  ".fasta", ".fas", ".fna",   ".ffn",
                                                ".faa", ".frn",   ".fsa", ".mfa",   ".pep",
                                                ".seq", ".fq",    ".fst", ".fastq", NULL};

static const char *const foreign_suffixes[] = {
    ".gb",  ".gbk", ".gbf",  ".gbff", ".genbank", ".embl", ".emb", ".gff", ".gff3",
    ".sam", ".bam", ".cram", ".sra",  ".2bit",    ".gfa",  ".ab1", NULL};

/* The length of a name less one of the suffixes, provided that something is left. */
static size_t strip_suffix(const char *name, size_t length, const char *const *suffixes)
{
    for (; *suffixes; suffixes++) {
        size_t size = strlen(*suffixes);
        if (length > size && strncasecmp(name + length - size, *suffixes, size) == 0)
            return length - size;
    }
    return length;
}

size_t kacs_uncompressed_stem(const char *name, size_t length)
{
    return strip_suffix(name, length, compression_suffixes);
}

static size_t stem_of(const char *name, size_t length, const char *const *suffixes)
{
    length = kacs_uncompressed_stem(name, length);
    const size_t stem = strip_suffix(name, length, suffixes);
    return stem < length ? stem : 0;
}

size_t kacs_sequence_stem(const char *name, size_t length)
{
    return stem_of(name, length, sequence_suffixes);
}

size_t kacs_foreign_stem(const char *name, size_t length)
{
    return stem_of(name, length, foreign_suffixes);
}
