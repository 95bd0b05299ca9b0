/* List files. The paths in them are only looked at, never opened for their content. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_error error;
    kacs_input *input = NULL;
    require(kacs_input_create(&input, NULL) == KACS_OK);
    kacs_status status = kacs_input_add_list(input, file_of(data, size), &error);
    require_message(status, &error);
    require(status != KACS_OK || kacs_input_count(input) > 0);
    for (size_t file = 0; file < kacs_input_count(input); file++)
        require(*kacs_input_path(input, file) != '\0');
    kacs_input_free(input);
    return 0;
}
