/* Prints the distance between two genomes, with up to three mismatches in a match.
 *
 *     cc distance.c $(pkg-config --cflags --libs kacs) -o distance
 *     ./distance human.fa mouse.fa */
#include <kacs.h>

int main(int argc, char **argv)
{
    kacs_options options;
    kacs_options_init(&options);
    options.errors = 3;

    kacs_error error;
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    kacs_matrix *matrix = NULL;
    kacs_status status = kacs_input_create(&input, &error);
    for (int a = 1; a < argc && status == KACS_OK; a++)
        status = kacs_input_add_path(input, argv[a], NULL, &error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &genomes, &error);
    if (status == KACS_OK)
        status = kacs_matrix_compute(genomes, &options, &matrix, &error);

    if (status == KACS_OK)
        printf("%.10f\n", kacs_matrix_distance(matrix, 0, 1));
    else
        (void)fprintf(stderr, "%s\n", error.message);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    kacs_input_free(input);
    return status == KACS_OK ? 0 : 1;
}
