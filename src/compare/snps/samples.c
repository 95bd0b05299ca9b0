/* Only an alignment shows which samples are bad, and those must have no say in the reference. So
 * it is chosen again from those that prove sound, and they are judged again if it changes.
 *
 * Cost: an index for each species, and as a rule one projection of each genome. */
#include "compare/snps/samples.h"

#include "compare/snps/steps.h"
#include "core/threads.h"

#include <math.h>

enum {
    MOST_REFERENCES = 3 /* that are tried for a species; verdicts near a limit could alternate */
};

static double repeated_share(const kacs_sketch *sketch)
{
    return (double)sketch->repeated / (double)kacs_max((int64_t)sketch->count, 1);
}

static void judge_by_sketches(const kacs_samples *s, size_t species, kacs_context *context)
{
    const kacs_snp_group group = kacs_samples_of(s, species);
    const uint32_t *end = group.members + group.count;
    double least = 1;
    for (const uint32_t *g = group.members; g < end; g++)
        least = fmin(least, repeated_share(&s->taxonomy.sketches[*g]));
    for (const uint32_t *g = group.members; g < end && kacs_context_poll(context); g++) {
        const kacs_genome *genome = &s->genomes->items[*g];
        s->signs[*g] = (kacs_qc_metrics){
            genome, .repeated = repeated_share(&s->taxonomy.sketches[*g]), .least_repeated = least,
            .contaminant = kacs_taxonomy_contaminant(&s->taxonomy, s->genomes, species, *g)};
        s->verdicts[*g] = kacs_judge_genome(genome, &s->signs[*g]);
    }
}

bool kacs_samples_group(kacs_samples *samples, const kacs_genomes *genomes, kacs_strand strand,
                        kacs_context *context)
{
    kacs_samples *s = samples;
    *s = (kacs_samples){genomes,
                        {.core = -1, .strand = strand},
                        .verdicts = kacs_allocate(genomes->count, sizeof *s->verdicts),
                        .signs = kacs_allocate(genomes->count, sizeof *s->signs)};
    if (!kacs_context_require(context, s->verdicts && s->signs) ||
        !kacs_taxonomy_find(&s->taxonomy, genomes, KACS_SPECIES, strand != KACS_STRAND_FORWARD,
                            context))
        return false;
    for (size_t species = 0; species < s->taxonomy.count; species++)
        judge_by_sketches(s, species, context);
    return kacs_context_running(context);
}

void kacs_samples_free(kacs_samples *samples)
{
    kacs_taxonomy_free(&samples->taxonomy);
    free(samples->verdicts);
    free(samples->signs);
}

/* Copies the run's verdicts to the samples, and returns whether another set of them is sound. */
static bool take_verdicts(const kacs_samples *samples, const kacs_snp_run *run)
{
    bool changed = false;
    for (size_t g = 0; g < run->snps->genomes->count; g++) {
        kacs_verdict *verdict = &samples->verdicts[run->members[g]];
        changed |= (verdict->status == KACS_SAMPLE_OK) != kacs_snps_is_sound(run->snps, g);
        *verdict = run->snps->verdicts[g];
    }
    return changed;
}

static bool judge_species(const kacs_samples *samples, kacs_snp_run *run)
{
    const kacs_genome *reference = kacs_reference_choose(run);
    for (int round = 0; reference && round < MOST_REFERENCES && !kacs_snp_run_is_on(run, reference);
         round++)
        if (kacs_align_genomes(run, reference) && kacs_snp_judge(run, samples->signs) &&
            take_verdicts(samples, run))
            reference = kacs_reference_choose(run);
    return kacs_context_running(run->context);
}

typedef struct judging {
    const kacs_samples *samples;
    kacs_species_fn *then;
    void *data;
    kacs_context *context;
} judging;

static void judge_all(void *data)
{
    const judging *j = data;
    for (size_t s = 0; s < j->samples->taxonomy.count && kacs_context_running(j->context); s++) {
        const kacs_snp_group group = kacs_samples_of(j->samples, s);
        if (group.count < 2)
            continue;
        kacs_snp_run run;
        if (kacs_snp_run_open(&run, group, &j->samples->params, j->context) &&
            judge_species(j->samples, &run) && j->then)
            j->then(j->data, &run, s);
        kacs_snp_run_close(&run);
    }
}

bool kacs_samples_judge(kacs_samples *samples, kacs_species_fn *then, void *data,
                        kacs_context *context)
{
    if (!kacs_threads_run(context, context->threads, judge_all,
                          &(judging){samples, then, data, context}))
        return false;
    kacs_verdicts_notify(samples->verdicts, samples->genomes->count, context);
    return true;
}

kacs_verdict *kacs_samples_check(const kacs_genomes *genomes, kacs_strand strand,
                                 kacs_context *context)
{
    kacs_samples samples;
    kacs_verdict *verdicts = NULL;
    if (kacs_samples_group(&samples, genomes, strand, context) &&
        kacs_samples_judge(&samples, NULL, NULL, context)) {
        verdicts = samples.verdicts;
        samples.verdicts = NULL;
    }
    kacs_samples_free(&samples);
    return verdicts;
}
