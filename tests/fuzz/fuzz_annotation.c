/* GenBank, EMBL and GFF3, which their seeds lead to. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_options options;
    kacs_options_init(&options);
    options.records = options.skip_bad = size % 2;
    read_as_genomes(data, size, options);
    return 0;
}
