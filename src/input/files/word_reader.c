#include "input/files/word_reader.h"

#include "core/bits.h"
#include "core/memory.h"

#include <string.h>

enum {
    LEAST_KEPT = 1 << 20, /* bytes; a small file is read once */
    MOST_KEPT = 64 << 20, /* of a pipe, which cannot be read again */
    KEPT_PARTS = 16       /* and at most one in so many of the memory */
};

static size_t count_lines(const char *text, const char *end)
{
    size_t lines = 0;
    for (const char *c = text; c < end; c++)
        lines += (*c == '\n') | ((*c == '\r') & (c[1] != '\n'));
    return lines;
}

size_t kacs_words_line(const kacs_word_reader *reader)
{
    return 1 + reader->dropped_lines + (reader->text ? count_lines(reader->text, reader->at) : 0);
}

static void drop_used_text(kacs_word_reader *r)
{
    const size_t used = (size_t)(r->at - r->text);
    if (used <= r->kept)
        return;
    r->dropped = true;
    r->dropped_lines += count_lines(r->text, r->at);
    r->size -= used;
    r->whole -= used;
    r->at = memmove(r->text, r->at, r->size + 1);
}

static bool make_room(kacs_word_reader *r, size_t size)
{
    const size_t used = r->text ? (size_t)(r->at - r->text) : 0;
    const size_t before = r->room;
    if (!kacs_context_require(r->context, KACS_RESERVE(r->text, r->room, size + 1)))
        return false;
    r->at = r->text + used;
    return kacs_budget_charge(r->context, (int64_t)(r->room - before),
                              "%s: its text needs at least", kacs_stream_label(r->path));
}

static void read_block(kacs_word_reader *r)
{
    kacs_context *context = r->context;
    const uint8_t *block = NULL;
    size_t size = 0;
    kacs_error error;
    kacs_status status = kacs_stream_next(r->stream, &block, &size, &error);
    if (status == KACS_OK && size > 0 && memchr(block, '\0', size))
        status = kacs_fail(&error, KACS_ERROR_INPUT, "%s: binary data, not %s",
                           kacs_stream_label(r->path), r->kind);
    drop_used_text(r);
    r->ended = !kacs_context_check(context, status, &error) || size == 0 ||
               !kacs_context_poll(context) || !make_room(r, r->size + size);
    if (!kacs_context_running(context))
        r->text[r->size = r->whole] = '\0';
    if (r->ended)
        return;
    *(char *)mempcpy(r->text + r->size, block, size) = '\0';
    size_t whole = size;
    while (whole > 0 && block[whole - 1] != '\n' && block[whole - 1] != '\r')
        whole--;
    r->whole = whole > 0 ? r->size + whole : r->whole;
    r->size += size;
}

const char *kacs_words_peek(kacs_word_reader *reader)
{
    for (size_t blanks = 0;; read_block(reader)) {
        blanks += strspn(reader->at + blanks, KACS_SPACE);
        if (reader->at + blanks < reader->text + reader->whole || reader->ended)
            return reader->at + blanks;
    }
}

static void close_stream(kacs_word_reader *r)
{
    kacs_error error;
    kacs_context_check(r->context, kacs_stream_close(r->stream, KACS_OK, &error), &error);
    r->stream = NULL;
}

bool kacs_words_rewind(kacs_word_reader *reader)
{
    kacs_word_reader *r = reader;
    kacs_context *context = r->context;
    const bool again = kacs_stream_can_repeat(r->path);
    if (!kacs_context_running(context) || (r->dropped && !again))
        return false;
    r->at = r->text;
    if (r->stream && !r->dropped)
        return true;
    close_stream(r);
    *r =
        (kacs_word_reader){r->path, r->kind, r->context, r->text, .text = r->text, .room = r->room};
    r->kept = again ? LEAST_KEPT
                    : (size_t)kacs_clamp(kacs_budget_spare(r->context) / KEPT_PARTS, LEAST_KEPT,
                                         MOST_KEPT);
    kacs_error error;
    if (!make_room(r, 0) ||
        !kacs_context_check(context, kacs_stream_open(r->path, &r->stream, &error), &error))
        return false;
    *r->text = '\0';
    while (!r->ended && r->size < LEAST_KEPT)
        read_block(r);
    return kacs_context_running(context);
}

void kacs_words_close(kacs_word_reader *reader)
{
    close_stream(reader);
    free(reader->text);
}
