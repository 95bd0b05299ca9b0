#include "io/unicode.h"

#include "core/spelling.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_BITS = 10
};

static uint8_t *put_utf8(uint8_t *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (uint8_t)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (uint8_t)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

static uint8_t *put_unit(kacs_unicode *state, uint8_t *out, uint32_t unit)
{
    uint32_t kind = unit >> SURROGATE_BITS << SURROGATE_BITS;
    uint32_t high = state->pending;
    state->pending = kind == HIGH_SURROGATE ? unit : 0;
    if (high && kind == LOW_SURROGATE)
        return put_utf8(out, 0x10000 + ((high - HIGH_SURROGATE) << SURROGATE_BITS) + unit - kind);
    if (high)
        out = put_utf8(out, REPLACEMENT);
    if (state->pending || unit == BYTE_ORDER_MARK)
        return out;
    return put_utf8(out, kind == LOW_SURROGATE ? REPLACEMENT : unit);
}

const uint8_t *kacs_unicode_convert(kacs_unicode *state, const uint8_t *block, size_t *size,
                                    uint8_t *spare)
{
    if (!state->started) {
        state->started = true;
        if (*size >= 3 && memcmp(block, "\xef\xbb\xbf", 3) == 0) {
            *size -= 3;
            return block + 3;
        }
        state->big_endian = *size >= 2 && memcmp(block, "\xfe\xff", 2) == 0;
        state->utf16 = state->big_endian || (*size >= 2 && memcmp(block, "\xff\xfe", 2) == 0);
    }
    if (!state->utf16)
        return block;
    uint8_t *out = spare;
    for (size_t b = 0; b + 1 < *size; b += 2)
        out = put_unit(state, out,
                       (uint32_t)block[b + !state->big_endian] << 8 | block[b + state->big_endian]);
    state->odd = *size % 2;
    *size = (size_t)(out - spare);
    return spare;
}

void kacs_unicode_from_windows(const char *line, char *out)
{
    /* From 0x80 on. The other bytes have the numbers of their characters. */
    static const uint16_t codes[] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    if (kacs_is_utf8(line)) {
        stpcpy(out, line);
        return;
    }
    uint8_t *next = (uint8_t *)out;
    for (const uint8_t *c = (const uint8_t *)line; *c; c++)
        next = put_utf8(next, *c >= 0x80 && *c < 0xa0 ? codes[*c - 0x80] : *c);
    *next = '\0';
}
