/* The zip of an NCBI download. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_options options;
    kacs_options_init(&options);
    options.skip_bad = size % 2;
    read_as_genomes(data, size, options);
    return 0;
}
