/* The command line, as words that end with a zero byte. The first byte picks the command. */
#include "command/request.h"
#include "fuzz/fuzz.h"

enum {
    MOST_BYTES = 512
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || size >= MOST_BYTES)
        return 0;
    char text[MOST_BYTES] = {0};
    const char *words[MOST_BYTES];
    kacs_operand operands[MOST_BYTES];
    memcpy(text, data, size);
    size_t count = 0;
    for (size_t at = 1; at < size; at += strlen(text + at) + 1)
        words[count++] = text + at;
    const kacs_command any = {.name = "any", .bit = 1U << data[0] % 8};
    kacs_request args = {.operands = operands};
    kacs_error error;
    require_message(kacs_request_parse(&any, words, count, &args, &error), &error);
    require(args.options.errors >= 0 && args.options.errors <= KACS_MAX_ERRORS);
    return 0;
}
