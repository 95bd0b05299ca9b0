/* A program of the first release: kacs.h beside this file is that release's header, unchanged. It
 * calls every function of that header in today's shared library, and prints what it gets. */
#include "kacs.h"

#include <inttypes.h>
#include <stdlib.h>

static kacs_error error;

static void require(kacs_status status)
{
    if (status == KACS_OK)
        return;
    printf("failed: %s\n", error.message);
    exit(EXIT_FAILURE);
}

static void count_message(void *context, kacs_level level, const char *text)
{
    *(int *)context += level == KACS_LEVEL_NOTE && *text;
}

static bool go_on(void *context, double share)
{
    return context && share >= 0 && share <= 1;
}

static kacs_genomes *read_genomes(char **paths, const kacs_options *options)
{
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    require(kacs_input_create(&input, &error));
    for (; *paths; paths++)
        require(kacs_input_add_path(input, *paths, NULL, &error));
    printf("a missing list: %d\n", kacs_input_add_list(input, "missing", &error));
    printf("%zu files from %s\n", kacs_input_count(input), kacs_input_path(input, 0));
    require(kacs_genomes_read(input, options, &genomes, &error));
    kacs_input_free(input);
    printf("%zu genomes of alphabet %d; %s of file %zu: %" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
           kacs_genomes_count(genomes), kacs_genomes_alphabet(genomes),
           kacs_genomes_name(genomes, 1), kacs_genomes_file(genomes, 1),
           kacs_genomes_length(genomes, 1), kacs_genomes_records(genomes, 1),
           kacs_genomes_ambiguous(genomes, 1));
    return genomes;
}

static void use_tree(const char *path, kacs_options options, FILE *discard)
{
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    options.outgroup = "fugu"; /* the last field */
    require(kacs_matrix_read(path, &options, &matrix, &error));
    require(kacs_tree_compute(matrix, &options, &tree, &error));
    require(kacs_tree_write(tree, &options, stdout, &error));
    require(kacs_tree_write_report(tree, NULL, NULL, discard, &error));
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
}

static void use_matrix(const kacs_genomes *genomes, kacs_options options, FILE *discard)
{
    kacs_forecast forecast;
    kacs_matrix *matrix = NULL;
    options.bootstrap = 2;
    options.store = "s";
    require(kacs_matrix_forecast(genomes, &options, &forecast, &error));
    require(kacs_matrix_compute(genomes, &options, &matrix, &error));
    printf("%" PRIu64 " pairs of %zu, %d replicates; %s: %.10f %.10f %.10f\n", forecast.pairs,
           kacs_matrix_count(matrix), kacs_matrix_replicates(matrix), kacs_matrix_name(matrix, 0),
           kacs_matrix_distance(matrix, 0, 1), kacs_matrix_replicate(matrix, 1, 0, 1),
           kacs_matrix_acs(matrix, 0, 1));
    FILE *file = fopen("matrix.phy", "w");
    require(file ? kacs_matrix_write(matrix, KACS_FORMAT_PHYLIP, &options, file, &error)
                 : KACS_ERROR_IO);
    (void)fclose(file);
    kacs_matrix_free(matrix);
    require(kacs_genomes_write_names(genomes, KACS_FORMAT_NEXUS, stdout, &error));
    require(kacs_store_compact("s", &options, &error));
    require(kacs_store_describe("s", &options, stdout, &error));
    use_tree("matrix.phy", options, discard);
}

static void use_tables(const kacs_genomes *genomes, const kacs_options *options, FILE *discard)
{
    kacs_table *table = NULL;
    kacs_row row;
    require(kacs_lambda_compute(genomes, 0, 1, options, &table, &error));
    kacs_table_row(table, 700, &row);
    printf("%" PRIu64 " rows; %s %" PRIu64 " %" PRIu64 " %s %" PRIu64 " %" PRIu64 " %d\n",
           kacs_table_count(table), row.record, row.position, row.length, row.match_record,
           row.match_start, row.match_end, row.reverse);
    require(kacs_table_write_bedgraph(table, discard, &error));
    kacs_table_free(table);

    require(kacs_lcs_compute(genomes, 0, 1, options, &table, &error));
    require(kacs_table_write(table, stdout, &error));
    require(kacs_table_write_alignment(table, 0, stdout, &error));
    kacs_table_free(table);

    kacs_mappability *mappability = NULL;
    require(kacs_plcp_compute(genomes, 0, options, &table, &error));
    require(kacs_mappability_compute(table, &mappability, &error));
    printf("unique at %" PRIu64 "\n", kacs_mappability_length(mappability, 2000));
    require(kacs_table_write_unique(table, 40, stdout, &error));
    kacs_mappability_free(mappability);
    kacs_table_free(table);
}

static void use_overlaps(const kacs_options *options, FILE *discard)
{
    kacs_genomes *reads = NULL;
    kacs_input *input = NULL;
    kacs_overlaps *overlaps = NULL;
    kacs_overlap overlap;
    require(kacs_input_create(&input, &error));
    require(kacs_input_add_path(input, "reads.fa", "reads", &error));
    require(kacs_genomes_read(input, NULL, &reads, &error));
    require(kacs_overlaps_compute(reads, 0, options, &overlaps, &error));
    kacs_overlaps_get(overlaps, 0, &overlap);
    printf("%" PRIu64 " overlaps; %s onto %s with %d errors\n", kacs_overlaps_count(overlaps),
           overlap.query, overlap.target, overlap.errors);
    require(kacs_overlaps_write(overlaps, discard, &error));
    kacs_overlaps_free(overlaps);
    kacs_genomes_free(reads);
    kacs_input_free(input);
}

int main(int argc, char **argv)
{
    const char *kernel = NULL;
    FILE *discard = fopen("/dev/null", "w");
    if (argc < 2 || !discard || !*kacs_version())
        return EXIT_FAILURE;
    require(kacs_kernel_name(&kernel, &error));

    /* What lies behind the options must be neither overwritten nor taken for later fields. */
    int notes = 0;
    struct {
        kacs_options options;
        uint64_t behind[4];
    } frame = {.behind = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
    kacs_options_init(&frame.options);
    frame.options.errors = 3;
    frame.options.threads = 2;
    frame.options.on_message = count_message;
    frame.options.on_progress = go_on;
    frame.options.context = &notes;

    kacs_genomes *genomes = read_genomes(argv + 1, &frame.options);
    use_matrix(genomes, frame.options, discard);
    use_tables(genomes, &frame.options, discard);
    use_overlaps(&frame.options, discard);
    kacs_genomes_free(genomes);
    printf("%d notes; %" PRIx64 " behind the options\n", notes, frame.behind[0]);
    return fclose(discard) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
