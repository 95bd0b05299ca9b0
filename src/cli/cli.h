/* The kacs program. It sees the library only through the public header. */
#ifndef KACS_CLI_CLI_H
#define KACS_CLI_CLI_H

#include "kacs.h"

enum {
    EXIT_DATA = 1, /* bad input, or a failed read, write or allocation */
    EXIT_USAGE = 2
};

/* ---- Commands ---- */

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

typedef enum operand_kind {
    GENOME,
    QUERY_GENOME,
    LIST_FILE,
    SAMPLE_SHEET
} operand_kind;

/* A GENOME, or the argument of --query, --list or --samples, in the order of the command line. */
typedef struct operand {
    const char *path;
    operand_kind kind;
} operand;

/* What a run can write, besides a store. */
typedef enum output_kind {
    RESULT, /* the command's own */
    MATRIX_FILE,
    NAME_MAP,
    PAIRS_FILE,
    TREE_FILE,
    FIGURE,
    REPORT,
    OUTPUTS
} output_kind;

typedef struct arguments {
    kacs_options options;
    operand *operands;
    size_t operand_count;
    const char *outputs[OUTPUTS]; /* their paths, or NULL */
    const char *database;         /* of the commands that take one before their other operands */
    const char *metadata;
    const char *matrix;
    const char *mu;
    const char *previous;
    const char *reference;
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
} arguments;

typedef struct session session;

typedef struct command {
    const char *name;
    unsigned bit;
    const char *operands;
    size_t file_count;    /* that it needs; 0 for any number of genomes */
    kacs_content content; /* of its result, unless its options choose another */
    const char *summary;
    const char *description;
    const char *example;
    kacs_status (*run)(session *s);
} command;

extern const command dist_command;
extern const command tree_command;
extern const command store_command;
extern const command snps_command;
extern const command cluster_command;
extern const command qc_command;
extern const command add_command;
extern const command remove_command;
extern const command search_command;
extern const command lambda_command;
extern const command plcp_command;
extern const command mappability_command;
extern const command lcs_command;
extern const command overlaps_command;

/* ---- results.c ---- */

/* Runs `dist` or `tree`: from the genomes or a matrix to every output that was asked for. */
kacs_status run_results(session *s);

/* ---- arguments.c ---- */

/* `args->operands` has room for every word. A wrong command line gives KACS_ERROR_ARGUMENT. */
kacs_status parse_arguments(const command *c, int count, char **words, arguments *args,
                            kacs_error *error);

/* Collects the candidate nearest to a mistyped word. */
typedef struct suggestion {
    const char *typed;
    size_t distance;
    char best[64]; /* empty while none is near enough */
} suggestion;

void suggestion_consider(suggestion *s, const char *candidate, size_t length);

/* The command that gives what a refused word asks for, as with "ani"; or NULL. */
const char *command_for(const char *word);

/* ---- option_table.c ---- */

void print_command_help(const command *c);

/* ---- terminal.c ---- */

/* Standard error: messages, and the progress line between them. */
typedef struct terminal {
    kacs_level least_level;
    bool shows_progress;
    bool searching; /* the other phases are short, and their progress is not shown */
    bool interactive;
    bool line_drawn;
    bool error_shown;
    double started;
    double next_report;
    FILE *warnings;          /* if not NULL, they are also written here */
    _Atomic int stop_signal; /* once one is caught, the next report of progress cancels the call */
} terminal;

void terminal_init(terminal *t, const arguments *args, kacs_options *options);
void terminal_say(void *data, kacs_level level, const char *text);
void terminal_say_format(terminal *t, kacs_level level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void terminal_clear(terminal *t);

/* Fills in an error, and returns its status. */
kacs_status cli_fail(kacs_error *error, kacs_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* ---- signals.c ---- */

/* Between these two, a signal that would end the program cancels the library's call instead. The
 * second then dies of it. */
void signals_defer(terminal *t);
void signals_resume(terminal *t, const char *store);

/* ---- output.c ---- */

/* A result's destination. A regular file appears whole or not at all. */
typedef struct output {
    const char *label;
    char *target;       /* the regular file to replace; NULL if the stream is written directly */
    char *temporary;    /* while it exists */
    bool is_descriptor; /* it is open already, as standard output is, and is only added to */
    FILE *file;
    FILE *stream; /* while it is written: the file, or what encodes the text for it */
} output;

/* Finds out now whether `path` can be written. NULL or "-" is standard output. */
kacs_status output_prepare(output *out, const char *path, kacs_error *error);

/* Whether the output would replace or add to the file at `path`. */
bool output_overwrites(const output *out, const char *path);

kacs_status output_open(output *out, kacs_error *error);

/* Completes the output if `status`, the outcome of writing it, is KACS_OK; else discards it. */
kacs_status output_close(output *out, kacs_status status, kacs_error *error);
void output_free(output *out);

/* ---- session.c and inputs.c ---- */

/* Everything that one run of a command owns. */
struct session {
    const command *command;
    arguments args;
    terminal terminal;
    kacs_input *input;
    size_t query_files; /* they come first */
    kacs_genomes *genomes;
    kacs_genomes *reference; /* of --reference */
    kacs_metadata *metadata;
    output outputs[OUTPUTS];
    kacs_content contents[OUTPUTS];
    char **words; /* of the command line, after the command */
    int word_count;
    char *warnings; /* so far, one to a line, once terminal.warnings is flushed */
    size_t warnings_size;
    kacs_error error;
};

/* Finds out whether the outputs can be written, and would replace no input and no other data. */
kacs_status session_prepare(session *s);

/* What the suffix of an output's name promises. */
kacs_content session_promise(const session *s, output_kind kind);

/* Gathers the input. */
kacs_status session_gather(session *s);

/* Reads the reference and the genomes of that input. */
kacs_status session_read_genomes(session *s);

/* Gathers the input, checks the outputs against it, and only then reads it. */
kacs_status session_load(session *s);

/* Reads the table of --metadata, if there is one, for the taxa of a matrix or else the genomes. */
kacs_status session_read_metadata(session *s, const kacs_matrix *matrix);

/* All three, with the outputs checked in between. */
kacs_status session_read(session *s);

typedef kacs_status write_fn(session *s, const void *result, FILE *stream);

/* Writes a result to one of the session's outputs. */
kacs_status session_write(session *s, output_kind kind, write_fn *write, const void *result);

typedef kacs_status compute_fn(session *s, void *result);

/* Reads the genomes, and computes a result whose finished pairs may go to a store. */
kacs_status session_compute(session *s, compute_fn *compute, void *result);

/* Reads the file of --matrix, which goes with no genomes and none of their options. */
kacs_status session_read_matrix(session *s, kacs_matrix **matrix);

typedef kacs_status forecast_fn(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_forecast *forecast, kacs_error *error);

/* Reads the genomes, and says on standard output what their result would take. */
kacs_status session_forecast(session *s, forecast_fn *estimate);

/* Runs a command with its words, and returns the exit status. */
int session_run(const command *c, int count, char **words);

#endif
