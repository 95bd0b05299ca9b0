#include "input/files/suffixes.h"

#include <string.h>
#include <strings.h>

static const char COMPRESSION[] = ".gz .bgz .bgzf .xz .bz2 .zst .zstd";

static const char *const suffixes_of_kind[] = {
    [KACS_FILE_FASTA] = ".fa .fasta .fas .fna .ffn .faa .frn .fsa .mfa .pep .seq .fst",
    [KACS_FILE_FASTQ] = ".fq .fastq",
    [KACS_FILE_GENBANK] = ".gb .gbk .gbf .gbff .genbank",
    [KACS_FILE_EMBL] = ".embl .emb",
    [KACS_FILE_GFF] = ".gff .gff3",
    [KACS_FILE_BAM] = ".bam",
    [KACS_FILE_SAM] = ".sam",
    [KACS_FILE_FOREIGN] = ".cram .sra .2bit .gfa .ab1"};

size_t kacs_strip_suffix(const char *name, size_t length, const char *suffixes)
{
    while (*suffixes) {
        const size_t size = strcspn(suffixes, " ");
        if (length > size && strncasecmp(name + length - size, suffixes, size) == 0)
            return length - size;
        suffixes += size + (suffixes[size] == ' ');
    }
    return length;
}

kacs_file_name kacs_file_name_of(const char *name, size_t length)
{
    length = kacs_strip_suffix(name, length, COMPRESSION);
    for (int kind = KACS_FILE_FASTA; kind <= KACS_FILE_FOREIGN; kind++) {
        const size_t stem = kacs_strip_suffix(name, length, suffixes_of_kind[kind]);
        if (stem < length)
            return (kacs_file_name){(kacs_file_kind)kind, stem};
    }
    return (kacs_file_name){KACS_FILE_OTHER, length};
}

const char *kacs_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
