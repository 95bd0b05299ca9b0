/* FASTQ, SAM and BAM as a read set, up to its draft. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_options options;
    kacs_options_init(&options);
    options.reads = true;
    options.min_count = (int)(size % 3);
    options.max_memory = 1 << 28;
    read_as_genomes(data, size, options);
    return 0;
}
