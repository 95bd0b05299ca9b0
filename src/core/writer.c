#include "core/writer.h"

#include <endian.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <unistr.h>

void kacs_writer_open(kacs_writer *writer, FILE *stream)
{
    writer->stream = stream;
    writer->context = NULL;
    writer->size = 0;
    writer->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    writer->previous = uselocale(writer->plain);
    writer->failure = writer->plain ? 0 : ENOMEM;
}

void kacs_writer_watch(kacs_writer *writer, kacs_context *context, double rows)
{
    writer->context = context;
    context->total = rows;
}

/* The callback runs under the caller's own locale. */
void kacs_writer_advance(kacs_writer *writer)
{
    uselocale(writer->previous);
    if (!writer->failure && !kacs_context_advance(writer->context, 1))
        writer->failure = ECANCELED;
    uselocale(writer->plain);
}

static void note_failure(kacs_writer *writer)
{
    writer->failure = errno ? errno : EIO;
}

void kacs_writer_drain(kacs_writer *writer)
{
    if (!writer->failure && fwrite(writer->buffer, 1, writer->size, writer->stream) != writer->size)
        note_failure(writer);
    writer->size = 0;
}

kacs_status kacs_writer_close(kacs_writer *writer, kacs_error *error)
{
    kacs_writer_drain(writer);
    if (!writer->failure && fflush(writer->stream) != 0)
        note_failure(writer);
    uselocale(writer->previous);
    if (writer->plain)
        freelocale(writer->plain);
    if (writer->context && !kacs_context_running(writer->context))
        return kacs_context_finish(writer->context, error);
    errno = writer->failure;
    return writer->failure ? kacs_fail_errno(error, "the output", "write") : KACS_OK;
}

void kacs_put_bytes(kacs_writer *writer, const char *bytes, size_t size)
{
    while (size > sizeof writer->buffer - writer->size) {
        size_t part = sizeof writer->buffer - writer->size;
        memcpy(writer->buffer + writer->size, bytes, part);
        writer->size += part;
        kacs_writer_drain(writer);
        bytes += part;
        size -= part;
    }
    memcpy(writer->buffer + writer->size, bytes, size);
    writer->size += size;
}

/* Up to four digits, without a branch: the lengths in a matrix of counts cannot be predicted. */
static void put_short_number(kacs_writer *writer, uint32_t value)
{
    const uint32_t digits =
        value / 1000 | value / 100 % 10 << 8 | value / 10 % 10 << 16 | value % 10 << 24;
    const unsigned zeros =
        (unsigned)__builtin_ctz(digits | 1U << 24) / 8; /* before the first digit */
    const uint32_t text = htole32((digits | 0x30303030) >> 8 * zeros);
    const size_t size = writer->size;
    memcpy(writer->buffer + size, &text, sizeof text);
    writer->size = size + sizeof text - zeros;
}

void kacs_put_number(kacs_writer *writer, uint64_t value)
{
    enum {
        MOST_DIGITS = 20
    };
    if (sizeof writer->buffer - writer->size < MOST_DIGITS)
        kacs_writer_drain(writer);
    if (value < 10000) {
        put_short_number(writer, (uint32_t)value);
        return;
    }
    size_t digits = 1;
    for (uint64_t bound = 10; digits < MOST_DIGITS && value >= bound; bound *= 10)
        digits++;
    writer->size += digits;
    char *next = writer->buffer + writer->size;
    for (; digits >= 2; digits -= 2, value /= 100) {
        unsigned pair = (unsigned)(value % 100);
        *--next = (char)('0' + pair % 10);
        *--next = (char)('0' + pair / 10);
    }
    if (digits)
        *--next = (char)('0' + value);
}

/* A double is a whole number over a power of two, so 128 bits hold it exactly once it is scaled. */
void kacs_put_fixed(kacs_writer *writer, double value, int decimals)
{
    __extension__ typedef unsigned __int128 wide;
    int exponent = 0;
    const double fraction = frexp(value, &exponent);
    const int shift = DBL_MANT_DIG - exponent;
    if (!isfinite(value) || signbit(value) || shift < 1 || shift > 127 || decimals == 0) {
        kacs_put_format(writer, "%.*f", decimals, value);
        return;
    }
    uint64_t scale = 1;
    for (int d = 0; d < decimals; d++)
        scale *= 10;
    const wide half = (wide)1 << (shift - 1);
    const wide exact = (uint64_t)(fraction * (double)(UINT64_C(1) << DBL_MANT_DIG));
    const wide scaled = (exact & (2 * half - 1)) * scale;
    /* A tie goes to the even neighbour. */
    uint64_t digits = (uint64_t)((scaled + half - 1 + (scaled >> shift & 1)) >> shift);
    kacs_put_number(writer, (uint64_t)(exact >> shift) + (digits == scale));
    char text[20] = ".";
    for (int d = decimals; d > 0; d--, digits /= 10)
        text[d] = (char)('0' + digits % 10);
    kacs_put_bytes(writer, text, (size_t)decimals + 1);
}

void kacs_put_format(kacs_writer *writer, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (size < 0 || (size_t)size >= sizeof text)
        writer->failure = EOVERFLOW;
    else
        kacs_put_bytes(writer, text, (size_t)size);
}

static void put_printable(kacs_writer *writer, const char *text)
{
    for (; *text; text++)
        kacs_put_char(writer, (char)((unsigned char)*text < ' ' || *text == '\x7f' ? '_' : *text));
}

void kacs_put_field(kacs_writer *writer, const char *text)
{
    put_printable(writer, text);
    kacs_put_char(writer, '\t');
}

void kacs_put_column(kacs_writer *writer, uint64_t value)
{
    kacs_put_number(writer, value);
    kacs_put_char(writer, '\t');
}

void kacs_put_cell(kacs_writer *writer, const char *text)
{
    if (kacs_needs_guard(text))
        kacs_put_char(writer, '\'');
    put_printable(writer, text);
}

/* U+FFFE and U+FFFF. */
static bool is_barred_from_xml(const char *text)
{
    return strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
}

static void put_escaped(kacs_writer *writer, const char *text, bool as_json)
{
    for (size_t size = 0; *text; text += size ? size : 1) {
        const int bytes = u8_strmblen((const uint8_t *)text);
        size = bytes > 0 ? (size_t)bytes : 0;
        if (size == 0 || is_barred_from_xml(text))
            kacs_put_char(writer, '_');
        else if (size > 1)
            kacs_put_bytes(writer, text, size);
        else if (strchr("<>&'\"\n", *text) || (as_json && *text == '\\'))
            kacs_put_format(writer, as_json ? "\\u%04x" : "&#%d;", *text);
        else
            put_printable(writer, (char[]){*text, '\0'});
    }
}

void kacs_put_markup(kacs_writer *writer, const char *text)
{
    put_escaped(writer, text, false);
}

void kacs_put_json_string(kacs_writer *writer, const char *text)
{
    kacs_put_char(writer, '"');
    put_escaped(writer, text, true);
    kacs_put_char(writer, '"');
}
