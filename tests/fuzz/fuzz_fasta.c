/* FASTA and FASTQ text: where the blocks end must change nothing. */
#include "fuzz/fuzz.h"
#include "input/files/fastx.h"

static void mix(uint64_t *digest, uint64_t value)
{
    *digest = (*digest ^ value) * UINT64_C(0x100000001b3);
}

static kacs_status take_record(void *digest, const kacs_header *header, kacs_error *error)
{
    (void)error;
    mix(digest, header->line << 8);
    for (const char *c = header->name; *c; c++)
        mix(digest, (uint8_t)*c);
    for (const char *c = header->description; *c; c++)
        mix(digest, (uint8_t)*c);
    return KACS_OK;
}

static kacs_status take_letters(void *digest, const uint8_t *symbols, size_t count,
                                kacs_error *error)
{
    (void)error;
    for (size_t s = 0; s < count; s++) {
        require(symbols[s] < KACS_SYMBOLS);
        mix(digest, symbols[s]);
    }
    return KACS_OK;
}

static uint64_t parse(const uint8_t *data, size_t size, size_t block)
{
    uint64_t digest = 1;
    kacs_error error;
    kacs_parser *parser =
        kacs_parser_create("input", (kacs_parser_sink){take_record, take_letters, &digest});
    kacs_status status = KACS_OK;
    for (size_t at = 0; at < size && status == KACS_OK; at += block)
        status = kacs_parser_feed(parser, data + at, size - at < block ? size - at : block, &error);
    if (status == KACS_OK)
        status = kacs_parser_finish(parser, &error);
    kacs_parser_free(parser);
    require_message(status, &error);
    if (status != KACS_OK) {
        digest = 0;
        take_record(&digest, &(kacs_header){.name = error.message, .description = ""}, NULL);
    }
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    require(parse(data, size, size) == parse(data, size, 1 + size % 7));
    return 0;
}
