/* libkacs: exact k-error matching lengths, and the distances that follow from them.
 *
 * Conventions:
 *   - A function that can fail returns a kacs_status and, if `error` is not NULL, describes the
 *     failure there. On failure it creates nothing and sets its result to NULL.
 *   - Whoever receives an object frees it. Every free function accepts NULL.
 *   - `options` may be NULL, for the defaults.
 *   - Finished objects are immutable and may be shared between threads. Calls may run on several
 *     threads at once, within a callback, and in the child of a fork.
 *   - An accessor answers a number that is out of range with NaN, NULL, zeros or KACS_NO_NODE.
 *   - The library never prints, never exits and never reaches the network. */
#ifndef KACS_H
#define KACS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define KACS_API __attribute__((visibility("default")))
#else
#define KACS_API
#endif

#define KACS_VERSION "0.3.0"

#define KACS_MAX_ERRORS 1000        /* k */
#define KACS_MAX_THREADS 1024       /* threads of one call */
#define KACS_MAX_LETTERS 2147483647 /* letters of one genome, ambiguous ones included */
#define KACS_MAX_RECORDS 50000000   /* records of one file */
#define KACS_MAX_HEADER 16777216    /* bytes of one header line */
#define KACS_MAX_REPLICATES 10000   /* of the bootstrap */
#define KACS_MAX_GENOMES 1000000    /* genomes of one run */
#define KACS_MAX_MIN_COUNT 60000    /* the least count of a trusted k-mer */

/* PHYLIP needs a number for a pair that is not measured, and gets the least of these that suits the
 * unit and lies above every measured value. */
#define KACS_SUBS_CEILING 1.0
#define KACS_PROTEIN_CEILING 4.0
#define KACS_SNPS_CEILING 999999999.0

#define KACS_LEAST_ANI 50 /* percent, for clusters; less is taken for a slip, such as 0.95 */

/* ---- Status ---- */

typedef enum kacs_status {
    KACS_OK = 0,
    KACS_ERROR_INPUT,    /* the data is malformed, or past a limit */
    KACS_ERROR_IO,       /* a read or a write failed */
    KACS_ERROR_MEMORY,   /* an allocation failed */
    KACS_ERROR_ARGUMENT, /* the caller asked for something that makes no sense */
    KACS_ERROR_CANCELLED /* the progress callback asked to stop */
} kacs_status;

typedef struct kacs_error {
    kacs_status status;
    char message[2048]; /* one line that names the file, the record and the cause */
} kacs_error;

/* The version of the library in use, which may be later than KACS_VERSION. */
KACS_API const char *kacs_version(void);

/* Names the vector kernel in use: "portable", "avx2" or "avx512". It is the best that the
 * processor has, unless the environment variable KACS_KERNEL names another. Fails if that one is
 * unknown or cannot run here. */
KACS_API kacs_status kacs_kernel_name(const char **name, kacs_error *error);

/* ---- Options ---- */

typedef enum kacs_model {
    KACS_MODEL_HAMMING,
    KACS_MODEL_EDIT
} kacs_model;

typedef enum kacs_strand {
    KACS_STRAND_AUTO, /* both for DNA, forward for protein */
    KACS_STRAND_BOTH,
    KACS_STRAND_FORWARD
} kacs_strand;

typedef enum kacs_alphabet {
    KACS_ALPHABET_AUTO,
    KACS_ALPHABET_DNA,
    KACS_ALPHABET_PROTEIN
} kacs_alphabet;

typedef enum kacs_method {
    KACS_METHOD_AUTO,  /* exact, by whichever search is cheapest */
    KACS_METHOD_YFAST, /* exact, by queries of the y-fast trie alone */
    KACS_METHOD_GREEDY /* a fast lower bound */
} kacs_method;

typedef enum kacs_distance {
    KACS_DISTANCE_DEFAULT = -1, /* whatever kacs_options_settle gives */
    KACS_DISTANCE_AUTO,         /* whatever kacs_options_choose picks */
    KACS_DISTANCE_ACS,
    KACS_DISTANCE_SUBS, /* substitutions per site */
    KACS_DISTANCE_SNPS  /* the SNPs between the two genomes, without imports; DNA only */
} kacs_distance;

/* The name of a distance, such as "acs". They are numbered from 0, and NULL follows the last. */
KACS_API const char *kacs_distance_name(kacs_distance distance);

/* Whether a tree is improved by balanced minimum evolution. */
typedef enum kacs_refine {
    KACS_REFINE_AUTO, /* only that of a matrix computed with SNPS or AUTO */
    KACS_REFINE_ON,
    KACS_REFINE_OFF
} kacs_refine;

typedef enum kacs_linkage {
    KACS_LINKAGE_DEFAULT = -1, /* REPRESENTATIVE with the option `ani`, and else SINGLE */
    KACS_LINKAGE_SINGLE,
    KACS_LINKAGE_COMPLETE,
    KACS_LINKAGE_AVERAGE,
    KACS_LINKAGE_REPRESENTATIVE /* each member is within the limit of its own, and no two of them
                                   are */
} kacs_linkage;

/* Where the names of genomes come from, unless a list, a sheet or a download gives them. */
typedef enum kacs_naming {
    KACS_NAMING_AUTO,   /* a file's name, and the first word of a record's header */
    KACS_NAMING_FILE,   /* the same */
    KACS_NAMING_FOLDER, /* for a file, the name of its folder */
    KACS_NAMING_WORD,   /* the same as the first */
    KACS_NAMING_HEADER  /* for a record, its whole header */
} kacs_naming;

typedef enum kacs_level {
    KACS_LEVEL_DETAIL, /* how the work was divided */
    KACS_LEVEL_NOTE,
    KACS_LEVEL_WARNING,
    KACS_LEVEL_ERROR /* one of several bad inputs; the call goes on to check the rest, then fails */
} kacs_level;

/* What kacs can find out about a genome, a pair or a file. The unit of a notice's value is in
 * brackets. */
typedef enum kacs_notice_code {
    /* Files and names. */
    KACS_NOTICE_SKIPPED,         /* a bad genome, under the option `skip_bad` */
    KACS_NOTICE_SKIPPED_SAMPLE,  /* (its files) */
    KACS_NOTICE_SKIPPED_RECORDS, /* (records) */
    KACS_NOTICE_OTHER_ALPHABET,
    KACS_NOTICE_ONLY_ANNOTATION,
    KACS_NOTICE_NO_SAMPLE_READS, /* a file has only indexes, or reads of no sample */
    KACS_NOTICE_UNKNOWN_FILES,   /* (files) */
    KACS_NOTICE_SPARE_FILES,     /* of samples that are read from others (files) */
    KACS_NOTICE_TWIN_ASSEMBLY,
    KACS_NOTICE_EMPTY_RECORDS, /* (records) */
    KACS_NOTICE_AMBIGUOUS,     /* (ambiguous letters) */
    KACS_NOTICE_NAMED_BY_HEADER,
    KACS_NOTICE_NAME_CUT,
    KACS_NOTICE_NAME_CHANGED,
    KACS_NOTICE_NAME_TOO_LONG, /* for FastME (its limit) */
    KACS_NOTICE_NAME_NOT_UTF8,
    KACS_NOTICE_NO_METADATA,
    KACS_NOTICE_UNUSED_METADATA,
    KACS_NOTICE_UNUSED_PREVIOUS, /* an earlier table of clusters names no genome of the run */
    KACS_NOTICE_DAMAGED_STORE,   /* (bytes) */

    /* The verdict on a sample. */
    KACS_NOTICE_PARTIAL,         /* (percent of a whole relative that it covers) */
    KACS_NOTICE_MIXED,           /* (percent of a relative that it covers twice) */
    KACS_NOTICE_DOUBLED,         /* (percent of its own sequence that it holds twice) */
    KACS_NOTICE_MIXED_READS,     /* (sites with two alleles) */
    KACS_NOTICE_MIXED_CONSENSUS, /* (sites that vary among its relatives, where it is ambiguous) */
    KACS_NOTICE_CONTAMINATED,    /* it holds most of the other genome */
    KACS_NOTICE_FOREIGN_DNA,     /* (percent of it that a whole relative lacks) */
    KACS_NOTICE_THIN_READS,      /* (depth of k-mers) */
    KACS_NOTICE_UNEVEN_READS,    /* (percent of the reads that the draft does not explain) */
    KACS_NOTICE_NOISY_READS,     /* (percent of errors) */
    KACS_NOTICE_MIN_COUNT_TOO_LOW,
    KACS_NOTICE_MIN_COUNT_TOO_HIGH, /* (depth of k-mers) */
    KACS_NOTICE_FRAGMENT,           /* (percent of the other genome's length) */
    KACS_NOTICE_CHIMERA, /* (2 if most relatives speak against it, and 1 if none speaks for it) */

    /* Translation. */
    KACS_NOTICE_OWN_GENETIC_CODE, /* (NCBI's number) */
    KACS_NOTICE_WRONG_GENETIC_CODE,
    KACS_NOTICE_NONCODING, /* (percent in open reading frames) */

    /* Distances. */
    KACS_NOTICE_SLOW_SEARCH,      /* (hours) */
    KACS_NOTICE_SLOW_TRIE_SEARCH, /* (hours) */
    KACS_NOTICE_LONG_MATCHES,     /* (factor by which they shrink the distance) */
    KACS_NOTICE_MANY_BREAKS,      /* (segments) */
    KACS_NOTICE_UNEQUAL_LENGTHS,  /* (their ratio) */
    KACS_NOTICE_UNMATCHED_PARTS,  /* (percent of either genome) */
    KACS_NOTICE_SATURATED,
    KACS_NOTICE_ACS_RAISED,
    KACS_NOTICE_NO_ANI, /* the same as the next, where other species are expected */
    KACS_NOTICE_NO_HOMOLOGY,
    KACS_NOTICE_NO_ORTHOLOGS,
    KACS_NOTICE_CLOSE_IN_SMALL_PART, /* (percent of the shorter genome) */
    KACS_NOTICE_CLOSE_IN_MINOR_PART, /* (the same) */
    KACS_NOTICE_RECENT_TRANSFER,     /* (percent of the sites) */
    KACS_NOTICE_WRITTEN_AS_CEILING,  /* (that number) */
    KACS_NOTICE_READ_AS_MISSING,     /* (that number) */
    KACS_NOTICE_QUERY_BY_CHANCE,
    KACS_NOTICE_QUERY_UNRELATED,
    KACS_NOTICE_HIT_PASSED_OVER, /* (by how much it is nearer) */
    KACS_NOTICE_DEEP_BRANCHES,

    /* SNPs. */
    KACS_NOTICE_MASK_ON_CHOSEN_REFERENCE,
    KACS_NOTICE_SHORT_REFERENCE,   /* (bases) */
    KACS_NOTICE_DISTANT_REFERENCE, /* (percent of it that the genome covers) */
    KACS_NOTICE_SMALL_CORE,        /* (percent of the reference) */
    KACS_NOTICE_NO_VARIABLE_SITE,
    KACS_NOTICE_NEW_REFERENCE, /* in the place of the other genome, which a database had */

    /* Trees and clusters. */
    KACS_NOTICE_UNCONNECTED_GROUPS, /* (groups) */
    KACS_NOTICE_OUTGROUP_NO_CLADE,  /* (other taxa below the root's branch) */
    KACS_NOTICE_UNLINKED_PAIR       /* (percent of the shorter genome that they share) */
} kacs_notice_code;

/* One finding. Each text is NULL if the code has no use for it, and lasts as long as the callback.
 */
typedef struct kacs_notice {
    kacs_notice_code code;
    const char *genome; /* its name */
    const char *other;  /* the name of a second genome */
    double value;
    const char *file;
    const char *detail; /* such as why a file is bad, or how a name is written */
} kacs_notice;

/* A name for a code, such as "partial". Codes are numbered from 0, and NULL follows the last. */
KACS_API const char *kacs_notice_name(kacs_notice_code code);

/* KACS_LEVEL_NOTE or KACS_LEVEL_WARNING. */
KACS_API kacs_level kacs_notice_level(kacs_notice_code code);

/* The callbacks run on the thread that made the call, and on no other. They must return.
 *
 * The first gets every notice as data. The second gets lines for people: an account of the run, and
 * for each code one line that counts its notices and names the worst. Every warning is such a line.
 */
typedef void kacs_notice_fn(void *context, const kacs_notice *notice);
typedef void kacs_message_fn(void *context, kacs_level level, const char *text);

/* If there is such a callback, it gets the line of a code in place of the second. The line stands
 * for the notices of that code since its last line. */
typedef void kacs_summary_fn(void *context, kacs_notice_code code, const char *text);

/* Receives the share of the call's work that is done, from 0 to 1. Returning false cancels the
 * call. Every long phase reports to it as it goes: reading, indexing, searching, joining a
 * tree, writing a matrix, and going through a store. */
typedef bool kacs_progress_fn(void *context, double share);

/* What a message may advise its reader to use. */
typedef enum kacs_term {
    KACS_TERM_ALPHABET,
    KACS_TERM_COMPACTION, /* kacs_store_compact */
    KACS_TERM_DISTANCE,
    KACS_TERM_FORMAT,
    KACS_TERM_LIST, /* kacs_input_add_list */
    KACS_TERM_MAX_MEMORY,
    KACS_TERM_METHOD,
    KACS_TERM_CORE,
    KACS_TERM_REFERENCE,
    KACS_TERM_NO_REFINE, /* KACS_REFINE_OFF */
    KACS_TERM_MIN_COVERED,
    KACS_TERM_READS,
    KACS_TERM_MIN_COUNT,
    KACS_TERM_SAMPLES, /* kacs_input_add_samples */
    KACS_TERM_RECURSIVE,
    KACS_TERM_FOLDER_NAMES, /* KACS_NAMING_FOLDER */
    KACS_TERM_TRANSLATE,
    KACS_TERM_GENETIC_CODE,
    KACS_TERM_NESTED,
    KACS_TERM_ERRORS,
    KACS_TERM_REFINE, /* KACS_REFINE_ON */
    KACS_TERM_NO_READS,
    KACS_TERM_RECORDS,
    KACS_TERM_SKIP_BAD
} kacs_term;

/* A host's own name for a term, such as a flag or a keyword. A value may follow it after a space.
 */
typedef struct kacs_spelling {
    kacs_term term;
    const char *text;
} kacs_spelling;

/* Two genomes, by their numbers. */
typedef struct kacs_genome_pair {
    size_t x;
    size_t y;
} kacs_genome_pair;

/* Start from kacs_options_init. Each call looks only at the groups that concern it. */
typedef struct kacs_options {
    /* Every call. */
    uint64_t max_memory; /* in bytes; 0, the default, takes what the process is granted */
    kacs_message_fn *on_message;
    kacs_notice_fn *on_notice;
    kacs_summary_fn *on_summary;
    kacs_progress_fn *on_progress;
    void *context; /* passed to the callbacks */
    /* For messages. It ends with a NULL text; the terms that it lacks get plain words. */
    const kacs_spelling *spellings;
    int threads; /* 0, the default, takes the CPUs granted to the process */

    /* Gathering and reading. */
    kacs_alphabet alphabet;
    kacs_naming names;
    int min_count;  /* of a trusted k-mer of reads; 0, the default, lets the data decide */
    bool records;   /* each record is a genome */
    bool recursive; /* a folder includes its subfolders */
    bool skip_bad;  /* a genome that cannot be read gets a warning, and is left out */
    bool reads;    /* a file is a read set where its content cannot tell. Each sample's reads become
                    * a draft, which the store keeps if there is one. */
    bool no_reads; /* no file is a read set: its records are taken as they are, as overlaps need */
    bool on_demand;    /* let go of sequence that would crowd max_memory; a matrix reads its files
                        * again, and nothing else can use those genomes */
    int sample_shard;  /* read only this share of the samples, from 1, */
    int sample_shards; /* of so many; 0 for all. A share may have no genomes. */

    /* With `translate`, DNA stands for the proteins of its open reading frames. Genomes that are
     * read with it and without `nested` hold those in place of their bases. A matrix translates
     * any others itself. */
    bool translate;
    int genetic_code; /* NCBI's number; with 0, the default, each genome has its own */

    /* The search for matches. */
    int errors; /* k; 2 by default */
    kacs_model model;
    kacs_strand strand;
    kacs_method method;

    /* Overlaps. */
    int min_length;    /* 20 by default */
    double error_rate; /* up to 0.5; if not negative, a length l allows ceil(rate * l) errors */
    bool all;          /* every pair, and not just each record's longest */

    /* Which pairs a matrix has: all, unless one of these two is set. */
    size_t queries;                /* the first so many genomes, each with all the others */
    const kacs_genome_pair *pairs; /* those of a list, in any order */
    size_t pair_count;
    /* The matrix is only for writing with `nearest` or `max_distance`, and may lack the pairs that
     * would not be written. Under SUBS those are then not aligned, and under SNPS not kept. */
    bool screen;

    /* How a matrix is computed. */
    kacs_distance distance;
    bool for_tree; /* it is for a tree, which decides its default distance */
    /* SNPs are counted twice: each pair by itself, and for a tree on the sites that all share.
     * Either of these saves one of the two. With the second, the matrix has the counts of the tree.
     */
    bool no_tree;
    bool tree_only;
    /* The samples are checked first, as kacs_qc_compute does, so that a report or a figure knows
     * their status, species and lineage. SNPs, `nested`, `threshold` and `ani` give the status in
     * any case. */
    bool check_samples;
    bool distances_only; /* it keeps no ACS and no counts of sites, which saves two thirds of it */
    /* The strains of a species are compared among themselves, on their DNA. One of them stands for
     * all against other species, and only there do `distance` and `translate` apply. */
    bool nested;
    /* With `check_samples`, a whole matrix of DNA also keeps the SNPs of each pair, as a nested one
     * does. A report or a figure then gives the pairs of one species, and the clusters, in SNPs. */
    bool count_snps;
    /* With KACS_DISTANCE_SUBS, a pair that covers less of its shorter genome is not measured. If it
     * is negative, as by default, a close pair must cover more than a distant one. */
    double min_covered;
    const char *store; /* a folder that keeps finished pairs, to be used again; or NULL */
    uint64_t seed;     /* of the bootstrap; 1 by default */
    int bootstrap;     /* its replicates */
    int shard;         /* only fill the store, with this share of the work, from 1, */
    int shards;        /* of so many; 0 for everything */

    /* SNPs. */
    const struct kacs_genomes *reference; /* one genome for all pairs; NULL to have them chosen */
    const char *mask; /* a BED file of regions of the reference to leave out; or NULL */
    double core; /* count all pairs on the sites that this share of the genomes has; if negative, as
                  * by default, each pair is counted on its own */
    bool no_filter; /* keep imports and the ends of contigs */

    /* Writing a table of pairs. */
    int nearest;         /* if not 0, only so many of the others, or of the hits, for each query */
    double max_distance; /* if not negative, only the pairs within this distance */

    /* Trees. */
    const char *outgroup; /* root above this taxon, or these with commas between them; or NULL.
                           * A name may also be given as it is written. */
    kacs_refine refine;
    bool bionj;       /* Gascuel's variant of neighbour joining */
    bool midpoint;    /* root halfway along the longest path */
    bool quote_names; /* Newick has the names of KACS_FORMAT_SQUARE, in quotes where needed */

    /* Clusters. They need one of the two limits; a negative one, the default, is not set. */
    double threshold;                     /* link genomes at a distance of at most this, */
    double ani;                           /* or at an ANI of at least so many percent */
    const struct kacs_previous *previous; /* clusters that keep their numbers; or NULL */
    kacs_linkage linkage;

    /* Reports and figures. */
    bool overview; /* a figure has no names, and fits a page however many taxa it has */
    bool to_scale; /* no branch is shortened, and the colours span all distances */
    const struct kacs_metadata *metadata; /* of the tree's taxa; or NULL */
    const char *color_by; /* the heading of the column that colours them; NULL for the first */
} kacs_options;

/* Sets the defaults. */
KACS_API void kacs_options_init(kacs_options *options);

/* Puts one notice into words, with the spellings of the options. The text is cut to fit `size`
 * bytes, of which there is at least one. */
KACS_API void kacs_notice_text(const kacs_notice *notice, const kacs_options *options, char *text,
                               size_t size);

/* Puts the distance that suits the other options in the place of KACS_DISTANCE_DEFAULT, and names
 * it in a note unless it is ACS or AUTO. The first of these that is set decides:
 *
 *   `ani`                                       SUBS
 *   `errors`, `model`, `method` or `strand`     ACS
 *   `threshold`                                 SNPS
 *   `nearest`                                   SUBS
 *   `for_tree`                                  AUTO; or SNPS or SUBS with an option of theirs
 *   none                                        ACS
 *
 * Fails if the threshold cannot be in that distance's unit. kacs_matrix_compute does all this
 * itself. `options` is not NULL. */
KACS_API kacs_status kacs_options_settle(kacs_options *options, kacs_error *error);

/* ---- Genomes ---- */

/* The files to read, and any genomes from memory. */
typedef struct kacs_input kacs_input;

KACS_API kacs_status kacs_input_create(kacs_input **input, kacs_error *error);
KACS_API void kacs_input_free(kacs_input *input);

/* The same, with the options that it will be read with, since some decide which files of a folder
 * are taken. Their message callback and their spellings must stay valid while files are added. */
KACS_API kacs_status kacs_input_create_with(const kacs_options *options, kacs_input **input,
                                            kacs_error *error);

/* Adds a file, "-" for standard input, the sequence files of a folder in byte order of their
 * names, or the genomes of a database or of an NCBI Datasets download. A NULL `name` names the
 * genome after its file. */
KACS_API kacs_status kacs_input_add_path(kacs_input *input, const char *path, const char *name,
                                         kacs_error *error);

/* Adds the paths of a list file: one a line, with an optional name after a tab. */
KACS_API kacs_status kacs_input_add_list(kacs_input *input, const char *path, kacs_error *error);

/* Adds the samples of a sheet: a name and then its files on each row. */
KACS_API kacs_status kacs_input_add_samples(kacs_input *input, const char *path, kacs_error *error);

/* A record in memory. Its letters need no terminator, and are read as the sequence lines of a FASTA
 * file are. A NULL name numbers the record. */
typedef struct kacs_sequence {
    const char *name;
    const char *letters;
    size_t length;
} kacs_sequence;

/* Adds a copy of a genome of `count` records. It counts as a FASTA file whose path is `name`, and
 * so may also be a set of reads. */
KACS_API kacs_status kacs_input_add_sequences(kacs_input *input, const char *name,
                                              const kacs_sequence *sequences, size_t count,
                                              kacs_error *error);

/* Says that the files so far are the queries. None is then one sample with a later file, and
 * whatever the option `records` says, each is one genome, or with `records` one for each record. */
KACS_API void kacs_input_end_queries(kacs_input *input, bool records);

/* Takes each record of one file for a genome, unless that file is settled. Where the option
 * `records` does not ask for that too, the segments of a virus are refused. */
KACS_API void kacs_input_split(kacs_input *input, size_t file);

/* The files added so far. */
KACS_API size_t kacs_input_count(const kacs_input *input);
KACS_API const char *kacs_input_path(const kacs_input *input, size_t file);

/* Whether a sheet, a download, a database or one of the two calls above has settled what the file's
 * genomes are. The option `records` then has no effect on it, and neither has it on a read set. */
KACS_API bool kacs_input_is_settled(const kacs_input *input, size_t file);

/* Genomes over one alphabet, numbered from 0 in input order. */
typedef struct kacs_genomes kacs_genomes;

/* Reads and checks every file. Each bad file goes to on_message at KACS_LEVEL_ERROR, and the first
 * is also described in `error`. A database stays open until the genomes are freed, and they see it
 * as it was at this call. Such genomes cannot be used in the child of a fork. */
KACS_API kacs_status kacs_genomes_read(const kacs_input *input, const kacs_options *options,
                                       kacs_genomes **genomes, kacs_error *error);
KACS_API void kacs_genomes_free(kacs_genomes *genomes);

KACS_API size_t kacs_genomes_count(const kacs_genomes *genomes);
KACS_API kacs_alphabet kacs_genomes_alphabet(const kacs_genomes *genomes);
KACS_API const char *kacs_genomes_name(const kacs_genomes *genomes, size_t genome);

/* |x|: the letters of the alphabet, so not N and its like. */
KACS_API uint64_t kacs_genomes_length(const kacs_genomes *genomes, size_t genome);

/* The number of its file in the input, or of the first of them. */
KACS_API size_t kacs_genomes_file(const kacs_genomes *genomes, size_t genome);

/* Its records that have letters, and its letters outside the alphabet. */
KACS_API uint64_t kacs_genomes_records(const kacs_genomes *genomes, size_t genome);
KACS_API uint64_t kacs_genomes_ambiguous(const kacs_genomes *genomes, size_t genome);

/* Whether it is the draft of a read set, whose records are then its contigs. */
KACS_API bool kacs_genomes_is_from_reads(const kacs_genomes *genomes, size_t genome);

/* ---- Checking samples ---- */

typedef enum kacs_sample_status {
    KACS_SAMPLE_OK,
    KACS_SAMPLE_PARTIAL,
    KACS_SAMPLE_MIXED,        /* of strains */
    KACS_SAMPLE_CONTAMINATED, /* with another species */
    KACS_SAMPLE_POOR,         /* its reads are thin or noisy */
    KACS_SAMPLE_UNCHECKED     /* protein, or a taxon of a matrix file */
} kacs_sample_status;

/* A name such as "partial"; NULL for KACS_SAMPLE_UNCHECKED. */
KACS_API const char *kacs_sample_status_name(kacs_sample_status status);

/* The verdict on each sample, which SNPs and clusters go by too. It refers to its genomes, which
 * must outlive it. */
typedef struct kacs_qc kacs_qc;

typedef struct kacs_qc_row {
    kacs_sample_status status;
    const kacs_notice *reason; /* NULL if it is OK */
    uint64_t n50;
    double depth;   /* of its reads; NaN for an assembly, or if they are too thin to tell */
    size_t species; /* both are numbered from 1, largest first */
    size_t lineage;
} kacs_qc_row;

/* Needs genomes of DNA, no two of them with the same name. */
KACS_API kacs_status kacs_qc_compute(const kacs_genomes *genomes, const kacs_options *options,
                                     kacs_qc **qc, kacs_error *error);
KACS_API void kacs_qc_free(kacs_qc *qc);

KACS_API void kacs_qc_get(const kacs_qc *qc, size_t genome, kacs_qc_row *row);

/* Writes a tab-separated row for each genome under a header line, and flushes. */
KACS_API kacs_status kacs_qc_write(const kacs_qc *qc, const kacs_options *options, FILE *stream,
                                   kacs_error *error);

/* ---- Distances ---- */

typedef enum kacs_format {
    KACS_FORMAT_PHYLIP,
    KACS_FORMAT_PHYLIP_STRICT,
    KACS_FORMAT_PHYLIP_LOWER,
    KACS_FORMAT_TSV,
    KACS_FORMAT_NEXUS,
    KACS_FORMAT_SQUARE /* tab-separated, with the names above and to the left */
} kacs_format;

typedef enum kacs_unit {
    KACS_UNIT_UNKNOWN, /* as in most matrix files */
    KACS_UNIT_ACS,
    KACS_UNIT_SUBSTITUTIONS,         /* per site of DNA */
    KACS_UNIT_PROTEIN_SUBSTITUTIONS, /* per site of protein */
    KACS_UNIT_SNPS
} kacs_unit;

/* The distances in a unit, in words: "substitutions per site". NULL past the last unit. */
KACS_API const char *kacs_unit_name(kacs_unit unit);

/* A table of pairs: all of them, or those that the options select. It refers to its genomes, which
 * must outlive it. */
typedef struct kacs_matrix kacs_matrix;

/* Needs at least two genomes, no two of them with the same name. */
KACS_API kacs_status kacs_matrix_compute(const kacs_genomes *genomes, const kacs_options *options,
                                         kacs_matrix **matrix, kacs_error *error);

/* Looks at a sample of the genomes, and sets the options that suit their tree: `distance`,
 * `errors`, `model`, `method`, `translate`, `nested` and `refine`. It keeps a `translate` or a
 * KACS_REFINE_OFF that is set. A note gives the choice and its
 * reason. Neither depends on the order of the genomes, the threads or the shard. `options` is not
 * NULL. */
KACS_API kacs_status kacs_options_choose(const kacs_genomes *genomes, kacs_options *options,
                                         kacs_error *error);

/* What kacs_matrix_compute would do. */
typedef struct kacs_forecast {
    uint64_t pairs; /* still to compute, in one direction or both */
    uint64_t bytes; /* of memory at the peak, at most */
    double seconds; /* roughly */
} kacs_forecast;

KACS_API kacs_status kacs_matrix_forecast(const kacs_genomes *genomes, const kacs_options *options,
                                          kacs_forecast *forecast, kacs_error *error);

/* Reads a matrix as PHYLIP, NEXUS, a labelled square or a list of pairs, from standard input for
 * "-". It has names and distances, and which of them are measured. Any PHYLIP matrices that follow
 * in the file become its replicates. Identities are refused. */
KACS_API kacs_status kacs_matrix_read(const char *path, const kacs_options *options,
                                      kacs_matrix **matrix, kacs_error *error);
KACS_API void kacs_matrix_free(kacs_matrix *matrix);

KACS_API size_t kacs_matrix_count(const kacs_matrix *matrix);
KACS_API const char *kacs_matrix_name(const kacs_matrix *matrix, size_t x);

KACS_API kacs_unit kacs_matrix_unit(const kacs_matrix *matrix);

/* Dist(x, y): never negative, and symmetric. It is NaN if the two share too little to be measured.
 * A pair that was not selected gives NaN here and below, as does every pair of a shard. */
KACS_API double kacs_matrix_distance(const kacs_matrix *matrix, size_t x, size_t y);

/* Whether that is a number. Trees, clusters and reports take any other pair for missing data. */
KACS_API bool kacs_matrix_is_measured(const kacs_matrix *matrix, size_t x, size_t y);

/* The bootstrap replicates, and the distances in each, numbered from 0. */
KACS_API int kacs_matrix_replicates(const kacs_matrix *matrix);
KACS_API double kacs_matrix_replicate(const kacs_matrix *matrix, int replicate, size_t x, size_t y);

/* ACS(x, y): the mean of lambda over the positions of x, and at least 1. NaN for other distances.
 */
KACS_API double kacs_matrix_acs(const kacs_matrix *matrix, size_t x, size_t y);

/* What KACS_DISTANCE_SUBS and KACS_DISTANCE_SNPS rest on: the differences among the sites that were
 * compared, both symmetric, and the share of x that was compared. NaN for other distances, and
 * where x is y. */
KACS_API double kacs_matrix_differences(const kacs_matrix *matrix, size_t x, size_t y);
KACS_API double kacs_matrix_sites(const kacs_matrix *matrix, size_t x, size_t y);
KACS_API double kacs_matrix_covered(const kacs_matrix *matrix, size_t x, size_t y);

/* Under KACS_DISTANCE_SNPS, the differences that were set aside as imports or errors of assembly,
 * and are not in the count. NaN for other distances, and with the option `core`. */
KACS_API double kacs_matrix_imports(const kacs_matrix *matrix, size_t x, size_t y);

/* The average nucleotide identity in percent: 100 (1 - differences / sites). NaN where those are,
 * and for a pair that is not measured. */
KACS_API double kacs_matrix_ani(const kacs_matrix *matrix, size_t x, size_t y);

/* The same for amino acids. A matrix has one of the two at most. */
KACS_API double kacs_matrix_aai(const kacs_matrix *matrix, size_t x, size_t y);

#define KACS_NO_REPLICATE (-1) /* the matrix itself */

/* Copies `rows` rows from row `first` on, each of kacs_matrix_count distances, into `values`. */
KACS_API kacs_status kacs_matrix_copy(const kacs_matrix *matrix, int replicate, size_t first,
                                      size_t rows, double *values, kacs_error *error);

/* Writes and flushes; in the PHYLIP formats, the replicates follow. Each name that the format
 * cannot hold is replaced, with a note. */
KACS_API kacs_status kacs_matrix_write(const kacs_matrix *matrix, kacs_format format,
                                       const kacs_options *options, FILE *stream,
                                       kacs_error *error);

/* Writes a tab-separated table from the names as `format` has them to the matrix's own. */
KACS_API kacs_status kacs_matrix_write_names(const kacs_matrix *matrix, kacs_format format,
                                             FILE *stream, kacs_error *error);

/* ---- SNPs ---- */

/* The variable sites among those that the genomes share. It refers to its genomes and to the
 * reference of the options, which must outlive it. */
typedef struct kacs_snps kacs_snps;

typedef struct kacs_site {
    const char *record; /* of the reference */
    uint64_t position;  /* from 0, counting every letter of the record */
    char letter;        /* of the reference */
} kacs_site;

typedef enum kacs_snps_format {
    KACS_SNPS_VCF,
    KACS_SNPS_FASTA,      /* the variable sites, aligned */
    KACS_SNPS_FASTA_FULL, /* every position of the reference */
    KACS_SNPS_CONSTANT    /* how many of the other shared sites are A, C, G and T */
} kacs_snps_format;

/* Needs at least two genomes of one species, no two of them with the same name. */
KACS_API kacs_status kacs_snps_compute(const kacs_genomes *genomes, const kacs_options *options,
                                       kacs_snps **snps, kacs_error *error);
KACS_API void kacs_snps_free(kacs_snps *snps);

/* The name of the reference, the number of its sites that are compared, and of those that vary. */
KACS_API const char *kacs_snps_reference(const kacs_snps *snps);
KACS_API uint64_t kacs_snps_core(const kacs_snps *snps);
KACS_API uint64_t kacs_snps_count(const kacs_snps *snps);

/* The variable sites are numbered from 0, along the reference. */
KACS_API void kacs_snps_site(const kacs_snps *snps, uint64_t index, kacs_site *site);

/* Copies a genome's letters at `count` variable sites from `first` on, without a terminator. Each
 * is A, C, G or T, or N where the genome has none. */
KACS_API kacs_status kacs_snps_copy(const kacs_snps *snps, size_t genome, uint64_t first,
                                    uint64_t count, char *letters, kacs_error *error);

/* Writes and flushes. Each name that the format cannot hold is replaced, with a note. */
KACS_API kacs_status kacs_snps_write(const kacs_snps *snps, kacs_snps_format format,
                                     const kacs_options *options, FILE *stream, kacs_error *error);

/* ---- The store of finished pairs ---- */

/* Writes a tab-separated table of what a store holds under each setting, and flushes. */
KACS_API kacs_status kacs_store_describe(const char *store, const kacs_options *options,
                                         FILE *stream, kacs_error *error);

/* Rewrites a store as one file, without duplicates and damage. Others may write meanwhile. */
KACS_API kacs_status kacs_store_compact(const char *store, const kacs_options *options,
                                        kacs_error *error);

/* ---- Trees ---- */

/* It refers to its matrix, which must outlive it. */
typedef struct kacs_tree kacs_tree;

/* Joins neighbours, and then refines the tree if the options or the matrix ask for that. If the
 * matrix has replicates, each inner branch gets its support. */
KACS_API kacs_status kacs_tree_compute(const kacs_matrix *matrix, const kacs_options *options,
                                       kacs_tree **tree, kacs_error *error);
KACS_API void kacs_tree_free(kacs_tree *tree);

#define KACS_NO_NODE (-1)
#define KACS_NO_SUPPORT (-1)

/* Nodes are numbered from 0, and the leaves come first: node x is taxon x of the matrix. An
 * unrooted tree of three taxa or more hangs from a node with three children. */
KACS_API int64_t kacs_tree_nodes(const kacs_tree *tree);
KACS_API int64_t kacs_tree_leaves(const kacs_tree *tree);
KACS_API int64_t kacs_tree_root(const kacs_tree *tree);
KACS_API bool kacs_tree_is_rooted(const kacs_tree *tree);

/* Each gives KACS_NO_NODE where there is none. Children are in the order of the Newick text. */
KACS_API int64_t kacs_tree_parent(const kacs_tree *tree, int64_t node);
KACS_API int64_t kacs_tree_first_child(const kacs_tree *tree, int64_t node);
KACS_API int64_t kacs_tree_next_sibling(const kacs_tree *tree, int64_t node);

/* The name of a leaf; NULL for an inner node. */
KACS_API const char *kacs_tree_name(const kacs_tree *tree, int64_t node);

/* Of the branch above a node: its length, which is 0 at the root, and its support in percent or
 * KACS_NO_SUPPORT. */
KACS_API double kacs_tree_length(const kacs_tree *tree, int64_t node);
KACS_API int kacs_tree_support(const kacs_tree *tree, int64_t node);

/* Writes Newick, and flushes. Each name that it cannot hold is replaced, with a note. */
KACS_API kacs_status kacs_tree_write(const kacs_tree *tree, const kacs_options *options,
                                     FILE *stream, kacs_error *error);

/* ---- Reports and figures ---- */

/* What a table says of some taxa, all of it as text. */
typedef struct kacs_metadata kacs_metadata;

/* Reads a table with a column of names, and keeps the rows of the `count` taxa of `names`,
 * which are in the order of their matrix. A name that only one side has gets a warning. It fails if
 * no name matches, or if `color_by` heads no column. */
KACS_API kacs_status kacs_metadata_read(const char *path, const char *const *names, size_t count,
                                        const kacs_options *options, kacs_metadata **metadata,
                                        kacs_error *error);
KACS_API void kacs_metadata_free(kacs_metadata *metadata);

/* Writes the tree beside a heat map of its matrix as SVG, and flushes. SNPs that were counted with
 * `tree_only` are not those of the pairs, so their tree stands alone. */
KACS_API kacs_status kacs_figure_write(const kacs_tree *tree, const kacs_options *options,
                                       FILE *stream, kacs_error *error);

/* Writes one HTML page with that figure, the samples, their neighbours and their clusters, and
 * flushes. The page opens at the option `threshold`, if that is set, and shows the changes since
 * `previous`. It quotes `command` and `warnings`, one to a line; either may be NULL. Here and in a
 * figure, a name that is not valid UTF-8 has its stray bytes replaced, with a note. */
KACS_API kacs_status kacs_report_write(const kacs_tree *tree, const kacs_options *options,
                                       const char *command, const char *warnings, FILE *stream,
                                       kacs_error *error);

/* ---- Clusters ---- */

/* An earlier table of clusters. */
typedef struct kacs_previous kacs_previous;

/* Reads a table with the columns `genome` and `cluster`, also as a spreadsheet saves it. */
KACS_API kacs_status kacs_previous_read(const char *path, kacs_previous **previous,
                                        kacs_error *error);
KACS_API void kacs_previous_free(kacs_previous *previous);

/* What has become of a cluster since. */
typedef enum kacs_change {
    KACS_CHANGE_NEW,
    KACS_CHANGE_SAME, /* it has gained no member */
    KACS_CHANGE_GROWN,
    KACS_CHANGE_MERGED
} kacs_change;

/* Groups of close taxa, each with a representative. It refers to its matrix or its genomes, which
 * must outlive it. */
typedef struct kacs_clusters kacs_clusters;

/* Needs either `threshold`, or `ani` and a matrix of KACS_DISTANCE_SUBS. Under that distance, a
 * pair that shares less than half of its shorter genome is never linked. A sample that is not OK
 * may join one cluster, but never joins two. The order of the taxa does not affect the result. */
KACS_API kacs_status kacs_clusters_compute(const kacs_matrix *matrix, const kacs_options *options,
                                           kacs_clusters **clusters, kacs_error *error);

/* The same from genomes, for which it computes and keeps only the pairs that can matter. Under
 * SUBS, the nearest neighbour of a taxon is then the nearest of the few that it was aligned with.
 */
KACS_API kacs_status kacs_clusters_find(const kacs_genomes *genomes, const kacs_options *options,
                                        kacs_clusters **clusters, kacs_error *error);

/* What that would take. Under SUBS it is the least, since the pairs show only as it goes. */
KACS_API kacs_status kacs_clusters_forecast(const kacs_genomes *genomes,
                                            const kacs_options *options, kacs_forecast *forecast,
                                            kacs_error *error);
KACS_API void kacs_clusters_free(kacs_clusters *clusters);

/* It has at least the pair of each taxon with its nearest neighbour. */
KACS_API const kacs_matrix *kacs_clusters_matrix(const kacs_clusters *clusters);

KACS_API size_t kacs_clusters_count(const kacs_clusters *clusters);

/* The cluster of taxon x. They are numbered from 1, largest first. With the option `previous` they
 * keep their numbers instead, and some numbers may then have no cluster. */
KACS_API size_t kacs_clusters_number(const kacs_clusters *clusters, size_t x);

/* How many taxa a cluster has, and the one that stands for them: a complete and central genome, or
 * the medoid in a matrix that was read. */
KACS_API size_t kacs_clusters_size(const kacs_clusters *clusters, size_t number);
KACS_API int64_t kacs_clusters_representative(const kacs_clusters *clusters, size_t number);

/* KACS_CHANGE_NEW for all, without the option `previous`. */
KACS_API kacs_change kacs_clusters_change(const kacs_clusters *clusters, size_t number);

/* The verdict on taxon x, and its nearest neighbour in any cluster or KACS_NO_NODE. */
KACS_API kacs_sample_status kacs_clusters_status(const kacs_clusters *clusters, size_t x);
KACS_API int64_t kacs_clusters_nearest(const kacs_clusters *clusters, size_t x);

/* Writes a tab-separated row for each taxon under a header line, and flushes. */
KACS_API kacs_status kacs_clusters_write(const kacs_clusters *clusters, const kacs_options *options,
                                         FILE *stream, kacs_error *error);

/* ---- A database of genomes ---- */

/* Fails unless `database` is a database, or a file that can be made one. It changes nothing, and is
 * for asking before genomes are read at length. */
KACS_API kacs_status kacs_database_check(const char *database, const kacs_options *options,
                                         kacs_error *error);

/* Adds genomes to a file, which it makes if need be. One that is there already is passed over, and
 * another under a known name is refused. Here and below, a call that fails or is killed changes
 * nothing, and a second writer waits for the first. */
KACS_API kacs_status kacs_database_add(const char *database, const kacs_genomes *genomes,
                                       const kacs_options *options, kacs_error *error);

/* Fails if a name is that of no genome. */
KACS_API kacs_status kacs_database_remove(const char *database, const char *const *names,
                                          size_t count, const kacs_options *options,
                                          kacs_error *error);

#define KACS_DEFAULT_HITS 5 /* of each query, unless the option `nearest` is set */

/* The best hits of some queries. It refers to the queries, which must outlive it. */
typedef struct kacs_hits kacs_hits;

typedef struct kacs_hit {
    size_t query;       /* its number */
    const char *genome; /* NULL in the one row of a query with no hit; the rest is then NaN */
    double ani;         /* in percent */
    double covered_query;
    double covered_genome;
    double snps; /* NaN unless the two are of one species */
} kacs_hit;

/* Searches a database for each query of DNA by itself. `database` may also be a folder of genomes,
 * or a file with a genome in each record. */
KACS_API kacs_status kacs_hits_compute(const char *database, const kacs_genomes *queries,
                                       const kacs_options *options, kacs_hits **hits,
                                       kacs_error *error);
KACS_API void kacs_hits_free(kacs_hits *hits);

/* The rows come query by query: first the hits in its lineage by their SNPs, and then the others by
 * their ANI. A hit that is only a part, or a bad sample, is not the first if a whole one can be. */
KACS_API size_t kacs_hits_count(const kacs_hits *hits);
KACS_API void kacs_hits_get(const kacs_hits *hits, size_t row, kacs_hit *hit);

/* Writes them as tab-separated text under a header line, and flushes. */
KACS_API kacs_status kacs_hits_write(const kacs_hits *hits, const kacs_options *options,
                                     FILE *stream, kacs_error *error);

/* ---- Matching lengths, position by position ---- */

/* One row for each alphabet letter of a genome. It refers to its genomes, which must outlive it. */
typedef struct kacs_table kacs_table;

typedef struct kacs_row {
    const char *record;
    uint64_t position; /* from 0, counting every letter of the record */
    uint64_t length;
    const char *match_record; /* NULL where nothing matches */
    uint64_t match_start;     /* a half-open range on the forward strand of its record */
    uint64_t match_end;
    bool reverse; /* the match is the reverse complement of that range */
} kacs_row;

/* Computes lambda of genome x against genome y, with a place in y that attains each value. */
KACS_API kacs_status kacs_lambda_compute(const kacs_genomes *genomes, size_t x, size_t y,
                                         const kacs_options *options, kacs_table **table,
                                         kacs_error *error);

/* Computes PLCP of genome x: lambda against itself, less the trivial matches. */
KACS_API kacs_status kacs_plcp_compute(const kacs_genomes *genomes, size_t x,
                                       const kacs_options *options, kacs_table **table,
                                       kacs_error *error);

/* Finds the longest common substring: a table of the one row, the first, where lambda is greatest.
 */
KACS_API kacs_status kacs_lcs_compute(const kacs_genomes *genomes, size_t x, size_t y,
                                      const kacs_options *options, kacs_table **table,
                                      kacs_error *error);
KACS_API void kacs_table_free(kacs_table *table);

KACS_API uint64_t kacs_table_count(const kacs_table *table);

KACS_API void kacs_table_row(const kacs_table *table, uint64_t index, kacs_row *row);

/* Copy `count` rows from row `first` on: their lengths alone, or all of each. */
KACS_API kacs_status kacs_table_copy_lengths(const kacs_table *table, uint64_t first,
                                             uint64_t count, uint64_t *lengths, kacs_error *error);
KACS_API kacs_status kacs_table_copy_rows(const kacs_table *table, uint64_t first, uint64_t count,
                                          kacs_row *rows, kacs_error *error);

/* Writes all rows as tab-separated text under a header line, and flushes. */
KACS_API kacs_status kacs_table_write(const kacs_table *table, FILE *stream, kacs_error *error);

/* Writes the lengths as bedGraph, and flushes. */
KACS_API kacs_status kacs_table_write_bedgraph(const kacs_table *table, FILE *stream,
                                               kacs_error *error);

/* Writes the alignment of one row's match for people to read, and flushes. */
KACS_API kacs_status kacs_table_write_alignment(const kacs_table *table, uint64_t index,
                                                FILE *stream, kacs_error *error);

/* ---- One index for many queries ---- */

/* The index of one genome y, which serves any k, model and method. It refers to its genomes, which
 * must outlive it and the tables that come from it. */
typedef struct kacs_index kacs_index;

/* The strand of `options` is that of every query. */
KACS_API kacs_status kacs_index_build(const kacs_genomes *genomes, size_t y,
                                      const kacs_options *options, kacs_index **index,
                                      kacs_error *error);
KACS_API void kacs_index_free(kacs_index *index);

/* As kacs_lambda_compute and kacs_lcs_compute, for genome x of any genomes over y's alphabet. */
KACS_API kacs_status kacs_index_lambda(const kacs_index *index, const kacs_genomes *genomes,
                                       size_t x, const kacs_options *options, kacs_table **table,
                                       kacs_error *error);
KACS_API kacs_status kacs_index_lcs(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                                    const kacs_options *options, kacs_table **table,
                                    kacs_error *error);

/* The sum of lambda for each of `count` genomes from `first` on, into `sums`. They share one
 * search, which is quicker than one for each. ACS(x, y) is a sum divided by the length of its x. */
KACS_API kacs_status kacs_index_sums(const kacs_index *index, const kacs_genomes *genomes,
                                     size_t first, size_t count, const kacs_options *options,
                                     uint64_t *sums, kacs_error *error);

/* ---- Mappability ---- */

/* A substring is unique if it lies within a segment and is longer than PLCP at its start. */
typedef struct kacs_mappability kacs_mappability;

/* Takes linear time. `plcp` comes from kacs_plcp_compute, and need not outlive the result. */
KACS_API kacs_status kacs_mappability_compute(const kacs_table *plcp,
                                              kacs_mappability **mappability, kacs_error *error);
KACS_API void kacs_mappability_free(kacs_mappability *mappability);

/* The least length with at least `mu` unique substrings, in constant time; 0 if there is none. */
KACS_API uint64_t kacs_mappability_length(const kacs_mappability *mappability, uint64_t mu);

/* Writes as BED the maximal regions whose substrings of this length are all unique, and flushes. */
KACS_API kacs_status kacs_table_write_unique(const kacs_table *plcp, uint64_t length, FILE *stream,
                                             kacs_error *error);

/* ---- Overlaps ---- */

/* The overlaps between the records of one genome. It refers to its genomes, which must outlive it.
 */
typedef struct kacs_overlaps kacs_overlaps;

/* Ranges are half-open, on the forward strands. */
typedef struct kacs_overlap {
    const char *query;
    uint64_t query_length;
    uint64_t query_start;
    uint64_t query_end;
    const char *target;
    uint64_t target_length;
    uint64_t target_start;
    uint64_t target_end;
    int errors;
    bool reverse; /* one range matches the reverse complement of the other */
} kacs_overlap;

KACS_API kacs_status kacs_overlaps_compute(const kacs_genomes *genomes, size_t genome,
                                           const kacs_options *options, kacs_overlaps **overlaps,
                                           kacs_error *error);
KACS_API void kacs_overlaps_free(kacs_overlaps *overlaps);

/* They are in order of their queries, and then of their targets. */
KACS_API uint64_t kacs_overlaps_count(const kacs_overlaps *overlaps);
KACS_API void kacs_overlaps_get(const kacs_overlaps *overlaps, uint64_t index,
                                kacs_overlap *overlap);

/* Writes PAF, and flushes. */
KACS_API kacs_status kacs_overlaps_write(const kacs_overlaps *overlaps, FILE *stream,
                                         kacs_error *error);

/* ---- Files of results ---- */

/* What a file of results holds. */
typedef enum kacs_content {
    KACS_CONTENT_TEXT, /* none of the others */
    KACS_CONTENT_PHYLIP,
    KACS_CONTENT_NEXUS,
    KACS_CONTENT_TABLE, /* tab-separated, under a header line */
    KACS_CONTENT_NEWICK,
    KACS_CONTENT_VCF,
    KACS_CONTENT_ALIGNMENT, /* FASTA */
    KACS_CONTENT_BED,
    KACS_CONTENT_BEDGRAPH,
    KACS_CONTENT_PAF,
    KACS_CONTENT_SVG,
    KACS_CONTENT_HTML,
    KACS_CONTENT_FULL_ALIGNMENT /* FASTA of every position, which has the same suffixes */
} kacs_content;

/* What the suffix of a path promises; KACS_CONTENT_TEXT if it is none of these. */
KACS_API kacs_content kacs_output_content(const char *path);

/* Whether a result may be written to `path`. Fails with KACS_ERROR_IO if that would replace a
 * user's data, and with KACS_ERROR_ARGUMENT if the suffix promises another format. `genomes` are
 * those of the run, by whose names an earlier alignment is known. They may be NULL before they are
 * read, but an alignment must then be checked again. */
KACS_API kacs_status kacs_output_check(const char *path, kacs_content content,
                                       const kacs_genomes *genomes, kacs_error *error);

/* Gives a stream for the writers above, which passes their text on to `file` as the suffix of
 * `path` promises: .csv with commas, .bcf as BCF, and .gz as BGZF. If none of that is needed, it is
 * `file` itself. Any other must be closed before `file`, and is whole only if that succeeds. */
KACS_API kacs_status kacs_output_encode(const char *path, FILE *file, FILE **stream,
                                        kacs_error *error);

/* ---- Whole commands ---- */

/* These do what the program does, with its options, defaults and checks. The first is the program,
 * and the second is the way in for other languages. */

typedef enum kacs_stage {
    KACS_STAGE_READING,
    KACS_STAGE_COMPARING,
    KACS_STAGE_FINISHING /* the tree, and the outputs */
} kacs_stage;

/* Whoever runs a command. Each callback may be NULL. */
typedef struct kacs_host {
    kacs_message_fn *on_message; /* the options `quiet` and `verbose` decide what these three get */
    kacs_notice_fn *on_notice;
    kacs_summary_fn *on_summary;

    /* Both are called as a stage begins, and then up to about 20 times a second. The share of
     * the stage is from 0 to 1. Returning false cancels the command. */
    void (*on_progress)(void *context, kacs_stage stage, double share);
    bool (*on_poll)(void *context);

    /* For a host that handles signals. Each gets a path, and NULL when that no longer holds. While
     * pairs go to a store, cancelling saves those that are finished. A temporary file should be
     * removed if the process is about to die. */
    void (*on_store)(void *context, const char *store);
    void (*on_temporary)(void *context, const char *path);

    void *context;
} kacs_host;

/* Runs a command line without the program's name, such as {"dist", "-k", "3", "genomes"}. `output`
 * stands for standard output. `host` may be NULL, here and below. */
KACS_API kacs_status kacs_command_run(const char *const *words, size_t count, const kacs_host *host,
                                      FILE *output, kacs_error *error);

/* An operand, or an option as a keyword. */
typedef struct kacs_argument {
    const char *keyword; /* a long option with _ for -, such as "max_memory"; NULL for an operand */
    const char *value;   /* as it is typed; "True" or "False" for an option that takes none */

    /* An operand, a `query` or the `reference` may be a genome with a name of its own. It may then
     * have records in memory, in place of the path in `value`. */
    const char *name;
    const kacs_sequence *sequences;
    size_t sequence_count;
} kacs_argument;

/* What is wanted of a command, beside any files that its options name. */
typedef enum kacs_form {
    KACS_FORM_TEXT,   /* of any command: what it would write to standard output */
    KACS_FORM_MATRIX, /* of dist: the distances, and the column `genome` */
    KACS_FORM_TREE,   /* of tree: Newick, a figure, and the column `genome` */
    KACS_FORM_TABLE,  /* of cluster, qc and search: their table; of dist: the table of pairs */
    KACS_FORM_LENGTHS /* of lambda and plcp: the column `length`, with a row for every letter of X,
                         and 0 for N and its like */
} kacs_form;

typedef enum kacs_value_type {
    KACS_VALUE_TEXT,    /* `integer` is the number of one of the frame's texts, or KACS_NO_TEXT */
    KACS_VALUE_INTEGER, /* never empty */
    KACS_VALUE_REAL     /* NaN if it is empty */
} kacs_value_type;

#define KACS_NO_TEXT (-1)

typedef union kacs_value {
    int64_t integer;
    double real;
} kacs_value;

typedef struct kacs_data_column {
    const char *name;
    kacs_value_type type;
    kacs_value *values;
} kacs_data_column;

/* A table in memory. Its names are as they were given, and its numbers are not rounded. */
typedef struct kacs_data_frame {
    kacs_data_column *columns;
    size_t column_count;
    size_t rows;
    char **texts;
    size_t text_count;
} kacs_data_frame;

/* It refers to nothing else. What its form does not have is NULL or 0. */
typedef struct kacs_answer {
    kacs_data_frame frame;
    char *text;
    char *newick;
    char *figure; /* SVG */

    /* [1 + replicates][rows][rows], with the matrix itself first. A pair has NaN if it is not
     * measured, or if `query`, `nearest` or `max_distance` leaves it out. */
    double *distances;
    int replicates;
    kacs_unit unit; /* of those, and of a tree's branches */
} kacs_answer;

/* Runs a command such as "dist". Its messages advise keywords, as in distance="subs". */
KACS_API kacs_status kacs_command_call(const char *command, const kacs_argument *arguments,
                                       size_t count, kacs_form form, const kacs_host *host,
                                       kacs_answer **answer, kacs_error *error);
KACS_API void kacs_answer_free(kacs_answer *answer);

#ifdef __cplusplus
}
#endif

#endif
