/* A genome: its text, and where each segment lies in its records. */
#ifndef KACS_SEQ_GENOME_H
#define KACS_SEQ_GENOME_H

#include "seq/alphabet.h"
#include "seq/text.h"

#include <string.h>

typedef struct kacs_record {
    size_t name;     /* an offset into the genome's record_names */
    uint32_t length; /* every letter, ambiguous ones included */
} kacs_record;

/* A position as users count it. */
typedef struct kacs_locus {
    uint32_t record;
    uint32_t position;
} kacs_locus;

/* Stands for a text: its letters and its segments, and no name. */
typedef struct kacs_digest {
    uint8_t bytes[16];
} kacs_digest;

static inline bool kacs_digests_agree(const kacs_digest *a, const kacs_digest *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

/* A file, or a member of a zip archive. */
typedef struct kacs_location {
    char *path;
    char *label;                    /* of a member, in messages; NULL for a file */
    uint64_t member;                /* its number in the archive */
    struct kacs_database *database; /* if the file is one, and is open; else NULL */
} kacs_location;

/* Where a database keeps a genome; zeros if it came from none. */
typedef struct kacs_stored {
    struct kacs_database *database;
    int64_t id;

    /* Its species there, whose references it is counted on. It is 0 in a run that goes by the
     * references of another database. */
    int64_t species;
    bool is_bad;       /* by its verdict when its species last had a newcomer */
    char *contaminant; /* the name of a genome of another species that it holds; or NULL */
} kacs_stored;

enum {
    KACS_OWN_CODE = -1 /* for whichever genetic code a genome proves to have */
};

/* How DNA becomes proteins. */
typedef struct kacs_translation {
    int code; /* NCBI's number of the genetic code; 0 for no translation */
    bool both_strands;
} kacs_translation;

/* The DNA that a genome was translated from; zeros if it was not. */
typedef struct kacs_source_dna {
    kacs_translation translation; /* with the code that was used */
    int64_t letters;
    size_t records;
    bool reads_through; /* its genes seem to run on past TGA, where a given code stops */
} kacs_source_dna;

/* What the reads behind a draft were like. The verdict on a sample rests on these. */
typedef struct kacs_read_qc {
    float depth;          /* the mean count of a single-copy k-mer */
    float base_depth;     /* the reads over a base; 0 if that is unknown */
    float error_rate;     /* of the bases */
    float stray_share;    /* of the reads, that neither the genome nor its errors explain */
    uint32_t mixed_sites; /* with two alleles */
    uint32_t given_count; /* the least count of a trusted k-mer, if the caller set it; else 0 */
    bool has_valley;      /* the counts of errors and of the genome stand apart */
    bool is_noisy;        /* too few k-mers are free of errors */
    bool keeps_errors;    /* every k-mer was trusted */
} kacs_read_qc;

typedef struct kacs_genome {
    char *name;
    char *header;      /* of a record that is a genome, if it has more than the name; else NULL */
    const char *label; /* of its first file */
    const kacs_location *locations; /* of its files, if its letters were let go of */
    size_t location_count;
    kacs_stored stored;
    kacs_alphabet alphabet;
    bool from_reads;    /* its records are the contigs of a read set */
    kacs_read_qc reads; /* zeros unless they are */
    size_t file;
    kacs_text text; /* its blocks are NULL if they were let go of */
    kacs_digest digest;
    kacs_locus *origins; /* of each segment */
    kacs_record *records;
    size_t record_count;
    char *record_names;
    uint64_t substrings; /* within segments: the sum of lambda against itself */
    uint64_t ambiguous;  /* letters outside the alphabet; '*' is not one */
    uint64_t strong;     /* letters of DNA that are C or G */
    kacs_source_dna source;
} kacs_genome;

/* Builds the text of a genome whose records are set, from their symbols, which it overwrites. */
bool kacs_genome_pack(kacs_genome *genome, kacs_alphabet alphabet, uint8_t *symbols);
void kacs_genome_free(kacs_genome *genome);

/* The memory of a genome's letters, and of the rest of it. */
int64_t kacs_genome_letter_bytes(const kacs_genome *genome);
int64_t kacs_genome_other_bytes(const kacs_genome *genome);

static inline bool kacs_genome_is_translated(const kacs_genome *genome)
{
    return genome->source.translation.code != 0;
}

/* The alphabet letters and the records that its files have. */
static inline int64_t kacs_genome_given_letters(const kacs_genome *genome)
{
    return kacs_genome_is_translated(genome) ? genome->source.letters : genome->text.length;
}

static inline size_t kacs_genome_given_records(const kacs_genome *genome)
{
    return kacs_genome_is_translated(genome) ? genome->source.records : genome->record_count;
}

/* Its length with the ambiguous letters, which stand for sequence that was not read. */
static inline int64_t kacs_genome_span(const kacs_genome *genome)
{
    return genome->text.length + (int64_t)genome->ambiguous;
}

/* Whether over 1% of it is ambiguous, which users are told of. */
static inline bool kacs_genome_is_very_ambiguous(const kacs_genome *genome)
{
    return genome->ambiguous * 99 > (uint64_t)kacs_genome_given_letters(genome);
}

/* The letters outside the alphabet that lie before a segment, or after it. */
typedef struct kacs_border {
    int64_t unread;
    bool ends_record;
} kacs_border;

kacs_border kacs_genome_border(const kacs_genome *genome, size_t segment, bool after);

/* ACS(x, x), which needs no search. It is half of auN, the mean length of the segment around a
 * base, and so also says how well a genome is assembled. */
static inline double kacs_genome_self_acs(const kacs_genome *genome)
{
    return (double)genome->substrings / (double)genome->text.length;
}

static inline const char *kacs_genome_record_name(const kacs_genome *genome, size_t record)
{
    return genome->record_names + genome->records[record].name;
}

static inline kacs_locus kacs_genome_locate(const kacs_genome *genome, int64_t position)
{
    size_t segment = kacs_text_find_segment(&genome->text, position);
    kacs_locus locus = genome->origins[segment];
    locus.position += (uint32_t)position - genome->text.bounds[segment];
    return locus;
}

#endif
