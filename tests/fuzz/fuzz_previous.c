/* Earlier tables of clusters. Whatever is accepted must leave two far taxa in two clusters. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char square[] = "3\na\nb_1 1\n=c 9 9\n";
    static kacs_matrix *matrix;
    kacs_options options;
    kacs_options_init(&options);
    options.threads = 1;
    options.threshold = 1;
    if (!matrix)
        require(kacs_matrix_read(file_of((const uint8_t *)square, strlen(square)), &options,
                                 &matrix, NULL) == KACS_OK);

    kacs_error error;
    kacs_previous *previous = NULL;
    require_message(kacs_previous_read(file_of(data, size), &previous, &error), &error);
    options.previous = previous;
    kacs_clusters *clusters = NULL;
    require(kacs_clusters_compute(matrix, &options, &clusters, NULL) == KACS_OK &&
            kacs_clusters_size(clusters, kacs_clusters_number(clusters, 0)) == 2 &&
            kacs_clusters_size(clusters, kacs_clusters_number(clusters, 2)) == 1);
    kacs_clusters_free(clusters);
    kacs_previous_free(previous);
    return 0;
}
