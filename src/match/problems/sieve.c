/* Where many reads have the same repeat, each suffix that begins in it has an anchor in each of
 * them, and nearly all fail at the repeat's end. Such suffixes are sorted, and walk down a trie of
 * the whole targets together (prefix_walk.c). Only those that it leaves need a search.
 *
 * Invariant: a suffix is ruled out only if it overlaps nothing, so the links are those of a search
 * of every suffix, down to the choice among equally long ones.
 * Cost: a sort of those suffixes, and a walk that stops at about the cost of their searches. */
#include "match/problems/sieve.h"

#include "core/parallel.h"

enum {
    SLICE = 1 << 14, /* suffixes that share a walk, enough to repay its first fronts */
    SHARERS = 8,     /* a front that fewer suffixes share costs more than it saves them */
    AMPLE_CREDIT =
        1 << 20 /* nodes; each suffix earns one for each word of the search it may save */
};

static bool prepare(kacs_sieve *s)
{
    const kacs_prefix_index *prefixes = s->prefixes;
    const kacs_text *text = &prefixes->index.text;
    s->targets = kacs_allocate(2 * prefixes->count, sizeof *s->targets);
    s->barren = kacs_allocate_zeroed((size_t)text->length, sizeof *s->barren);
    if (!s->targets || !s->barren)
        return false;
    for (size_t n = 0; n < prefixes->count; n++) {
        const uint32_t segment = prefixes->segments[n];
        s->targets[n] =
            (kacs_target){kacs_text_word(text, text->bounds[segment]), text->bounds[segment],
                          text->bounds[segment + 1], kacs_record_of(s->genome, segment)};
    }
    kacs_targets_sort(text, s->targets, prefixes->count);
    for (size_t n = 0; n < prefixes->count; n++)
        if (s->targets[n].start < s->genome->text.length)
            s->targets[prefixes->count + s->forward_count++] = s->targets[n];
    return true;
}

/* The suffixes of one strand. */
typedef struct sifting {
    kacs_sieve *sieve;
    const bool *chosen;
    kacs_span lengths;
    bool reverse;
    uint32_t *starts;
    size_t count;
    size_t room;
    kacs_yfast sorted;
} sifting;

static bool list_crowded(sifting *f)
{
    const kacs_sieve *s = f->sieve;
    kacs_progress progress = {&s->job->context, 0};
    const size_t segments = s->genome->text.segments;
    for (size_t n = 0; n < segments; n++) {
        const kacs_side side = kacs_side_of(s->genome, f->reverse ? segments + n : n);
        if (!side.closes || !f->chosen[side.record])
            continue;
        for (int64_t start = kacs_max(side.letters.start, side.letters.end - f->lengths.end + 1);
             start <= side.letters.end - f->lengths.start; start++) {
            if (!kacs_progress_step(&progress, KACS_CROWDED_ANCHORS))
                return false;
            if (kacs_prefix_index_crowd(s->prefixes, start) <= KACS_CROWDED_ANCHORS)
                continue;
            if (!kacs_job_charge(s->job, KACS_SORTED_PLACE_BYTES) ||
                !kacs_context_require(progress.context,
                                      KACS_RESERVE(f->starts, f->room, f->count + 1)))
                return false;
            f->starts[f->count++] = (uint32_t)start;
        }
    }
    return true;
}

/* Two reverse strands overlap only as their records do the other way round. */
static void sift_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const sifting *f = data;
    const kacs_sieve *s = f->sieve;
    const kacs_text *text = &s->prefixes->index.text;
    const kacs_chance *rules = &s->prefixes->planner.chance;
    kacs_context *context = &s->job->context;
    kacs_prefix_walk walk = {text,
                             f->reverse ? s->targets + s->prefixes->count : s->targets,
                             f->reverse ? s->forward_count : s->prefixes->count,
                             rules->errors,
                             rules->edit ? rules->errors : 0,
                             .progress = {context, 0}};
    for (size_t n = slice * SLICE; n < (slice + 1) * SLICE && n < f->count; n++) {
        const int64_t start = f->sorted.places[n];
        const size_t segment = kacs_text_find_segment(text, start);
        const int64_t end = text->bounds[segment + 1];
        const kacs_walk_query query = {
            {start, end},
            kacs_record_of(s->genome, segment),
            (int)kacs_overlap_errors(s->params, end - start),
            f->sorted.places[kacs_min((int64_t)n + SHARERS, (int64_t)f->count - 1)]};
        if (walk.credit < AMPLE_CREDIT)
            walk.credit += kacs_prefix_index_crowd(s->prefixes, start);
        s->barren[start] = kacs_prefix_walk_refutes(&walk, &query);
        if (!kacs_progress_step(&walk.progress, KACS_CROWDED_ANCHORS))
            break;
    }
    kacs_prefix_walk_free(&walk);
}

static void sift_strand(sifting f)
{
    kacs_job *job = f.sieve->job;
    if (list_crowded(&f) && f.count > 0 &&
        kacs_yfast_build(&f.sorted, &f.sieve->prefixes->index.text, f.starts, f.count,
                         job->settings.threads, &job->context))
        kacs_parallel_for(&job->context, job->settings.threads, (f.count + SLICE - 1) / SLICE,
                          sift_slice, &f);
    kacs_yfast_free(&f.sorted);
    free(f.starts);
    kacs_budget_refund(&job->context, (int64_t)f.count * KACS_SORTED_PLACE_BYTES);
}

bool kacs_sieve_sift(kacs_sieve *sieve, const bool *chosen, kacs_span lengths)
{
    kacs_context *context = &sieve->job->context;
    const int64_t bytes = sieve->prefixes->index.text.length * (int64_t)sizeof *sieve->barren +
                          3 * (int64_t)(sieve->prefixes->count * sizeof *sieve->targets);
    if (!sieve->barren &&
        !(kacs_job_charge(sieve->job, bytes) && kacs_context_require(context, prepare(sieve))))
        return false;
    sift_strand((sifting){sieve, chosen, lengths, .reverse = false});
    if (sieve->job->settings.both_strands)
        sift_strand((sifting){sieve, chosen, lengths, .reverse = true});
    return kacs_context_running(context);
}

void kacs_sieve_free(kacs_sieve *sieve)
{
    free(sieve->targets);
    free(sieve->barren);
}
