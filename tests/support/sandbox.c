#include "support/sandbox.h"

#include "support/oracle.h"
#include "support/random.h"
#include "support/suite.h"

#include <ftw.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[4096];
static outcome last;

uint32_t feigned_file_system;

void sandbox_enter(void)
{
    const char *parent = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/kacs-test-XXXXXX", parent ? parent : "/tmp");
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where)
{
    (void)status, (void)kind, (void)where;
    return remove(path);
}

void sandbox_leave(void)
{
    ck_assert(chdir("/") == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "w");
    EXPECT(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "writing %s", path);
}

void write_file(const char *path, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = NULL;
    int size = vasprintf(&text, format, values);
    va_end(values);
    EXPECT(size >= 0, "formatting %s", path);
    write_bytes(path, text, (size_t)size);
    free(text);
}

char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "r");
    EXPECT(file && fseek(file, 0, SEEK_END) == 0, "opening %s", path);
    size_t length = (size_t)ftell(file);
    EXPECT(fseek(file, 0, SEEK_SET) == 0, "rewinding %s", path);
    char *text = must_allocate(length + 1, 1);
    EXPECT(fread(text, 1, length, file) == length && fclose(file) == 0, "reading %s", path);
    if (size)
        *size = length;
    return text;
}

void write_records(const char *path, const char *letters)
{
    FILE *file = fopen(path, "w");
    EXPECT(file, "opening %s", path);
    for (int record = 0; *letters; record++) {
        size_t length = strcspn(letters, (char[]){BREAK, '\0'});
        (void)fprintf(file, ">r%d\n%.*s\n", record, (int)length, letters);
        letters += length + (letters[length] == BREAK);
    }
    EXPECT(fclose(file) == 0, "writing %s", path);
}

void write_three(void)
{
    write_file("a.fa", ">a\nACGTACGGT\n");
    write_file("b.fa", ">b\nTTACGACGGA\n");
    write_file("c.fa", ">c\nTTACGTCGGAAC\n");
}

void write_lineage(int count, size_t length)
{
    rng r = {6};
    char *genome = random_letters(&r, DNA, length);
    EXPECT(mkdir("g", 0777) == 0, "making a folder");
    for (int n = 0; n < count; n++) {
        char path[32];
        (void)snprintf(path, sizeof path, "g/%d.fa", n);
        write_records(path, genome);
        char *next = evolved(&r, genome, 0.03, true);
        free(genome);
        genome = next;
    }
    free(genome);
}

void write_read_pairs(const char *stem, const char *genome, double depth, double errors)
{
    rng r = {0};
    for (const char *c = stem; *c; c++)
        r.state = 31 * r.state + (uint8_t)*c;
    FILE *mates[2];
    for (int mate = 0; mate < 2; mate++) {
        char path[256];
        (void)snprintf(path, sizeof path, "%s_R%d.fq", stem, mate + 1);
        mates[mate] = fopen(path, "w");
        EXPECT(mates[mate], "creating %s", path);
    }
    put_read_pairs(&r, genome, depth, errors, mates);
    EXPECT(fclose(mates[0]) == 0 && fclose(mates[1]) == 0, "writing the reads of %s", stem);
}

const outcome *shell(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *command = NULL;
    int size = vasprintf(&command, format, values);
    va_end(values);
    EXPECT(size >= 0, "formatting a command");
    char *script = joined(must_copy("set -eo pipefail; exec </dev/null >.out 2>.err; "), command);
    EXPECT(!strstr(script, "; ! ") && !strstr(script, ";! "),
           "set -e ignores a command after '!'; write 'if COMMAND; then exit 1; fi': %.600s",
           script);
    char *words[] = {(char[]){"bash"}, (char[]){"-c"}, script, NULL};
    pid_t child = 0;
    int status = 0;
    EXPECT(posix_spawnp(&child, "bash", NULL, NULL, words, environ) == 0 &&
               waitpid(child, &status, 0) == child,
           "running %s", script);
    free(script);
    free(last.out);
    free(last.err);
    last = (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     read_file(".out", NULL), read_file(".err", NULL)};
    return &last;
}

const char *shell_ok(const char *command)
{
    const outcome *o = shell("%s", command);
    EXPECT(o->status == 0, "%.600s: status %d: %.1000s", command, o->status, o->err);
    return o->out;
}

void shell_fails(const char *command, int status, const char *words)
{
    const outcome *o = shell("%s", command);
    const char *line = strstr(o->err, "kacs: error: ");
    EXPECT(o->status == status && !*o->out && line && strstr(line, words) &&
               strcspn(line, "\n") + 1 == strlen(line),
           "%s: expected status %d and '%s'; got %d and: %.1000s", command, status, words,
           o->status, o->err);
}

const char *shell_warns(const char *command, int count, const char *words)
{
    const char *out = shell_ok(command);
    int found = 0;
    for (const char *rest = last.err; (rest = strstr(rest, "kacs: warning: ")) != NULL; rest++)
        found++;
    EXPECT(found == count && (!words || strstr(last.err, words)),
           "%s: expected %d warnings and '%s'; got: %.1500s", command, count, words ? words : "",
           last.err);
    return out;
}

void check_warning_case(const warning_case *c)
{
    const char *out = shell_warns(c->command, c->warnings, c->words);
    if (c->out)
        ck_assert_str_eq(out, c->out);
}

/* Frees the input. */
static kacs_genomes *read_input(kacs_input *input, const kacs_options *options)
{
    kacs_error error;
    kacs_genomes *genomes = NULL;
    EXPECT(kacs_genomes_read(input, options, &genomes, &error) == KACS_OK, "%s", error.message);
    kacs_input_free(input);
    return genomes;
}

kacs_genomes *read_genomes(const kacs_options *options, const char *const *paths)
{
    kacs_error error = {0};
    kacs_input *input = NULL;
    kacs_status status = kacs_input_create(&input, &error);
    for (; *paths && status == KACS_OK; paths++)
        status = kacs_input_add_path(input, *paths, NULL, &error);
    EXPECT(status == KACS_OK, "%s", error.message);
    return read_input(input, options);
}

kacs_genomes *genomes_of(const char *const *letters, size_t count, const kacs_options *options)
{
    kacs_error error = {0};
    kacs_input *input = NULL;
    kacs_status status = kacs_input_create(&input, &error);
    for (size_t g = 0; g < count && status == KACS_OK; g++) {
        char name[32];
        (void)snprintf(name, sizeof name, "g%zu", g);
        const kacs_sequence record = {name, letters[g], strlen(letters[g])};
        status = kacs_input_add_sequences(input, name, &record, 1, &error);
    }
    EXPECT(status == KACS_OK, "%s", error.message);
    return read_input(input, options);
}

kacs_genomes *read_mitochondria(void)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/mitochondria", getenv("EXAMPLES"));
    return read_genomes(NULL, (const char *[]){path, NULL});
}

kacs_options on_threads(int threads)
{
    kacs_options options;
    kacs_options_init(&options);
    options.threads = threads;
    return options;
}

kacs_matrix *matrix_of(const kacs_genomes *genomes, const kacs_options *options)
{
    kacs_error error;
    kacs_matrix *matrix = NULL;
    EXPECT(kacs_matrix_compute(genomes, options, &matrix, &error) == KACS_OK, "%s", error.message);
    return matrix;
}

void expect_matrix_of_sums(const char *path, const char *second_name)
{
    kacs_matrix *matrix = NULL;
    kacs_error error;
    EXPECT(kacs_matrix_read(path, NULL, &matrix, &error) == KACS_OK, "%s", error.message);
    ck_assert_uint_eq(kacs_matrix_count(matrix), 3);
    ck_assert_int_eq(kacs_matrix_replicates(matrix), 0);
    ck_assert_str_eq(kacs_matrix_name(matrix, 1), second_name);
    for (size_t x = 0; x < 3; x++)
        for (size_t y = 0; y < 3; y++)
            ck_assert_double_eq(kacs_matrix_distance(matrix, x, y), x == y ? 0 : (double)(x + y));
    kacs_matrix_free(matrix);
}
