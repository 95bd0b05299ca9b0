#include "input/files/lines.h"

#include "core/bits.h"
#include "core/budget.h"
#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_LINE = 8192,
    MOST_LINES = 4 * KACS_MAX_GENOMES,
    SCAN_BYTES = 4096 /* searched at a time, since a file may never have some kind of line end */
};

kacs_status kacs_lines_open(kacs_lines *lines, const char *path, kacs_context *context,
                            kacs_error *error)
{
    *lines = (kacs_lines){.label = kacs_stream_label(path), .context = context};
    return kacs_stream_open(path, context, &lines->stream, error);
}

kacs_status kacs_line_fail(const kacs_lines *lines, kacs_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": %s", lines->label,
                     lines->number ? lines->number : 1, cause);
}

static void move_on(kacs_lines *lines, size_t bytes)
{
    lines->rest += bytes;
    lines->rest_size -= bytes;
}

static kacs_status keep_rest(kacs_lines *lines, kacs_error *error)
{
    lines->is_past_kept |= !lines->most_kept && lines->rest_size > 0;
    if (!lines->most_kept || lines->rest_size == 0)
        return KACS_OK;
    if (!KACS_RESERVE(lines->kept, lines->kept_room, lines->kept_size + lines->rest_size))
        return kacs_fail_memory(error);
    memcpy(lines->kept + lines->kept_size, lines->rest, lines->rest_size);
    lines->kept_size += lines->rest_size;
    return KACS_OK;
}

kacs_status kacs_lines_mark(kacs_lines *lines, size_t most, kacs_error *error)
{
    lines->most_kept = most ? most : 1;
    lines->is_past_kept = false;
    return keep_rest(lines, error);
}

void kacs_lines_rewind(kacs_lines *lines)
{
    lines->rest = lines->kept;
    lines->rest_size = lines->kept_size;
    lines->most_kept = lines->number = 0;
    lines->after_return = lines->ended = false;
}

kacs_status kacs_lines_fill(kacs_lines *lines, kacs_error *error)
{
    while (lines->rest_size == 0 || lines->after_return) {
        if (lines->rest_size > 0) {
            lines->after_return = false;
            move_on(lines, *lines->rest == '\n');
            continue;
        }
        if ((lines->context && !kacs_context_poll(lines->context)) ||
            (lines->most_kept && lines->kept_size >= lines->most_kept))
            return kacs_explain(error, KACS_ERROR_CANCELLED);
        kacs_status status =
            kacs_stream_next(lines->stream, &lines->rest, &lines->rest_size, error);
        if (status == KACS_OK)
            status = keep_rest(lines, error);
        if (status != KACS_OK || lines->rest_size == 0)
            return status;
    }
    return KACS_OK;
}

/* The next bytes of the block, short of any line's end or zero. */
static size_t plain_bytes(const kacs_lines *lines)
{
    static const char ends[] = {'\n', '\r', '\0'};
    size_t size = (size_t)kacs_min((int64_t)lines->rest_size, SCAN_BYTES);
    for (size_t e = 0; e < sizeof ends; e++) {
        const uint8_t *end = memchr(lines->rest, ends[e], size);
        size = end ? (size_t)(end - lines->rest) : size;
    }
    return size;
}

bool kacs_lines_charge(kacs_lines *lines, size_t length)
{
    const size_t bytes = lines->kept_size + lines->cost * length;
    if (!lines->cost || bytes <= lines->charged)
        return true;
    const size_t more = bytes - lines->charged;
    lines->charged = bytes;
    return kacs_budget_charge(lines->context, (int64_t)more, "%s: reading this file needs at least",
                              lines->label);
}

kacs_status kacs_lines_next(kacs_lines *lines, size_t longest, const char *kind, kacs_error *error)
{
    kacs_status status = kacs_lines_fill(lines, error);
    lines->length = 0;
    lines->ended = lines->rest_size == 0;
    lines->number += !lines->ended;
    for (; status == KACS_OK && lines->rest_size > 0; status = kacs_lines_fill(lines, error)) {
        const size_t size = plain_bytes(lines);
        if (lines->length + size > longest)
            return kacs_line_fail(lines, error, "longer than the limit of %zu bytes", longest);
        if (!kacs_lines_charge(lines, lines->length + size) ||
            !KACS_RESERVE(lines->text, lines->room, lines->length + size + 1))
            return kacs_fail_memory(error);
        *(char *)mempcpy(lines->text + lines->length, lines->rest, size) = '\0';
        lines->length += size;
        move_on(lines, size);
        if (lines->rest_size == 0 || size == SCAN_BYTES)
            continue;
        if (*lines->rest == '\0')
            return kacs_line_fail(lines, error, "binary data, not %s", kind);
        lines->after_return = *lines->rest == '\r';
        move_on(lines, 1);
        break;
    }
    return status;
}

kacs_status kacs_lines_close(kacs_lines *lines, kacs_status status, kacs_error *error)
{
    status = kacs_stream_close(lines->stream, status, error);
    if (lines->charged)
        kacs_budget_refund(lines->context, (int64_t)lines->charged);
    free(lines->text);
    free(lines->kept);
    *lines = (kacs_lines){0};
    return status;
}

kacs_status kacs_lines_read(const char *path, const char *kind, kacs_line_fn *take, void *data,
                            kacs_error *error)
{
    kacs_lines lines;
    kacs_status status = kacs_lines_open(&lines, path, NULL, error);
    while (status == KACS_OK &&
           (status = kacs_lines_next(&lines, LONGEST_LINE, kind, error)) == KACS_OK && !lines.ended)
        status = lines.number > MOST_LINES
                     ? kacs_line_fail(&lines, error, "past the limit of 4 million lines")
                     : take(data, &lines, error);
    return kacs_lines_close(&lines, status, error);
}
