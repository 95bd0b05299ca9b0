/* Indexes the first sequence of the command line once, and prints lambda of each later one in it.
 *
 *     cc queries.c $(pkg-config --cflags --libs kacs) -o queries
 *     ./queries TTACGACGGA ACGTACGGT */
#include <kacs.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static kacs_error error = {KACS_ERROR_MEMORY, "out of memory"};

static kacs_status print_lambda(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                                const kacs_options *options)
{
    const uint64_t count = kacs_genomes_length(genomes, x);
    uint64_t *lengths = calloc(count, sizeof *lengths);
    kacs_table *table = NULL;
    kacs_status status =
        lengths ? kacs_index_lambda(index, genomes, x, options, &table, &error) : KACS_ERROR_MEMORY;
    if (status == KACS_OK)
        status = kacs_table_copy_lengths(table, 0, count, lengths, &error);
    for (uint64_t i = 0; i < count && status == KACS_OK; i++)
        printf("%" PRIu64 "%c", lengths[i], i + 1 < count ? ' ' : '\n');
    kacs_table_free(table);
    free(lengths);
    return status;
}

int main(int argc, char **argv)
{
    kacs_options options;
    kacs_options_init(&options);
    options.errors = 1;

    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    kacs_index *index = NULL;
    kacs_status status = kacs_input_create(&input, &error);
    for (int a = 1; a < argc && status == KACS_OK; a++) {
        const kacs_sequence record = {NULL, argv[a], strlen(argv[a])};
        status = kacs_input_add_sequences(input, "argument", &record, 1, &error);
    }
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &genomes, &error);
    if (status == KACS_OK)
        status = kacs_index_build(genomes, 0, &options, &index, &error);
    for (size_t x = 1; status == KACS_OK && x < kacs_genomes_count(genomes); x++)
        status = print_lambda(index, genomes, x, &options);

    if (status != KACS_OK)
        (void)fprintf(stderr, "%s\n", error.message);
    kacs_index_free(index);
    kacs_genomes_free(genomes);
    kacs_input_free(input);
    return status == KACS_OK ? 0 : 1;
}
