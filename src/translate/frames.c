/* A frame runs from stop to stop, or to the end of its segment. It needs no start codon, so exons
 * and genes that a contig cuts are found too.
 *
 * Invariant: the frames of a segment's reverse complement are the mirror images of its own.
 * Cost: linear. */
#include "translate/frames.h"

#include "core/memory.h"

#include <math.h>

enum {
    FEWEST_CODONS = 20,        /* even in a short segment */
    READ_THROUGH_PERCENT = 66, /* 40 in mitochondria, 60 in mycoplasmas, 85 in other bacteria */
    FILLED_PERCENT = 60,
    GENE_CODONS = 300 /* the usual length */
};

static const double TOO_LONG_FOR_CHANCE = 1e-3; /* the chance that a frame gets so long */

bool kacs_frames_read(kacs_frames *frames)
{
    const kacs_text *text = frames->text;
    uint8_t *codons = frames->codons = kacs_allocate((size_t)text->length + 2, 1);
    if (!codons)
        return false;
    kacs_text_unpack(text, (kacs_span){0, text->length}, codons);
    codons[text->length] = codons[text->length + 1] = 0;
    for (int64_t i = 0, length = text->length; i < length; i++)
        codons[i] = (uint8_t)(16 * codons[i] + 4 * codons[i + 1] + codons[i + 2]);
    uint64_t forward[KACS_CODONS] = {0};
    for (size_t s = 0; s < text->segments; s++)
        for (int64_t i = text->bounds[s]; i + 3 <= text->bounds[s + 1]; i++)
            forward[codons[i]]++;
    for (unsigned c = 0; c < KACS_CODONS; c++)
        frames->census[c] =
            forward[c] + (frames->both_strands ? forward[kacs_codon_reverse_complement(c)] : 0);
    return true;
}

void kacs_frames_free(kacs_frames *frames)
{
    free(frames->codons);
    free(frames->items);
}

/* Sets of codons have a bit for each. This is how a set of one strand shows on the forward one. */
static uint64_t as_seen(uint64_t set, bool reverse)
{
    uint64_t seen = 0;
    for (unsigned c = 0; c < KACS_CODONS; c++)
        seen |= (set >> c & 1) << (reverse ? kacs_codon_reverse_complement(c) : c);
    return seen;
}

static uint64_t stops_of(const kacs_genetic_code *code)
{
    uint64_t stops = 0;
    for (unsigned c = 0; c < KACS_CODONS; c++)
        stops |= (uint64_t)(code->amino_acids[c] == '*') << c;
    return stops;
}

/* The codons from `start` on that come before a stop, and end by `end`. */
static int64_t open_codons(const kacs_frames *frames, uint64_t stops, int64_t start, int64_t end)
{
    int64_t i = start;
    while (i + 3 <= end && !(stops >> frames->codons[i] & 1))
        i += 3;
    return (i - start) / 3;
}

/* Goes through all frames of one strand, however short. It starts as zeros but for its first three
 * fields. */
typedef struct walk {
    const kacs_frames *frames;
    uint64_t stops; /* as they show on the forward strand */
    kacs_progress progress;
    size_t phases;     /* that it has begun: three for each segment */
    kacs_span segment; /* of the frame in hand */
    int64_t start;
    int64_t codons;
} walk;

/* False after the last, or if the context has stopped. */
static bool next_frame(walk *w)
{
    w->start += 3 * (w->codons + 1);
    for (; w->start >= w->segment.end; w->phases++) {
        if (w->phases == 3 * w->frames->text->segments)
            return false;
        w->segment = kacs_text_segment(w->frames->text, w->phases / 3);
        w->start = w->segment.start + (int64_t)(w->phases % 3);
    }
    w->codons = open_codons(w->frames, w->stops, w->start, w->segment.end);
    return kacs_progress_step(&w->progress, w->codons + 1);
}

static bool find_on_strand(kacs_frames *frames, bool reverse)
{
    walk w = {frames, as_seen(stops_of(frames->code), reverse), .progress = {frames->context, 0}};
    while (next_frame(&w)) {
        /* Nine tenths of the segment, in codons: a single gene may be shorter than usual. */
        const int64_t most_of_segment = (w.segment.end - w.segment.start) * 3 / 10;
        if (w.codons < kacs_clamp(most_of_segment, FEWEST_CODONS, KACS_LEAST_CODONS))
            continue;
        if (!KACS_RESERVE(frames->items, frames->room, frames->count + 1))
            return false;
        frames->items[frames->count++] =
            (kacs_frame){(uint32_t)w.start, (uint32_t)w.codons, .reverse = reverse};
    }
    return kacs_context_running(frames->context);
}

bool kacs_frames_find(kacs_frames *frames)
{
    return find_on_strand(frames, false) && (!frames->both_strands || find_on_strand(frames, true));
}

void kacs_frames_count_codons(const kacs_frames *frames, const kacs_genetic_code *code,
                              int64_t least, uint64_t usage[KACS_CODONS])
{
    for (int reverse = 0; reverse <= frames->both_strands; reverse++) {
        walk w = {frames, as_seen(stops_of(code), reverse), .progress = {frames->context, 0}};
        while (next_frame(&w)) {
            const kacs_frame frame = {(uint32_t)w.start, (uint32_t)w.codons, .reverse = reverse};
            for (size_t n = 0; w.codons >= least && n < frame.codons; n++)
                usage[kacs_frame_codon(frames, &frame, n)]++;
        }
    }
}

/* The length in codons that a frame seldom reaches by chance. */
static double telling_length(const kacs_frames *frames, uint64_t stops)
{
    double all = 1;
    double stopping = 0;
    for (unsigned c = 0; c < KACS_CODONS; c++) {
        all += (double)frames->census[c];
        stopping += stops >> c & 1 ? (double)frames->census[c] : 0;
    }
    return stopping > 0 ? log(TOO_LONG_FOR_CHANCE) / log1p(-stopping / all) : INFINITY;
}

/* The frames that are too long for chance. */
typedef struct long_frames {
    uint64_t stops; /* that end a frame, */
    uint64_t cuts;  /* and a piece of one */
    double least;   /* codons */

    int64_t codons;
    int64_t longest; /* the codons of the longest piece of each */
} long_frames;

static void add_long_frame(const kacs_frames *frames, uint64_t cuts, kacs_span frame,
                           long_frames *sum)
{
    int64_t longest = 0;
    for (int64_t i = frame.start, codons = 0; i < frame.end; i += 3 * (codons + 1)) {
        codons = open_codons(frames, cuts, i, frame.end);
        longest = kacs_max(longest, codons);
    }
    sum->codons += (frame.end - frame.start) / 3;
    sum->longest += longest;
}

static void add_long_frames(const kacs_frames *frames, bool reverse, long_frames *sum)
{
    const uint64_t cuts = as_seen(sum->cuts, reverse);
    walk w = {frames, as_seen(sum->stops, reverse), .progress = {frames->context, 0}};
    while (next_frame(&w))
        if ((double)w.codons >= sum->least)
            add_long_frame(frames, cuts, (kacs_span){w.start, w.start + 3 * w.codons}, sum);
}

/* Without TGA as a stop, a frame that is too long for chance still holds a gene. If TGA does end
 * genes, most of that frame lies between two of them. If not, they cut it to pieces. In DNA that is
 * rich in G and C, chance makes frames as long as genes, and this cannot tell. */
bool kacs_frames_read_through(const kacs_frames *frames)
{
    const uint64_t stops = stops_of(frames->code);
    const uint64_t others = stops & ~(UINT64_C(1) << KACS_CODON_TGA);
    long_frames sum = {others, stops, .least = telling_length(frames, others)};
    if (others == stops || sum.least > GENE_CODONS)
        return false;
    add_long_frames(frames, false, &sum);
    if (frames->both_strands)
        add_long_frames(frames, true, &sum);
    /* Chance has a few long frames in any DNA, which TGA cuts too, but genes fill most of it. */
    return 100 * sum.longest < READ_THROUGH_PERCENT * sum.codons &&
           100 * (3 * sum.codons) > FILLED_PERCENT * frames->text->length;
}
