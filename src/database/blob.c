#include "database/blob.h"

#include "core/memory.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

/* A number is LEB128: seven bits to a byte, the lowest first, and the top bit set if more follow.
 */
enum {
    MORE = 0x80,
    LONGEST_NUMBER = 10 /* bytes */
};

uint8_t *kacs_blob_put_bytes(kacs_blob *blob, size_t size)
{
    blob->failed = blob->failed || !KACS_RESERVE(blob->bytes, blob->room, blob->size + size + 1);
    if (blob->failed)
        return NULL;
    blob->size += size;
    return blob->bytes + blob->size - size;
}

void kacs_blob_put_number(kacs_blob *blob, uint64_t number)
{
    uint8_t *next = kacs_blob_put_bytes(blob, LONGEST_NUMBER);
    if (!next)
        return;
    for (; number >= MORE; number >>= 7)
        *next++ = (uint8_t)(number | MORE);
    *next++ = (uint8_t)number;
    blob->size = (size_t)(next - blob->bytes);
}

void kacs_blob_put_ascending(kacs_blob *blob, const uint32_t *numbers, size_t count)
{
    for (size_t n = 0; n < count; n++)
        kacs_blob_put_number(blob, numbers[n] - (n > 0 ? numbers[n - 1] : 0));
}

static uint32_t checksum_of(const uint8_t *bytes, size_t size, uint32_t seed)
{
    return htole32((uint32_t)crc32_z(seed, bytes, size));
}

void kacs_blob_seal(kacs_blob *blob, uint32_t seed)
{
    uint8_t *end = kacs_blob_put_bytes(blob, sizeof(uint32_t));
    if (!end)
        return;
    const uint32_t checksum = checksum_of(blob->bytes, (size_t)(end - blob->bytes), seed);
    memcpy(end, &checksum, sizeof checksum);
}

bool kacs_blob_is_sealed(const uint8_t *bytes, size_t size, uint32_t seed)
{
    if (size < sizeof(uint32_t))
        return false;
    const uint32_t checksum = checksum_of(bytes, size - sizeof checksum, seed);
    return memcmp(bytes + size - sizeof checksum, &checksum, sizeof checksum) == 0;
}

void kacs_blob_unseal(kacs_blob *blob, uint32_t seed)
{
    blob->cursor = 0;
    blob->failed = blob->failed || !kacs_blob_is_sealed(blob->bytes, blob->size, seed);
    blob->size -= blob->failed ? 0 : sizeof(uint32_t);
}

const uint8_t *kacs_blob_take_bytes(kacs_blob *blob, size_t size)
{
    blob->failed = blob->failed || size > blob->size - blob->cursor;
    if (blob->failed)
        return NULL;
    blob->cursor += size;
    return blob->bytes + blob->cursor - size;
}

uint64_t kacs_blob_take_number(kacs_blob *blob, uint64_t most)
{
    uint64_t number = 0;
    for (int shift = 0; !blob->failed && shift < 64 && blob->cursor < blob->size; shift += 7) {
        const uint8_t byte = blob->bytes[blob->cursor++];
        number |= (uint64_t)(byte & (MORE - 1)) << shift;
        if (byte < MORE && number <= most)
            return number;
        if (byte < MORE)
            break;
    }
    blob->failed = true;
    return 0;
}

/* A search reads millions of steps, and nearly all take one byte or two. Those are read without a
 * branch between the two cases. */
void kacs_blob_take_ascending(kacs_blob *blob, uint32_t *numbers, size_t count, uint32_t most)
{
    const uint8_t *bytes = blob->bytes;
    size_t cursor = blob->cursor;
    uint64_t number = 0;
    for (size_t n = 0; n < count; n++) {
        if (cursor + 1 < blob->size && !(bytes[cursor] & bytes[cursor + 1] & MORE)) {
            const unsigned is_long = bytes[cursor] / MORE;
            number += (bytes[cursor] & (MORE - 1U)) | (bytes[cursor + 1] * is_long) << 7;
            cursor += 1 + is_long;
        } else {
            blob->cursor = cursor;
            number += kacs_blob_take_number(blob, most);
            cursor = blob->cursor;
        }
        numbers[n] = (uint32_t)number;
    }
    blob->cursor = cursor;
    blob->failed = blob->failed || number > most;
}
