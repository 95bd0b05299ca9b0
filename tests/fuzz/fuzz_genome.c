/* A whole file: compression, encoding, other formats, the alphabet and the names. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_options options;
    kacs_options_init(&options);
    options.threads = 1;
    options.records = size % 2;
    kacs_error error;
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    require(kacs_input_create(&input, NULL) == KACS_OK &&
            kacs_input_add_path(input, file_of(data, size), NULL, NULL) == KACS_OK);
    require_message(kacs_genomes_read(input, &options, &genomes, &error), &error);
    if (genomes) {
        FILE *sink = fopen("/dev/null", "w");
        require(kacs_genomes_length(genomes, 0) > 0 &&
                kacs_genomes_write_names(genomes, (kacs_format)(size / 2 % 5), sink, NULL) ==
                    KACS_OK);
        (void)fclose(sink);
    }
    kacs_genomes_free(genomes);
    kacs_input_free(input);
    return 0;
}
