/* One run of a command, and the steps that the commands share. */
#ifndef KACS_COMMAND_SESSION_H
#define KACS_COMMAND_SESSION_H

#include "command/option_table.h"
#include "core/context.h"
#include "core/memory.h"
#include "core/transcript.h"
#include "output/destination.h"

typedef struct kacs_session {
    const kacs_command *command;
    kacs_request args;
    kacs_form form;
    kacs_answer *answer;   /* NULL for a command line */
    FILE *standard_output; /* NULL unless the form is text */

    kacs_host host;
    kacs_context context; /* for the messages of the command itself */
    kacs_stage stage;
    double share;       /* of it that is done */
    double next_report; /* in seconds */
    char *command_line; /* a report quotes these two */
    kacs_transcript warnings;

    kacs_input *input;
    size_t query_files; /* they come first */
    kacs_genomes *genomes;
    kacs_genomes *reference;
    kacs_metadata *metadata;
    kacs_previous *previous;
    kacs_destination outputs[OUTPUTS];
    kacs_content contents[OUTPUTS];
    kacs_error error;
} kacs_session;

extern const kacs_command kacs_dist_command;
extern const kacs_command kacs_tree_command;
extern const kacs_command kacs_store_command;
extern const kacs_command kacs_snps_command;
extern const kacs_command kacs_cluster_command;
extern const kacs_command kacs_qc_command;
extern const kacs_command kacs_add_command;
extern const kacs_command kacs_remove_command;
extern const kacs_command kacs_search_command;
extern const kacs_command kacs_lambda_command;
extern const kacs_command kacs_plcp_command;
extern const kacs_command kacs_mappability_command;
extern const kacs_command kacs_lcs_command;
extern const kacs_command kacs_overlaps_command;

/* ---- host.c ---- */

/* Points the callbacks of the session's options to its host. */
void kacs_session_connect(kacs_session *s);

void kacs_session_begin(kacs_session *s, kacs_stage stage);

/* Asks the host at once whether to go on, before a step that cannot be undone. */
kacs_status kacs_session_poll(kacs_session *s);

typedef kacs_status kacs_compute_fn(kacs_session *s, void *result);

/* Does work on a store, which may be NULL, with the host's knowledge. */
kacs_status kacs_session_use_store(kacs_session *s, const char *store, kacs_compute_fn *work,
                                   void *result);

/* ---- keywords.c ---- */

/* The option that a keyword and its value give; NULL if it is unknown, or a flag that is False. */
const kacs_option_spec *kacs_option_given(const kacs_command *c, const kacs_argument *a);

/* Rewrites the flags of a message as keywords: "--distance subs" becomes distance="subs". */
void kacs_spell_as_keywords(const kacs_command *c, kacs_error *line);

/* ---- slips.c ---- */

kacs_status kacs_argument_check(const kacs_command *c, const kacs_argument *a, kacs_error *error);

/* ---- quoting.c ---- */

/* What follows the name of a command: words, or if they are NULL, arguments. */
typedef struct kacs_call {
    const char *const *words;
    const kacs_argument *arguments;
    size_t count;
} kacs_call;

/* The whole command line, which the caller frees; NULL if memory ran out. */
char *kacs_command_quote(const kacs_command *c, const kacs_call *call);

/* ---- answer.c: each is the `keep` of a command ---- */

kacs_status kacs_keep_distances(kacs_session *s, const void *result);
kacs_status kacs_keep_tree(kacs_session *s, const void *result);
kacs_status kacs_keep_clusters(kacs_session *s, const void *result);
kacs_status kacs_keep_qc(kacs_session *s, const void *result);
kacs_status kacs_keep_hits(kacs_session *s, const void *result);
kacs_status kacs_keep_lengths(kacs_session *s, const void *result);

/* ---- results.c ---- */

/* Whether `dist` has only some pairs to show. */
bool kacs_lists_some_pairs(const kacs_request *args);

/* Runs `dist` or `tree`: from the genomes or a matrix to every output that was asked for. */
kacs_status kacs_run_results(kacs_session *s);

/* ---- session.c and inputs.c ---- */

/* Finds out whether the outputs can be written, and would replace no input and no other data. */
kacs_status kacs_session_prepare(kacs_session *s);

/* What the suffix of an output's name promises. */
kacs_content kacs_session_promise(const kacs_session *s, kacs_output_kind kind);

/* Fails if more than one of the options and the gathered files is standard input. */
kacs_status kacs_session_check_standard_input(kacs_session *s);

/* Gathers the input. */
kacs_status kacs_session_gather(kacs_session *s);

/* Reads the reference and the genomes of that input. */
kacs_status kacs_session_read_genomes(kacs_session *s);

/* Gathers the input, checks the outputs against it, and only then reads it. */
kacs_status kacs_session_load(kacs_session *s);

/* Reads the table of --metadata, if there is one, for the taxa of a matrix or else the genomes. */
kacs_status kacs_session_read_metadata(kacs_session *s, const kacs_matrix *matrix);

/* Reads the table of --previous, if there is one. */
kacs_status kacs_session_read_previous(kacs_session *s);

/* All three, with the outputs checked in between. */
kacs_status kacs_session_read(kacs_session *s);

typedef kacs_status kacs_write_fn(kacs_session *s, const void *result, FILE *stream);

/* Writes a result to one of the session's outputs, if that was asked for. The command's own also
 * goes into the answer. */
kacs_status kacs_session_write(kacs_session *s, kacs_output_kind kind, kacs_write_fn *write,
                               const void *result);

/* Reads the genomes, and computes a result whose finished pairs may go to a store. */
kacs_status kacs_session_compute(kacs_session *s, kacs_compute_fn *compute, void *result);

/* Reads the file of --matrix, which goes with no genomes and none of their options. */
kacs_status kacs_session_read_matrix(kacs_session *s, kacs_matrix **matrix);

typedef kacs_status kacs_forecast_fn(const kacs_genomes *genomes, const kacs_options *options,
                                     kacs_forecast *forecast, kacs_error *error);

/* Reads the genomes, and says on standard output what their result would take. */
kacs_status kacs_session_forecast(kacs_session *s, kacs_forecast_fn *estimate);

#endif
