#include "match/strips.h"

#include "core/memory.h"

#include <string.h>

bool kacs_strips_create(kacs_strips *strips, size_t count, bool with_places)
{
    size_t room = count + KACS_KERNEL_SLACK;
    *strips =
        (kacs_strips){kacs_allocate(room, sizeof *strips->strips),
                      with_places ? kacs_allocate(room, sizeof *strips->places) : NULL, count};
    return strips->strips && (strips->places || !with_places);
}

void kacs_strips_free(kacs_strips *strips)
{
    free(strips->strips);
    free(strips->places);
    *strips = (kacs_strips){0};
}

void kacs_strips_cut(const kacs_strips *strips, const kacs_text *text, int64_t start)
{
    const uint64_t letters = kacs_low_bits(KACS_STRIP_LETTERS);
    kacs_strip *next = strips->strips;
    for (int64_t done = 0; done < (int64_t)strips->count; done += 32) {
        uint64_t low = kacs_text_plane(text, 0, start + done);
        uint64_t high = kacs_text_plane(text, 1, start + done);
        for (int64_t left = kacs_min((int64_t)strips->count - done, 32); left > 0; left--) {
            *next++ = (low & letters) | (high & letters) << 32;
            low >>= 1;
            high >>= 1;
        }
    }
    for (size_t s = 0; strips->places && s < strips->count; s++)
        strips->places[s] = (uint32_t)start + (uint32_t)s;
}

void kacs_strips_mark_short(const kacs_strips *strips, const kacs_text *text, int64_t start)
{
    const int64_t end = start + (int64_t)strips->count;
    for (size_t s = kacs_text_find_segment(text, start);
         s < text->segments && text->bounds[s] < end; s++) {
        kacs_span segment = kacs_text_segment(text, s);
        int64_t first =
            kacs_max(kacs_max(segment.start, start), segment.end - KACS_STRIP_LETTERS + 1);
        for (int64_t j = first; j < kacs_min(segment.end, end); j++) {
            uint64_t letters = kacs_low_bits(segment.end - j);
            kacs_strip *strip = &strips->strips[j - start];
            *strip = (*strip & (letters | letters << 32)) | (letters + 1) | KACS_STRIP_SHORT;
        }
    }
}

void kacs_keys_count(const uint16_t *keys, size_t count, uint32_t *counts)
{
    for (size_t s = 0; s < count; s++)
        counts[keys[s]]++;
}

KACS_INLINE void deal(kacs_strips from, const uint16_t *keys, uint32_t *cursors, kacs_strips to,
                      uint32_t *slots, bool with_places, bool with_slots)
{
    for (size_t s = 0; s < from.count; s++) {
        uint32_t slot = cursors[keys[s]]++;
        to.strips[slot] = from.strips[s];
        if (with_places)
            to.places[slot] = from.places[s];
        if (with_slots)
            slots[s] = slot;
    }
}

void kacs_strips_deal(const kacs_strips *from, const uint16_t *keys, uint32_t *cursors,
                      const kacs_strips *to, uint32_t *slots)
{
    if (from->places)
        deal(*from, keys, cursors, *to, slots, true, slots != NULL);
    else if (slots)
        deal(*from, keys, cursors, *to, slots, false, true);
    else
        deal(*from, keys, cursors, *to, slots, false, false);
}
