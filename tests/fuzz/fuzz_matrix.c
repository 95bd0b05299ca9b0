/* Matrices in every format. Whatever is accepted must give a tree and a report. */
#include "fuzz/fuzz.h"

#include <math.h>

static void draw(const kacs_matrix *matrix, const kacs_options *options)
{
    kacs_tree *tree = NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    require(kacs_tree_compute(matrix, options, &tree, NULL) == KACS_OK);
    require(kacs_tree_write(tree, options, stream, NULL) == KACS_OK);
    require(!strstr(text, ":nan") && !strstr(text, ":inf") && !strstr(text, ":-"));
    require(strchr(text, ';') == text + size - 2);
    require(kacs_report_write(tree, NULL, NULL, NULL, stream, NULL) == KACS_OK);
    require(fclose(stream) == 0);
    free(text);
    kacs_tree_free(tree);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_options options;
    kacs_options_init(&options);
    options.threads = 1;
    options.max_memory = 1 << 24;
    options.bionj = size & 1;
    options.midpoint = size & 2;
    options.refine = size & 4 ? KACS_REFINE_ON : KACS_REFINE_OFF;
    kacs_error error;
    kacs_matrix *matrix = NULL;
    kacs_status status = kacs_matrix_read(file_of(data, size), &options, &matrix, &error);
    require_message(status, &error);
    if (status == KACS_OK) {
        require(!isinf(kacs_matrix_distance(matrix, 0, 1)));
        draw(matrix, &options);
    }
    kacs_matrix_free(matrix);
    return 0;
}
