/* What libFuzzer calls. A target aborts if the parser breaks a promise. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "kacs.h"
#include "seq/genomes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool promise)
{
    if (!promise)
        abort();
}

/* A failure has a message of one line. */
static inline void require_message(kacs_status status, const kacs_error *error)
{
    require(status == KACS_OK ||
            (error->status == status && *error->message && !strchr(error->message, '\n')));
}

/* The path of a file in memory that holds the data, until the next call. */
static inline const char *file_of(const uint8_t *data, size_t size)
{
    static int fd = -1;
    static char path[32];
    if (fd < 0)
        fd = memfd_create("input", 0);
    require(ftruncate(fd, 0) == 0 && pwrite(fd, data, size, 0) == (ssize_t)size);
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    return path;
}

/* Reads the data as a file of genomes, on one thread. Whatever is accepted must have letters, and
 * names that can be written. */
static inline void read_as_genomes(const uint8_t *data, size_t size, kacs_options options)
{
    options.threads = 1;
    kacs_error error;
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    require(kacs_input_create(&input, NULL) == KACS_OK &&
            kacs_input_add_path(input, file_of(data, size), NULL, NULL) == KACS_OK);
    require_message(kacs_genomes_read(input, &options, &genomes, &error), &error);
    if (genomes) {
        kacs_names names;
        require(kacs_genomes_length(genomes, 0) > 0 &&
                kacs_names_format(&names, kacs_genomes_names(genomes), (kacs_format)(size / 2 % 6),
                                  NULL));
        kacs_names_free(&names);
    }
    kacs_genomes_free(genomes);
    kacs_input_free(input);
}

/* Adds the data as a file that names other files, which are only looked at. */
static inline void read_as_paths(const uint8_t *data, size_t size,
                                 kacs_status (*add)(kacs_input *, const char *, kacs_error *))
{
    kacs_error error;
    kacs_input *input = NULL;
    require(kacs_input_create(&input, NULL) == KACS_OK);
    const kacs_status status = add(input, file_of(data, size), &error);
    require_message(status, &error);
    require(status != KACS_OK || kacs_input_count(input) > 0);
    for (size_t file = 0; file < kacs_input_count(input); file++)
        require(*kacs_input_path(input, file) != '\0');
    kacs_input_free(input);
}

#endif
