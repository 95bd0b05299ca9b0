/* Sample sheets. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_as_paths(data, size, kacs_input_add_samples);
    return 0;
}
