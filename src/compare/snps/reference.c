/* A genome is central if it has many of the words of the others, which an outgroup, a fragment and
 * a draft with holes do not. Among those that are central enough, few contigs count too.
 *
 * The others are a panel of the first genomes in the order of their digests, which is as good as
 * random. The candidates are the panel and the least broken of the rest.
 *
 * Invariant: the choice does not depend on the order of the input.
 * Cost: a sample of the words of at most 2 * PANEL genomes, however many there are. */
#include "compare/snps/reference.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "input/files/on_demand.h"
#include "match/collection/sampling.h"

#include <math.h>

enum {
    PANEL = 64,
    SAMPLED_WORDS = 1 << 13, /* at most, on one strand of a genome of the usual length */
    WORD_LETTERS = 20,       /* chance seldom gives such a word, and strains still share many */
    CONTIG_PRICE = 1000      /* letters: a break costs the sites around it, and muddles positions */
};

static const double MOST_EXCESS = 1.25;     /* of one length over another of the same species */
static const double SAMPLING_NOISE = 0.005; /* of the share of words, among near copies */

typedef struct candidate {
    const kacs_genome *genome;
    kacs_sample sample;
    double shared; /* its words that another genome of the panel has, on average */
} candidate;

typedef struct word_count {
    kacs_word word;    /* 0 in an empty slot */
    uint32_t genomes;  /* of the panel that have it */
    uint32_t last_use; /* so that a repeat counts once in each pass over a genome */
} word_count;

typedef struct election {
    candidate candidates[2 * PANEL]; /* the panel comes first */
    size_t count;
    size_t panel;
    int motif_letters;
    bool both_strands;
    kacs_context *context;
} election;

/* The share of a genome that its breaks leave useful, roughly. */
static double contiguity(const kacs_genome *genome)
{
    const double length = (double)genome->text.length;
    return length / (length + CONTIG_PRICE * (double)genome->text.segments);
}

static void nominate(election *e, const kacs_genomes *genomes, const uint32_t *order)
{
    e->panel = (size_t)kacs_min((int64_t)genomes->count, PANEL);
    for (size_t n = 0; n < genomes->count; n++) {
        const kacs_genome *genome = &genomes->items[order[n]];
        size_t slot = e->count;
        for (; slot > e->panel && contiguity(e->candidates[slot - 1].genome) < contiguity(genome);
             slot--)
            if (slot < 2 * PANEL)
                e->candidates[slot] = e->candidates[slot - 1];
        if (slot < 2 * PANEL)
            e->candidates[slot].genome = genome;
        e->count += e->count < 2 * PANEL;
    }
}

static double length_of(const candidate *c)
{
    return (double)c->genome->text.length;
}

static double shared_by(const candidate *c)
{
    return c->shared;
}

/* The value that so many of the panel's lie below. */
static double ranked(const election *e, double (*value)(const candidate *c), size_t rank)
{
    double sorted[PANEL] = {0};
    for (size_t n = 0; n < e->panel; n++)
        sorted[n] = value(&e->candidates[n]);
    qsort(sorted, e->panel, sizeof *sorted, kacs_compare_double);
    return sorted[rank];
}

static void take_sample(void *data, size_t number, int worker)
{
    (void)worker;
    election *e = data;
    candidate *c = &e->candidates[number];
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(c->genome, &spare, e->context);
    kacs_sample sample = {0};
    if (text)
        kacs_context_require(e->context,
                             kacs_sample_take(&sample, text, e->motif_letters, e->both_strands));
    c->sample = sample;
    kacs_text_free(&spare);
    kacs_context_poll(e->context);
}

/* The slot that holds a word's first letters, or the empty one that can. */
static word_count *slot_of(word_count *table, int bits, kacs_word word)
{
    size_t slot = kacs_word_hash(word) >> (64 - bits);
    while (table[slot].word && table[slot].word != word)
        slot = (slot + 1) & kacs_low_bits(bits);
    return &table[slot];
}

static bool count_shared_words(election *e)
{
    size_t words = 0;
    for (size_t n = 0; n < e->panel; n++)
        words += e->candidates[n].sample.count;
    const int bits = kacs_bit_width(words + words / 4 + 1);
    word_count *table = kacs_allocate_zeroed((size_t)1 << bits, sizeof *table);
    uint32_t use = 1;
    for (size_t n = 0; table && n < e->panel; n++, use++) {
        const kacs_sample *sample = &e->candidates[n].sample;
        for (size_t w = 0; w < sample->count; w++) {
            const kacs_word word = kacs_word_prefix(sample->words[w], WORD_LETTERS);
            word_count *slot = slot_of(table, bits, word);
            *slot = (word_count){word, slot->genomes + (slot->last_use != use), use};
        }
    }
    for (size_t n = 0; table && n < e->count; n++, use++) {
        candidate *c = &e->candidates[n];
        const uint32_t own = n < e->panel;
        for (size_t w = 0; w < c->sample.count; w++) {
            word_count *slot =
                slot_of(table, bits, kacs_word_prefix(c->sample.words[w], WORD_LETTERS));
            c->shared += slot->word && slot->last_use != use ? slot->genomes - own : 0;
            slot->last_use = use;
        }
        c->shared /= (double)(e->panel - own);
    }
    const bool counted = table != NULL;
    free(table);
    return counted;
}

/* Central enough is no further below the median than the best of the panel is above it. One of the
 * panel has both the median of shared words or more and the median length or less, so one wins
 * unless it is too short. */
static const kacs_genome *best_of_length(const election *e, double shortest, double longest)
{
    const double median = ranked(e, shared_by, e->panel / 2);
    const double least =
        fmin(2 * median - ranked(e, shared_by, e->panel - 1), median * (1 - SAMPLING_NOISE));
    const kacs_genome *best = NULL;
    double best_score = -1;
    for (const candidate *c = e->candidates; c < e->candidates + e->count; c++) {
        const double score = (c->shared + 1) * contiguity(c->genome);
        if (c->shared >= least && length_of(c) >= shortest && length_of(c) <= longest &&
            score > best_score) {
            best = c->genome;
            best_score = score;
        }
    }
    return best;
}

/* A long genome may be contaminated, and a short one a fragment. Among a few genomes, a fragment
 * can be central. */
static const kacs_genome *winner(const election *e)
{
    const double usual = ranked(e, length_of, e->panel / 2);
    const kacs_genome *best = best_of_length(e, usual / MOST_EXCESS, usual * MOST_EXCESS);
    return best ? best : best_of_length(e, 0, usual * MOST_EXCESS);
}

const kacs_genome *kacs_reference_choose(const kacs_genomes *genomes, const uint32_t *order,
                                         bool both_strands, kacs_context *context)
{
    election e = {.both_strands = both_strands, .context = context};
    nominate(&e, genomes, order);
    e.motif_letters =
        kacs_motif_letters((int64_t)ranked(&e, length_of, e.panel / 2), SAMPLED_WORDS);
    const bool ok =
        kacs_parallel_for(context, context->options.threads, e.count, take_sample, &e) &&
        kacs_context_require(context, count_shared_words(&e));
    for (size_t n = 0; n < e.count; n++)
        free(e.candidates[n].sample.words);
    return ok ? winner(&e) : NULL;
}
