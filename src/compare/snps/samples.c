/* Only an alignment shows which samples are bad, and those must have no say in the reference. So
 * it is chosen again from those that prove sound, and they are judged again if it changes.
 *
 * A genome that proves to be a stranger to the reference leaves the species.
 * A species of a database keeps its reference, unless newcomers show that to be a bad sample.
 *
 * Cost: an index for each species, and as a rule one projection of each genome. */
#include "compare/snps/samples.h"

#include "compare/snps/steps.h"
#include "core/budget.h"
#include "core/notices.h"
#include "core/threads.h"
#include "database/database.h"

#include <math.h>
#include <string.h>

enum {
    MOST_REFERENCES = 3, /* that are tried for a species; verdicts near a limit could alternate */
    MOST_SPLITS = 4,   /* so that no genome is projected more often, however many share a plasmid */
    TRIAL_GENOMES = 32 /* beside which a stored reference is judged again */
};

/* A stored reference is not doubted for its length, unless a newcomer's differs by this factor. */
static const double DOUBTFUL_LENGTH = 1.1;

static double repeated_share(const kacs_sketch *sketch)
{
    return (double)sketch->repeated / (double)kacs_max((int64_t)sketch->count, 1);
}

/* A database remembers it, since a run may have only some of its species. */
static const char *stored_contaminant(kacs_snp_group group, const kacs_genome *genome)
{
    const char *name = genome->stored.contaminant;
    for (size_t n = 0; name && n < group.count; n++)
        if (strcmp(group.genomes->items[group.members[n]].name, name) == 0)
            return NULL;
    return name;
}

static void judge_by_sketches(kacs_samples *s, size_t species, kacs_context *context)
{
    const kacs_snp_group group = kacs_samples_of(s, species);
    const uint32_t *end = group.members + group.count;
    double least = 1;
    for (const uint32_t *g = group.members; g < end; g++)
        least = fmin(least, repeated_share(&s->taxonomy.sketches[*g]));
    for (const uint32_t *g = group.members; g < end && kacs_context_poll(context); g++) {
        const kacs_genome *genome = &s->genomes->items[*g];
        const kacs_genome *held = kacs_taxonomy_contaminant(&s->taxonomy, s->genomes, species, *g);
        s->signs[*g] = (kacs_qc_metrics){
            genome, .repeated = repeated_share(&s->taxonomy.sketches[*g]), .least_repeated = least,
            .contaminant = held ? held->name : stored_contaminant(group, genome)};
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
                        .signs = kacs_allocate(genomes->count, sizeof *s->signs),
                        .leading = genomes->count,
                        .context = context};
    if (!kacs_context_require(context, s->verdicts && s->signs) ||
        !kacs_taxonomy_find(&s->taxonomy, genomes, KACS_SPECIES, strand != KACS_STRAND_FORWARD,
                            context))
        return false;
    s->sketch_bytes = kacs_sketches_bytes(s->taxonomy.sketches, genomes->count);
    context->held += s->sketch_bytes;
    for (size_t species = 0; species < s->taxonomy.count; species++)
        judge_by_sketches(s, species, context);
    return kacs_context_running(context);
}

void kacs_samples_free(kacs_samples *samples)
{
    if (samples->context)
        kacs_budget_refund(samples->context, samples->sketch_bytes);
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

static bool judge_on(const kacs_samples *samples, kacs_snp_run *run, const kacs_genome *reference)
{
    return kacs_align_genomes(run, reference) && kacs_snp_judge(run, samples->signs);
}

static bool judge_afresh(const kacs_samples *samples, kacs_snp_run *run)
{
    const kacs_genome *reference = kacs_reference_choose(run);
    for (int round = 0; reference && round < MOST_REFERENCES && !kacs_snp_run_is_on(run, reference);
         round++)
        if (judge_on(samples, run, reference) && take_verdicts(samples, run))
            reference = kacs_reference_choose(run);
    return kacs_context_running(run->context);
}

/* ---- A stored reference ---- */

static bool differ_in_length(const kacs_genome *a, const kacs_genome *b)
{
    return (double)kacs_max(a->text.length, b->text.length) >
           DOUBTFUL_LENGTH * (double)kacs_min(a->text.length, b->text.length);
}

/* Its number in a run; the count of that if it was removed. */
static size_t find_stored(const kacs_snp_run *run, const kacs_genome *stored)
{
    const kacs_genomes *genomes = run->snps->genomes;
    size_t g = 0;
    while (g < genomes->count && (genomes->items[g].stored.species == 0 ||
                                  genomes->items[g].stored.id != stored->stored.id))
        g++;
    return g;
}

/* For a run on that reference, before the samples have taken its verdicts. */
static bool is_in_doubt(const kacs_samples *samples, const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const size_t own = find_stored(run, run->reference);
    const bool is_doubtful = own < genomes->count && kacs_reference_is_doubtful(run->snps, own);
    for (size_t g = 0; g < genomes->count; g++)
        if ((genomes->items[g].stored.species != run->stored_species ||
             (samples->has_lost && own == genomes->count)) &&
            samples->verdicts[run->members[g]].status == KACS_SAMPLE_OK &&
            !kacs_snps_is_stranger(run->snps, g) &&
            (is_doubtful || differ_in_length(run->reference, &genomes->items[g])))
            return true;
    return false;
}

/* The reference itself, and a sample of the others that is as good as random. At least half are
 * stored genomes if there are so many, so that one bad batch cannot outvote them. */
static size_t pick_for_trial(const kacs_snp_run *run, const kacs_genome *reference,
                             uint32_t members[TRIAL_GENOMES])
{
    const kacs_genomes *genomes = run->snps->genomes;
    const size_t own = find_stored(run, reference);
    size_t count = 0;
    if (own < genomes->count)
        members[count++] = run->members[own];
    for (int is_stored = 0; is_stored <= 1; is_stored++)
        for (const uint32_t *g = run->order; g < run->order + genomes->count; g++)
            if (*g != own && !kacs_snps_is_stranger(run->snps, *g) &&
                (genomes->items[*g].stored.species == run->stored_species) == is_stored &&
                count < (is_stored ? TRIAL_GENOMES : TRIAL_GENOMES / 2))
                members[count++] = run->members[*g];
    return count;
}

/* Whether a run without the database takes it for a bad sample, or takes a reference that seems
 * partial beside it. One that was removed is judged by its length. */
static bool proves_bad(const kacs_samples *samples, const kacs_snp_run *run,
                       const kacs_genome *reference)
{
    uint32_t members[TRIAL_GENOMES];
    const kacs_snp_group group = {samples->genomes, samples->verdicts, members,
                                  pick_for_trial(run, reference, members)};
    kacs_snp_run trial;
    bool is_bad = false;
    if (kacs_snp_run_open(&trial, group, &samples->params, run->context) &&
        judge_afresh(samples, &trial)) {
        const size_t own = find_stored(&trial, reference);
        const size_t best = (size_t)(trial.reference - trial.snps->genomes->items);
        const int64_t lengths[] = {trial.reference->text.length, reference->text.length};
        const uint32_t *in_run =
            bsearch(&trial.members[best], run->members, run->snps->genomes->count,
                    sizeof *run->members, kacs_compare_uint32);
        is_bad = kacs_snps_is_sound(trial.snps, best) &&
                 (run->snps->verdicts[in_run - run->members].status == KACS_SAMPLE_PARTIAL ||
                  (own < group.count ? !kacs_snps_is_sound(trial.snps, own)
                                     : kacs_is_too_long(kacs_max(lengths[0], lengths[1]),
                                                        kacs_min(lengths[0], lengths[1]))));
    }
    kacs_snp_run_close(&trial);
    return is_bad;
}

/* Sets `reference` to NULL if the database has none for the species. */
static bool find_stored_reference(const kacs_genomes *genomes, const kacs_species *species,
                                  const kacs_genome **reference, kacs_context *context)
{
    *reference = NULL;
    for (const uint32_t *g = species->members; g < species->members + species->count; g++)
        if (!kacs_is_newcomer(species, &genomes->items[*g]))
            return kacs_database_reference(genomes->items[*g].stored.database, species->stored,
                                           reference, context);
    return true;
}

/* ---- All species ---- */

typedef struct judging {
    kacs_samples *samples;
    kacs_species_fn *then;
    void *data;
    kacs_context *context;
} judging;

/* Takes genomes out of a species, and frees their list. Returns whether any have left; the verdicts
 * are then those of the sketches again. */
static bool expel(const judging *j, size_t species, uint32_t *genomes, size_t count)
{
    kacs_taxonomy *taxonomy = &j->samples->taxonomy;
    const size_t known = taxonomy->count;
    const bool has_split =
        kacs_context_require(j->context, genomes != NULL) && count > 0 &&
        count < taxonomy->species[species].count &&
        taxonomy->species[species].splits < MOST_SPLITS &&
        kacs_taxonomy_split(taxonomy, j->samples->genomes, species, genomes, count, j->context);
    free(genomes);
    if (has_split)
        judge_by_sketches(j->samples, species, j->context);
    for (size_t s = known; has_split && s < taxonomy->count; s++)
        judge_by_sketches(j->samples, s, j->context);
    return has_split;
}

static bool expel_strangers(const judging *j, size_t species, const kacs_snp_run *run)
{
    const size_t total = run->snps->genomes->count;
    uint32_t *strangers = kacs_allocate(total, sizeof *strangers);
    size_t count = 0;
    for (size_t g = 0; strangers && g < total; g++)
        if (kacs_snps_is_stranger(run->snps, g))
            strangers[count++] = run->members[g];
    return expel(j, species, strangers, count);
}

/* A stored reference may be a mixture of two species, whose genomes have joined it one by one, and
 * pass for its parts. Those leave that a run on the files would put in another species. */
static bool expel_ingredients(const judging *j, size_t species, const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const size_t own = find_stored(run, run->reference);
    kacs_taxonomy groups = {0};
    uint32_t *parts = kacs_allocate(genomes->count, sizeof *parts);
    size_t count = 0;
    const bool ok =
        parts && own < genomes->count &&
        kacs_taxonomy_of_some(&groups, &j->samples->taxonomy, j->samples->genomes, run->members,
                              genomes->count, KACS_SPECIES_LIMIT, j->context);
    for (const kacs_species *s = groups.species; ok && s < groups.species + groups.count; s++) {
        bool stays = !kacs_can_hold(run->reference, &j->samples->genomes->items[*s->members]);
        for (size_t n = 0; n < s->count; n++)
            stays |= s->members[n] == run->members[own];
        for (size_t n = 0; !stays && n < s->count; n++)
            parts[count++] = s->members[n];
    }
    kacs_taxonomy_free(&groups);
    if (count > 1)
        qsort(parts, count, sizeof *parts, kacs_compare_uint32);
    return expel(j, species, parts, count);
}

/* Opens a run, and leaves it on the reference that the species is to have. False if the species has
 * lost some genomes instead, or the context has stopped. */
static bool judge_species(const judging *j, size_t species, const kacs_genome *stored,
                          kacs_snp_run *run)
{
    const kacs_samples *samples = j->samples;
    const kacs_snp_group group = kacs_samples_of(samples, species);
    if (!kacs_snp_run_open(run, group, &samples->params, j->context))
        return false;
    if (!stored)
        return judge_afresh(samples, run);
    run->stored_species = samples->taxonomy.species[species].stored;
    if (!judge_on(samples, run, stored))
        return false;
    const bool is_doubted = is_in_doubt(samples, run);
    if (is_doubted && expel_ingredients(j, species, run))
        return false;
    if (!is_doubted || !proves_bad(samples, run, stored)) {
        take_verdicts(samples, run);
        return kacs_context_running(j->context);
    }
    kacs_snp_run_close(run);
    return kacs_snp_run_open(run, group, &samples->params, j->context) &&
           judge_afresh(samples, run);
}

bool kacs_samples_concern(const kacs_samples *samples, size_t number)
{
    const kacs_species *species = &samples->taxonomy.species[number];
    for (const uint32_t *g = species->members; g < species->members + species->count; g++)
        if (*g < samples->leading || kacs_is_newcomer(species, &samples->genomes->items[*g]))
            return true;
    return samples->has_lost;
}

/* False if it has lost some genomes, and must be judged again. */
static bool settle_species(const judging *j, size_t number)
{
    const kacs_species *species = &j->samples->taxonomy.species[number];
    const kacs_genome *stored = NULL;
    if (!kacs_samples_concern(j->samples, number) ||
        !find_stored_reference(j->samples->genomes, species, &stored, j->context) ||
        (species->count < 2 && !stored))
        return true;
    kacs_snp_run run;
    const bool is_settled = judge_species(j, number, stored, &run) &&
                            !expel_strangers(j, number, &run) && kacs_context_running(j->context);
    if (is_settled) {
        if (stored && run.stored_species == 0)
            kacs_notify(j->context, (kacs_notice){KACS_NOTICE_NEW_REFERENCE, run.reference->name,
                                                  .other = stored->name});
        if (j->then && species->count > 1)
            j->then(j->data, &run, number);
    }
    kacs_snp_run_close(&run);
    return is_settled;
}

static void judge_all(void *data)
{
    const judging *j = data;
    for (size_t s = 0; s < j->samples->taxonomy.count && kacs_context_running(j->context);)
        s += settle_species(j, s);
}

bool kacs_samples_judge(kacs_samples *samples, kacs_species_fn *then, void *data,
                        kacs_context *context)
{
    if (!kacs_threads_run(context, context->threads, judge_all,
                          &(judging){samples, then, data, context}))
        return false;
    kacs_verdicts_notify(samples->verdicts, samples->leading, context);
    return true;
}

kacs_verdict *kacs_samples_check(const kacs_genomes *genomes, kacs_strand strand,
                                 kacs_species_fn *then, kacs_context *context)
{
    kacs_samples samples;
    kacs_verdict *verdicts = NULL;
    if (kacs_samples_group(&samples, genomes, strand, context) &&
        kacs_samples_judge(&samples, then, &samples, context)) {
        verdicts = samples.verdicts;
        samples.verdicts = NULL;
    }
    kacs_samples_free(&samples);
    return verdicts;
}
