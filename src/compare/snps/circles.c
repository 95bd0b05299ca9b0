/* An assembler may run on past the start of a circle, or go round it twice. In a reference, the
 * SNPs of that overlap would count twice, or be lost as those of a repeat.
 *
 * The contigs of a draft are left alone, since many have a repeat at both ends.
 *
 * Cost: linear in the reference. */
#include "compare/snps/steps.h"

enum {
    ANCHOR = 64,       /* bases, which are one word of a plane */
    ANCHOR_ERRORS = 3, /* chance gives 48 */
    SLACK_PARTS = 100, /* the indels of a noisy overlap shift it by one base in so many, */
    LEAST_CIRCLE = 200 /* and a shorter period is that of a satellite */
};

static bool anchors_agree(const kacs_text *text, int64_t i, int64_t j)
{
    return kacs_popcount(kacs_text_mismatches(text, i, text, j)) <= ANCHOR_ERRORS;
}

/* Whether the last bases of a segment also lie about one period earlier. */
static bool ends_in_repeat(const kacs_text *text, kacs_span segment, int64_t period)
{
    const int64_t last = segment.end - ANCHOR;
    const int64_t slack = kacs_min((last - segment.start - period) / SLACK_PARTS, period - 1);
    for (int64_t shift = -slack; shift <= slack; shift++)
        if (anchors_agree(text, last - period + shift, last))
            return true;
    return false;
}

/* The length of a segment without its overlap. A start that recurs at once is in a satellite. */
static int64_t period_of(const kacs_text *text, kacs_span segment)
{
    const int64_t length = segment.end - segment.start;
    for (int64_t period = 1; period <= length - ANCHOR; period++) {
        if (!anchors_agree(text, segment.start, segment.start + period))
            continue;
        if (period < LEAST_CIRCLE)
            break;
        if (ends_in_repeat(text, segment, period))
            return period;
    }
    return length;
}

static bool is_whole_record(const kacs_genome *genome, size_t segment)
{
    return kacs_genome_border(genome, segment, false).ends_record &&
           kacs_genome_border(genome, segment, true).ends_record;
}

bool kacs_circles_trim(kacs_genome *genome, const kacs_text *letters)
{
    kacs_genome whole = *genome;
    whole.text = *letters;
    kacs_text *text = &genome->text;
    uint8_t *codes = kacs_allocate((size_t)letters->length, 1);
    const bool ok =
        kacs_text_create(text, KACS_DNA_PLANES, letters->length, letters->segments) && codes;
    text->length = 0;
    for (size_t s = 0; ok && s < letters->segments; s++) {
        kacs_span kept = kacs_text_segment(letters, s);
        if (genome->record_count <= KACS_MOST_MOLECULES && is_whole_record(&whole, s))
            kept.end = kept.start + period_of(letters, kept);
        kacs_text_unpack(letters, kept, codes + text->length);
        text->length += kept.end - kept.start;
        text->bounds[s + 1] = (uint32_t)text->length;
    }
    if (ok)
        kacs_text_fill(text, codes);
    free(codes);
    return ok && kacs_text_guide(text);
}
