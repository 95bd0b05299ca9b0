/* Tables of metadata. Whatever is accepted must give a figure in which no text became markup. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"a", "b_1", "=c"};
    static const char square[] = "3\na\nb_1 1\n=c 2 3\n";
    static kacs_matrix *matrix;
    static kacs_tree *tree;
    kacs_options options;
    kacs_options_init(&options);
    options.threads = 1;
    if (!tree)
        require(kacs_matrix_read(file_of((const uint8_t *)square, strlen(square)), &options,
                                 &matrix, NULL) == KACS_OK &&
                kacs_tree_compute(matrix, &options, &tree, NULL) == KACS_OK);

    kacs_error error;
    kacs_metadata *metadata = NULL;
    require_message(kacs_metadata_read(file_of(data, size), names, 3, &options, &metadata, &error),
                    &error);
    if (!metadata)
        return 0;
    options.metadata = metadata;
    options.overview = size & 1;
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    require(kacs_figure_write(tree, &options, stream, NULL) == KACS_OK &&
            kacs_report_write(tree, &options, NULL, NULL, stream, NULL) == KACS_OK &&
            fclose(stream) == 0 && !strstr(text, "<img"));
    free(text);
    kacs_metadata_free(metadata);
    return 0;
}
