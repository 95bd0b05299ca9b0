/* Which open reading frames are genes.
 *
 * A gene casts shadows: other frames over the same letters that also lack stops. Where the DNA is
 * rich in G and C, a shadow is often the longer. So frames are ranked by how much likelier their
 * codons are in a gene than anywhere in this genome. A first round knows only the usual shares of
 * the amino acids, and a second also the codons of the first round's genes.
 *
 * Invariant: frames of equal score are judged together, so their order plays no part.
 * Cost: linear in the frames' letters, and a sort of the frames. */
#include "translate/frames.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum {
    ROUNDS = 2,
    OVERLAP_PERCENT = 40, /* a frame is dropped once genes have so much of its letters */
    PRIOR_CODONS = 5000,  /* the usual shares weigh as much as so many codons of the genome's own */
    SCORE_UNITS = 1024,   /* in one natural unit of log-odds */
    LEAST_SCORE = 8 * SCORE_UNITS /* of a gene, unless the best frame has under twice that */
};

/* A codon scores this much more, times the share of stops in the genome. Where stops are common, a
 * long frame is a gene however unusual its protein is, as those of mitochondria are. */
static const double LENGTH_WEIGHT = 2;

/* Of the residues in Swiss-Prot, in parts per thousand. */
static const uint8_t USUAL_SHARES['Z' + 1] = {
    ['A'] = 83, ['C'] = 14, ['D'] = 55, ['E'] = 67, ['F'] = 39, ['G'] = 71, ['H'] = 23,
    ['I'] = 59, ['K'] = 58, ['L'] = 97, ['M'] = 24, ['N'] = 41, ['P'] = 47, ['Q'] = 39,
    ['R'] = 55, ['S'] = 66, ['T'] = 54, ['V'] = 69, ['W'] = 11, ['Y'] = 29};

/* `usage` counts the codons of the genes so far. */
static void score_codons(const kacs_frames *frames, const uint64_t *usage, int32_t *scores)
{
    const char *amino_acids = frames->code->amino_acids;
    double synonyms['Z' + 1] = {0};
    double all = 0;
    double used = 0;
    for (int c = 0; c < KACS_CODONS; c++) {
        synonyms[(int)amino_acids[c]] += (double)frames->census[c] + 1;
        all += (double)frames->census[c] + 1;
        used += (double)usage[c];
    }
    const double bonus = LENGTH_WEIGHT * synonyms['*'] / all;
    for (int c = 0; c < KACS_CODONS; c++) {
        const int letter = (unsigned char)amino_acids[c];
        const double seen = (double)frames->census[c] + 1;
        const double usual = USUAL_SHARES[letter] / 1000.0 * seen / synonyms[letter];
        const double in_genes = ((double)usage[c] + PRIOR_CODONS * usual) / (used + PRIOR_CODONS);
        scores[c] =
            letter == '*' ? 0 : (int32_t)lround(SCORE_UNITS * (log(in_genes * all / seen) + bonus));
    }
}

/* A frame may begin long before its gene, so only its best stretch counts. */
static void find_core(const kacs_frames *frames, kacs_frame *frame, const int32_t *scores)
{
    uint32_t first = 0;
    uint32_t end = frame->codons;
    frame->score = 0;
    int64_t stretch = 0;
    for (uint32_t n = 0, start = 0; n < frame->codons; n++) {
        start = stretch > 0 ? start : n;
        stretch = kacs_max(stretch, 0) + scores[kacs_frame_codon(frames, frame, n)];
        if (stretch > frame->score) {
            frame->score = stretch;
            first = start;
            end = n + 1;
        }
    }
    frame->core_start = frame->start + 3 * (frame->reverse ? frame->codons - end : first);
    frame->core_end = frame->core_start + 3 * (end - first);
}

static int best_first(const void *first, const void *second)
{
    const int64_t a = ((const kacs_frame *)first)->score;
    const int64_t b = ((const kacs_frame *)second)->score;
    return (a < b) - (a > b);
}

static bool is_free(const uint64_t *taken, const kacs_frame *frame)
{
    return 100 * kacs_count_bits(taken, frame->core_start, frame->core_end) <
           OVERLAP_PERCENT * (int64_t)(frame->core_end - frame->core_start);
}

/* Moves the genes to the front of the frames, and returns their number. */
static size_t take_genes(kacs_frames *frames, uint64_t *taken)
{
    kacs_frame *items = frames->items;
    qsort(items, frames->count, sizeof *items, best_first);
    const int64_t least = kacs_min(LEAST_SCORE, items[0].score / 2);
    size_t genes = 0;
    size_t marked = 0;
    for (size_t n = 0; n < frames->count && items[n].score >= least; n++) {
        const kacs_frame frame = items[n];
        for (; marked < genes && items[marked].score > frame.score; marked++)
            kacs_set_bits(taken, items[marked].core_start, items[marked].core_end);
        if (is_free(taken, &frame)) {
            items[n] = items[genes];
            items[genes++] = frame;
        }
    }
    return genes;
}

bool kacs_genes_select(kacs_frames *frames)
{
    const size_t words = (size_t)frames->text->length / 64 + 1;
    uint64_t *taken = kacs_allocate(words, sizeof *taken);
    if (!taken)
        return false;
    size_t genes = 0;
    kacs_progress progress = {frames->context, 0};
    for (int round = 0; frames->count > 0 && round < ROUNDS; round++) {
        uint64_t usage[KACS_CODONS] = {0};
        for (const kacs_frame *gene = frames->items; gene < frames->items + genes; gene++)
            for (size_t n = 0; n < gene->codons; n++)
                usage[kacs_frame_codon(frames, gene, n)]++;
        int32_t scores[KACS_CODONS];
        score_codons(frames, usage, scores);
        for (size_t n = 0;
             n < frames->count && kacs_progress_step(&progress, frames->items[n].codons); n++)
            find_core(frames, &frames->items[n], scores);
        memset(taken, 0, words * sizeof *taken);
        genes = take_genes(frames, taken);
    }
    frames->count = genes;
    free(taken);
    return kacs_context_running(frames->context);
}
