/* Finding the occurrences of a window on every diagonal at once, for large k or a small genome,
 * where the pieces of the pigeonhole search are too short to filter.
 *
 * Under Hamming distance, a bit-sliced counter for each diagonal holds the window's mismatches less
 * k + 1, so the negative ones are the occurrences. Diagonals wrap around y. Under edit distance,
 * Myers' algorithm runs over y for each window.
 *
 * Invariant: the counters are those of the letters `counted` of x. Segment ends in y are ignored,
 * which can only add occurrences, and the visitor verifies each.
 * Cost: windows slide along x, so each letter is added once and subtracted once, which makes
 * O(|x| |y| log(length) / 512) in all, whatever k is. Myers' takes O(|y| length / 512) a window. */
#include "match/window/window.h"

#include <string.h>

enum {
    MOST_DEPTH = 17 /* counts to KACS_SCAN_LONGEST, and a sign */
};

void kacs_scan_init(kacs_scan *scan, const kacs_text *y, const kacs_kernel *kernel, int errors,
                    bool edit)
{
    const int64_t block = KACS_COUNTER_BLOCK_WORDS;
    *scan = (kacs_scan){.y = y, .kernel = kernel, .errors = errors, .edit = edit && errors > 0};
    scan->words = (size_t)(kacs_divide_up(y->length, 64 * block) * block);
}

static size_t mask_words(const kacs_scan *scan)
{
    return 2 * scan->words + KACS_KERNEL_SLACK;
}

static void fill_mask(const kacs_scan *scan, unsigned letter, uint64_t *mask)
{
    const kacs_text *y = scan->y;
    memset(mask, 0xff, mask_words(scan) * sizeof *mask);
    for (int64_t j = 0; j < y->length; j += 64) {
        uint64_t differ = ~kacs_low_bits(y->length - j);
        for (int p = 0; p < y->planes; p++)
            differ |= kacs_text_block(y, j)[p] ^ (letter >> p & 1 ? UINT64_MAX : 0);
        mask[j / 64] = mask[scan->words + (size_t)j / 64] = differ;
    }
}

bool kacs_scan_prepare(kacs_scan *scan)
{
    if (scan->edit) {
        if (!scan->ends) {
            const size_t blocks = KACS_SCAN_LONGEST / 64;
            scan->ends = kacs_allocate(scan->words, sizeof *scan->ends);
            scan->pattern = kacs_allocate(blocks * (size_t)scan->y->planes, sizeof *scan->pattern);
            scan->scratch = kacs_allocate(blocks * KACS_MYERS_SCRATCH, sizeof *scan->scratch);
        }
        return scan->ends && scan->pattern && scan->scratch;
    }
    if (!scan->masks) {
        unsigned letters = (unsigned)kacs_text_alphabet_size(scan->y);
        scan->masks = kacs_allocate(letters * mask_words(scan), sizeof *scan->masks);
        for (unsigned letter = 0; scan->masks && letter < letters; letter++)
            fill_mask(scan, letter, scan->masks + letter * mask_words(scan));
        /* An odd number of cache lines, so that the planes fall in different cache sets. */
        size_t stride = scan->words | KACS_COUNTER_BLOCK_WORDS;
        scan->counters = (kacs_counters){kacs_allocate(MOST_DEPTH * stride, sizeof(uint64_t)),
                                         stride, scan->words, 0};
    }
    return scan->masks && scan->counters.planes;
}

void kacs_scan_free(kacs_scan *scan)
{
    free(scan->masks);
    free(scan->counters.planes);
    free(scan->ends);
    free(scan->pattern);
    free(scan->scratch);
    *scan = (kacs_scan){0};
}

/* The planes that hold every value from -(k + 1) to length - (k + 1). */
static int depth_for(const kacs_scan *scan, int64_t length)
{
    return 1 + kacs_bit_width((uint64_t)kacs_max(scan->errors, length - scan->errors - 1));
}

double kacs_scan_cost(const kacs_scan *scan, const kacs_costs *costs, int64_t length,
                      int64_t starts)
{
    const kacs_times *ns = &costs->ns;
    if (scan->edit) {
        /* Each of up to 16 lanes starts one window's length before its own part of y. */
        int64_t blocks = kacs_divide_up(length, 64);
        return ns->scan_myers_word * (double)(blocks * ((int64_t)scan->words + 16 * blocks));
    }
    double words = (double)scan->words * depth_for(scan, length);
    double spill = words > costs->cached_counter_words ? costs->counter_spill : 1;
    double letter = ns->scan_letter + words * ns->scan_counter_word * spill;
    return letter * (double)kacs_min(2 * starts, length) + ns->scan_hit_word * (double)scan->words;
}

static uint64_t *plane(const kacs_scan *scan, int number)
{
    return scan->counters.planes + (size_t)number * scan->counters.stride;
}

static void reset_counters(kacs_scan *scan, const kacs_text *x, int64_t start)
{
    scan->x = x;
    scan->counted = (kacs_span){start, start};
    scan->counters.depth = depth_for(scan, 0);
    unsigned value = ~(unsigned)scan->errors;
    for (int p = 0; p < scan->counters.depth; p++)
        memset(plane(scan, p), value >> p & 1 ? 0xff : 0, scan->words * sizeof(uint64_t));
}

/* Growing extends the sign; shrinking drops planes that only repeat it. */
static void set_depth(kacs_scan *scan, int depth)
{
    for (int p = scan->counters.depth; p < depth; p++)
        memcpy(plane(scan, p), plane(scan, p - 1), scan->words * sizeof(uint64_t));
    scan->counters.depth = depth;
}

static bool count_letter(const kacs_scan *scan, int64_t i, bool add)
{
    const uint64_t *mask = scan->masks + kacs_text_letter(scan->x, i) * mask_words(scan);
    return scan->kernel->count_mask(&scan->counters, mask, (uint32_t)i % (64 * scan->words), add);
}

/* Returns false only if no counter is negative. */
static bool move_counters(kacs_scan *scan, const kacs_text *x, kacs_span window)
{
    kacs_span *now = &scan->counted;
    int64_t length = window.end - window.start;
    if (x != scan->x || llabs(window.start - now->start) + llabs(window.end - now->end) > length)
        reset_counters(scan, x, window.start);
    bool any = true;
    while (now->start < window.start)
        any = count_letter(scan, now->start++, false);
    while (now->end > window.end)
        any = count_letter(scan, --now->end, false);
    set_depth(scan, depth_for(scan, length));
    while (now->start > window.start)
        any = count_letter(scan, --now->start, true);
    while (now->end < window.end)
        any = count_letter(scan, now->end++, true);
    return any;
}

static void find_ends(const kacs_scan *scan, const kacs_text *x, kacs_span window)
{
    uint64_t *pattern = scan->pattern;
    for (int64_t i = window.start; i < window.end; i += 64)
        for (int p = 0; p < x->planes; p++)
            *pattern++ = kacs_text_plane(x, p, i);
    scan->kernel->find_ends(&(kacs_myers){.text = kacs_text_block(scan->y, 0),
                                          .text_blocks = kacs_divide_up(scan->y->length, 64),
                                          .pattern = scan->pattern,
                                          .length = window.end - window.start,
                                          .planes = x->planes,
                                          .errors = scan->errors,
                                          .scratch = scan->scratch,
                                          .ends = scan->ends});
}

/* An occurrence that ends with y[j] pairs that letter with some x[i] of the window's last k + 1, or
 * inserts it. The anchor just past both letters covers all those cases, unless y[j] is the last of
 * its segment; then each is tried. */
static bool visit_end(const kacs_scan *scan, kacs_span window, int64_t j, kacs_anchor_fn *visit,
                      void *data)
{
    if (j + 1 < kacs_text_segment_at(scan->y, j).end)
        return visit(data, window.end, j + 1);
    for (int64_t i = window.end; i >= window.end - 1 - scan->errors; i--)
        if (visit(data, i, j))
            return true;
    return false;
}

/* The first word from `w` on that is not 0, or `end`. Few are set, so it tests eight at a time. */
static size_t next_hit(const uint64_t *hits, size_t w, size_t end)
{
    for (const uint64_t *h = hits + w; w + 8 <= end; w += 8, h += 8)
        if (h[0] | h[1] | h[2] | h[3] | h[4] | h[5] | h[6] | h[7])
            break;
    while (w < end && !hits[w])
        w++;
    return w;
}

bool kacs_scan_search(kacs_scan *scan, const kacs_text *x, kacs_span window, kacs_anchor_fn *visit,
                      void *data)
{
    if (scan->edit)
        find_ends(scan, x, window);
    else if (!move_counters(scan, x, window))
        return false;
    const uint64_t *hits = scan->edit ? scan->ends : plane(scan, scan->counters.depth - 1);
    const int64_t diagonals = 64 * (int64_t)scan->words;
    const int64_t first = scan->edit ? 0 : window.start % diagonals;
    const size_t words = scan->edit ? (size_t)kacs_divide_up(scan->y->length, 64) : scan->words;
    for (size_t w = next_hit(hits, 0, words); w < words; w = next_hit(hits, w + 1, words)) {
        for (uint64_t rest = hits[w]; rest; rest &= rest - 1) {
            int64_t j = first + 64 * (int64_t)w + __builtin_ctzll(rest);
            j -= j >= diagonals ? diagonals : 0;
            if (j < scan->y->length && (scan->edit ? visit_end(scan, window, j, visit, data)
                                                   : visit(data, window.start, j)))
                return true;
        }
    }
    return false;
}
