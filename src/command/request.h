/* What a command is asked to do: its options and its operands, from words or from keywords. */
#ifndef KACS_COMMAND_REQUEST_H
#define KACS_COMMAND_REQUEST_H

#include "kacs.h"

/* One bit for each command, to say which of them take an option. */
enum {
    DIST = 1 << 0,
    LAMBDA = 1 << 1,
    PLCP = 1 << 2,
    MAPPABILITY = 1 << 3,
    LCS = 1 << 4,
    OVERLAPS = 1 << 5,
    TREE = 1 << 6,
    STORE = 1 << 7,
    SNPS = 1 << 8,
    CLUSTER = 1 << 9,
    QC = 1 << 10,
    ADD = 1 << 11,
    REMOVE = 1 << 12,
    SEARCH = 1 << 13
};

typedef enum kacs_operand_kind {
    GENOME,
    QUERY_GENOME,
    LIST_FILE,
    SAMPLE_SHEET
} kacs_operand_kind;

/* A GENOME, or the argument of --query, --list or --samples, in the order of the command line. */
typedef struct kacs_operand {
    const char *path;
    kacs_operand_kind kind;

    /* As in kacs_argument. Records in memory have their name for a path. */
    const char *name;
    const kacs_sequence *sequences;
    size_t sequence_count;
} kacs_operand;

/* What a run can write, besides a store. */
typedef enum kacs_output_kind {
    RESULT, /* the command's own */
    MATRIX_FILE,
    NAME_MAP,
    PAIRS_FILE,
    TREE_FILE,
    FIGURE,
    REPORT,
    OUTPUTS
} kacs_output_kind;

typedef struct kacs_request {
    kacs_options options;
    kacs_operand *operands;
    size_t operand_count;
    const char *outputs[OUTPUTS]; /* their paths, or NULL */
    const char *database;         /* of the commands that take one before their other operands */
    const char *metadata;
    const char *matrix;
    const char *mu;
    const char *previous;
    double report_threshold;   /* not that of the options, which would decide the distance */
    kacs_operand reference;    /* its path is NULL if there is none */
    const char *genome_option; /* the name of one that was given, and has no use with --matrix */
    const char *search_option; /* the same of k, the model and the method */
    bool asks_for_acs;         /* one of those or the strand was given, even at its default */
    int length;
    int format; /* its rank in the command's help, from 1; 0 if none was given */
    bool query_records;
    bool alignment;
    bool dry_run;
    bool compact;
    bool verbose;
    bool quiet;
    bool help;
} kacs_request;

struct kacs_session;

typedef struct kacs_command {
    const char *name;
    unsigned bit;
    const char *operands;
    size_t file_count;    /* that it needs; 0 for any number of genomes */
    kacs_content content; /* of its result, unless its options choose another */
    const char *summary;
    const char *description;
    const char *example;
    kacs_status (*run)(struct kacs_session *s);

    unsigned forms; /* a bit for each kacs_form that it has, beside text */
    kacs_status (*keep)(struct kacs_session *s, const void *result); /* puts it in such a form */
} kacs_command;

/* What stands for an argument on a command line: its value, or the name of a genome in memory. */
static inline const char *kacs_argument_word(const kacs_argument *a)
{
    return a->sequences ? a->name : a->value;
}

/* Both need room in `args->operands` for every word or argument. They fail with
 * KACS_ERROR_ARGUMENT. */
kacs_status kacs_request_parse(const kacs_command *c, const char *const *words, size_t count,
                               kacs_request *args, kacs_error *error);
kacs_status kacs_request_bind(const kacs_command *c, const kacs_argument *arguments, size_t count,
                              kacs_request *args, kacs_error *error);

#endif
