/* Extension under Hamming distance: the mismatches of 64 letters are one word, and are counted
 * until there is one too many.
 *
 * Invariant: `errors` is what is left of k after the first `done` letters.
 * Cost: O(length / 64 + k). */
#include "match/extend/extend.h"

int64_t kacs_hamming_extend(kacs_pair *pair, int64_t i, int64_t j, int64_t most, int errors)
{
    int64_t done = 0;
    for (; done < most; done += 64) {
        uint64_t differ = kacs_text_mismatches(pair->x, i + done, pair->y, j + done);
        if (!differ)
            continue;
        int count = kacs_popcount(differ);
        if (count > errors) {
            for (; errors > 0; errors--)
                differ &= differ - 1;
            done += __builtin_ctzll(differ);
            break;
        }
        errors -= count;
    }
    pair->work += done / 64;
    return kacs_min(done, most);
}

int64_t kacs_hamming_extend_left(kacs_pair *pair, int64_t i, int64_t j, int64_t most, int errors)
{
    int64_t done = kacs_text_lce_left(pair->x, i, pair->y, j, most);
    for (; errors > 0 && done < most; errors--) {
        done++;
        done += kacs_text_lce_left(pair->x, i - done, pair->y, j - done, most - done);
    }
    pair->work += done / 64;
    return done;
}

bool kacs_hamming_cover(kacs_pair *pair, kacs_span window, int64_t i, int64_t j, kacs_match *match)
{
    int64_t place = j - (i - window.start);
    int64_t length = window.end - window.start;
    pair->work++;
    if (place < 0)
        return false;
    /* Most anchors fail on their first word, before the search for their segment. */
    uint64_t differ = kacs_text_mismatches(pair->x, window.start, pair->y, place);
    if (kacs_popcount(differ & kacs_low_bits(length)) > pair->errors ||
        kacs_is_excluded(pair, window.start, place))
        return false;
    int64_t room = kacs_text_segment_at(pair->y, place).end - place;
    if (room < length)
        return false;
    room = kacs_min(room, pair->segment.end - window.start);
    int64_t end = window.start + kacs_hamming_extend(pair, window.start, place, room, pair->errors);
    *match = (kacs_match){window.start, end, place};
    return end >= window.end;
}
