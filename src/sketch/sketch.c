/* A word survives a share d of differences with a chance of about exp(-d * its letters), which is
 * how Mash (Ondov et al. 2016) turns shared words into a distance.
 *
 * Cost: O(1) for 64 letters; a distance takes a few microseconds. */
#include "sketch/sketch.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "core/threads.h"
#include "input/files/on_demand.h"
#include "match/collection/sampling.h"

#include <math.h>

enum {
    SAMPLED_WORDS = 2048, /* at most, on one strand of a genome of the usual length */
    WORD_LETTERS = 20
};

typedef struct kacs_sketch {
    uint32_t *hashes; /* in order, each once */
    size_t count;
} kacs_sketch;

typedef struct sketcher {
    kacs_sketches *sketches;
    const kacs_genomes *genomes;
    int motif_letters;
    kacs_context *context;
} sketcher;

static bool hash_sample(kacs_sketch *sketch, const kacs_sample *sample)
{
    uint32_t *hashes = sketch->hashes = kacs_allocate(sample->count + 1, sizeof *hashes);
    if (!hashes)
        return false;
    for (size_t w = 0; w < sample->count; w++)
        hashes[w] =
            (uint32_t)(kacs_word_hash(kacs_word_prefix(sample->words[w], WORD_LETTERS)) >> 32);
    qsort(hashes, sample->count, sizeof *hashes, kacs_compare_uint32);
    for (size_t w = 0; w < sample->count; w++)
        if (sketch->count == 0 || hashes[w] != hashes[sketch->count - 1])
            hashes[sketch->count++] = hashes[w];
    return true;
}

static void sketch_one(void *data, size_t number, int worker)
{
    (void)worker;
    const sketcher *s = data;
    const bool both_strands = s->context->options.strand != KACS_STRAND_FORWARD;
    kacs_text spare = {0};
    kacs_sample sample = {0};
    const kacs_text *text = kacs_genome_letters(&s->genomes->items[number], &spare, s->context);
    if (text)
        kacs_context_require(s->context,
                             kacs_sample_take(&sample, text, s->motif_letters, both_strands) &&
                                 hash_sample(&s->sketches->items[number], &sample));
    free(sample.words);
    kacs_text_free(&spare);
    kacs_context_poll(s->context);
}

static void sketch_all(void *data)
{
    sketcher *s = data;
    kacs_parallel_for(s->context, s->context->options.threads, s->genomes->count, sketch_one, s);
}

bool kacs_sketches_take(kacs_sketches *sketches, const kacs_genomes *genomes, kacs_context *context)
{
    sketches->items = kacs_allocate_zeroed(genomes->count, sizeof *sketches->items);
    if (!kacs_context_require(context, sketches->items != NULL))
        return false;
    sketches->count = genomes->count;
    sketcher s = {sketches, genomes,
                  kacs_motif_letters(kacs_genomes_usual_length(genomes), SAMPLED_WORDS), context};
    return kacs_threads_run(context, context->options.threads, sketch_all, &s);
}

void kacs_sketches_free(kacs_sketches *sketches)
{
    for (size_t n = 0; n < sketches->count; n++)
        free(sketches->items[n].hashes);
    free(sketches->items);
}

double kacs_sketches_distance(const kacs_sketches *sketches, size_t x, size_t y)
{
    const kacs_sketch a = sketches->items[x];
    const kacs_sketch b = sketches->items[y];
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        const uint32_t left = a.hashes[i];
        const uint32_t right = b.hashes[j];
        shared += left == right;
        i += left <= right;
        j += right <= left;
    }
    const size_t fewer = a.count < b.count ? a.count : b.count;
    return shared > 0 ? log((double)fewer / (double)shared) / WORD_LETTERS : 1;
}
