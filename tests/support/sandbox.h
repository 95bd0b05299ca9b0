/* Every test runs in an empty folder of its own, with `kacs` on the PATH and the example genomes
 * under $EXAMPLES. */
#ifndef TESTS_SUPPORT_SANDBOX_H
#define TESTS_SUPPORT_SANDBOX_H

#include "kacs.h"

void sandbox_enter(void);
void sandbox_leave(void);

/* The type that statfs reports to the library in this process; 0 for the true one. */
extern uint32_t feigned_file_system;

void write_file(const char *path, const char *format, ...) __attribute__((format(printf, 2, 3)));
void write_bytes(const char *path, const void *bytes, size_t size);

/* The caller frees it. `size` may be NULL. */
char *read_file(const char *path, size_t *size);

/* Writes a string as FASTA, with a record for each run between breaks, named r0, r1 and so on. */
void write_records(const char *path, const char *letters);

/* a.fa and b.fa, the two short genomes of the worked examples, and a third, c.fa. */
void write_three(void);

/* g/0.fa, g/1.fa and so on: a lineage in which each is 3% from the last. */
void write_lineage(int count, size_t length);

/* STEM_R1.fq and STEM_R2.fq: seeded pairs of reads, with that share of wrong letters. */
void write_read_pairs(const char *stem, const char *genome, double depth, double errors);

/* What a shell command did. It stays valid until the next one. */
typedef struct outcome {
    int status;
    char *out;
    char *err;
} outcome;

const outcome *shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

/* Goes before a command. The sanitizers reserve terabytes, so they run without the limit. */
#ifdef SANITIZED
#define UNDER_MEMORY_LIMIT ""
#else
#define UNDER_MEMORY_LIMIT "ulimit -v 300000; "
#endif

/* The command must succeed. Returns its standard output. */
const char *shell_ok(const char *command);

/* The command must exit with `status`, write nothing out, and say `words` in one line. */
void shell_fails(const char *command, int status, const char *words);

/* The command must succeed with `count` warnings, and say `words` unless that is NULL. Returns its
 * standard output. */
const char *shell_warns(const char *command, int count, const char *words);

/* The arguments of shell_warns, and what the command must write. */
typedef struct warning_case {
    const char *command;
    const char *out; /* NULL if it does not matter */
    int warnings;
    const char *words;
} warning_case;

void check_warning_case(const warning_case *c);

/* Reads files through the library, which must succeed. `paths` ends with NULL. */
kacs_genomes *read_genomes(const kacs_options *options, const char *const *paths);

/* The same from memory: genomes g0, g1 and so on, of one record each. */
kacs_genomes *genomes_of(const char *const *letters, size_t count, const kacs_options *options);

/* The four example mitochondria. */
kacs_genomes *read_mitochondria(void);

/* Options on so many threads, and otherwise the defaults. */
kacs_options on_threads(int threads);

/* Computes a matrix, which must succeed. */
kacs_matrix *matrix_of(const kacs_genomes *genomes, const kacs_options *options);

/* The file must hold a matrix of three taxa, in which x and y are x + y apart. */
void expect_matrix_of_sums(const char *path, const char *second_name);

#endif
