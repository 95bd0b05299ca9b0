#include "input/files/in_memory.h"

#include "core/bits.h"

#include <string.h>

enum {
    LETTERS_AT_ONCE = 1 << 16
};

static kacs_status take_record(kacs_parser *parser, const kacs_sequence *s, kacs_progress *progress,
                               kacs_error *error)
{
    kacs_status status = kacs_parser_begin_record(parser, s->name, error);
    for (size_t at = 0; at < s->length && status == KACS_OK; at += LETTERS_AT_ONCE) {
        const int64_t size = kacs_min((int64_t)(s->length - at), LETTERS_AT_ONCE);
        status = kacs_progress_step(progress, size)
                     ? kacs_parser_feed_letters(parser, (const uint8_t *)s->letters + at,
                                                (size_t)size, error)
                     : kacs_explain(error, KACS_ERROR_CANCELLED);
    }
    return status;
}

kacs_status kacs_sequences_scan(const kacs_sequence *sequences, size_t count, const char *label,
                                kacs_parser_sink sink, kacs_context *context, kacs_error *error)
{
    kacs_parser *parser = kacs_parser_create(label, sink);
    kacs_progress progress = {context, 0};
    kacs_status status = parser ? KACS_OK : kacs_fail_memory(error);
    for (size_t n = 0; n < count && status == KACS_OK; n++)
        status = take_record(parser, &sequences[n], &progress, error);
    kacs_parser_free(parser);
    return status;
}

kacs_status kacs_draft_scan(const kacs_draft *draft, const char *label, kacs_parser_sink sink,
                            kacs_context *context, kacs_error *error)
{
    kacs_parser *parser = kacs_parser_create(label, sink);
    kacs_progress progress = {context, 0};
    kacs_status status = parser ? KACS_OK : kacs_fail_memory(error);
    for (size_t at = 0, number = 1; at < draft->size && status == KACS_OK; number++) {
        char name[32];
        (void)snprintf(name, sizeof name, "contig%zu", number);
        const char *letters = draft->contigs + at;
        const char *end = memchr(letters, '\n', draft->size - at);
        const size_t length = end ? (size_t)(end - letters) : draft->size - at;
        status = take_record(parser, &(kacs_sequence){name, letters, length}, &progress, error);
        at += length + 1;
    }
    kacs_parser_free(parser);
    return status;
}
