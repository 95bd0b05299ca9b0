/* Laying the genomes of a run onto its reference. */
#include "compare/snps/steps.h"

#include "compare/snps/repeats.h"
#include "core/machine.h"
#include "core/parallel.h"
#include "input/files/on_demand.h"

typedef struct aligner {
    kacs_snp_run *run;
    kacs_seed_index index;
    kacs_bit_set repeats;
    kacs_projector *projectors; /* one for each thread */
    _Atomic int64_t bytes;
    atomic_size_t done;
} aligner;

static bool index_reference(aligner *a, kacs_snp_run *run)
{
    *a = (aligner){.run = run};
    return kacs_seed_index_build(&a->index, &run->snps->reference.text, run->settings.both_strands,
                                 run->context);
}

static bool project(kacs_projector *projector, const kacs_genome *genome, kacs_trimming trimming,
                    kacs_projection *projection, kacs_context *context)
{
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(genome, &spare, context);
    const bool ok = text && kacs_context_require(context, kacs_project(projector, genome, text,
                                                                       trimming, projection));
    kacs_text_free(&spare);
    return ok;
}

static void measure_fit(const kacs_snps *snps, size_t genome)
{
    const kacs_projection *projection = &snps->projections[genome];
    const double sites = (double)kacs_max(snps->core.count, 1);
    snps->site_counts[genome] = kacs_projection_sites(projection, &snps->core);
    snps->fits[genome] = (kacs_fit){
        1 - (double)snps->site_counts[genome] / sites,
        (double)kacs_ranges_sites(&projection->absences, &snps->core) / sites,
        1 - (double)projection->aligned / (double)snps->genomes->items[genome].text.length};
}

/* The repeats of a compact reference stay among its sites, and only a draft is denied them. */
static void project_genome(void *data, size_t rank, int worker)
{
    aligner *a = data;
    const kacs_snp_run *run = a->run;
    const size_t number = run->order[rank];
    const kacs_genome *genome = &run->snps->genomes->items[number];
    const kacs_trimming trimming = {
        kacs_snp_run_filters(run, number),
        run->has_compact_reference && !kacs_is_compact(genome) ? &a->repeats : NULL};
    kacs_projection *projection = &run->snps->projections[number];
    if (project(&a->projectors[worker], genome, trimming, projection, run->context)) {
        measure_fit(run->snps, number);
        const int64_t own = kacs_projection_bytes(projection);
        const int64_t bytes = atomic_fetch_add(&a->bytes, own) + own;
        const size_t done = atomic_fetch_add(&a->done, 1) + 1;
        kacs_snp_memory_check(run, bytes, (double)done / (double)run->snps->genomes->count);
    }
    kacs_context_advance(run->context, 1);
}

static void project_genomes(aligner *a, size_t count)
{
    kacs_context *context = a->run->context;
    const int threads = (int)kacs_min(context->threads, (int64_t)count);
    a->projectors = kacs_allocate_zeroed((size_t)threads, sizeof *a->projectors);
    if (!kacs_context_require(context, a->projectors != NULL))
        return;
    for (int t = 0; t < threads; t++)
        kacs_context_require(context, kacs_projector_init(&a->projectors[t], &a->index,
                                                          a->run->settings.kernel, context,
                                                          &a->run->snps->core));
    kacs_parallel_for(context, threads, count, project_genome, a);
    a->run->list_bytes = atomic_load(&a->bytes);
    for (int t = 0; t < threads; t++)
        kacs_projector_free(&a->projectors[t]);
    free(a->projectors);
}

/* Most contigs of a draft end in a repeat, which the rest of that draft may not show. Other copies
 * of it would give false SNPs there. */
static void add_contig_ends(kacs_bit_set *repeats, const kacs_genome *reference)
{
    const int64_t margin = kacs_end_margin(repeats->bound);
    for (size_t s = 0; s < reference->text.segments; s++) {
        const kacs_span span = kacs_text_segment(&reference->text, s);
        if (kacs_ends_contig(kacs_genome_border(reference, s, false)))
            kacs_set_bits(repeats->words, span.start, kacs_min(span.start + margin, span.end));
        if (kacs_ends_contig(kacs_genome_border(reference, s, true)))
            kacs_set_bits(repeats->words, kacs_max(span.end - margin, span.start), span.end);
    }
}

/* The repeats take an index of all words, which nothing else here needs. */
static bool mark_repeats(const kacs_snp_run *run, kacs_bit_set *repeats)
{
    const kacs_settings *settings = &run->settings;
    const int threads = run->context->threads;
    kacs_word_index index = {0};
    const kacs_finder_setup setup = {&index, settings->kernel, settings->costs, run->context};
    const bool ok = kacs_word_index_build(&index, &run->snps->reference.text,
                                          settings->both_strands, threads, run->context) &&
                    kacs_repeats_find(&setup, threads, repeats);
    kacs_word_index_free(&index);
    return ok;
}

static bool find_repeats(aligner *a)
{
    kacs_snp_run *run = a->run;
    kacs_snps *snps = run->snps;
    bool is_needed = !run->has_compact_reference;
    for (size_t g = 0; g < snps->genomes->count; g++)
        is_needed |= !kacs_is_compact(&snps->genomes->items[g]);
    if (!kacs_context_require(run->context, kacs_bit_set_create(&a->repeats, snps->core.bound)) ||
        (is_needed && !mark_repeats(run, &a->repeats)))
        return false;
    if (!run->params.no_filter && !run->has_compact_reference && !snps->reference.from_reads &&
        snps->reference.record_count > 1)
        add_contig_ends(&a->repeats, &snps->reference);
    if (!run->has_compact_reference)
        run->losses.repeats = kacs_bit_set_subtract(&snps->core, &a->repeats);
    return true;
}

bool kacs_align_some(kacs_snp_run *run, const kacs_genome *reference, size_t count, double *seconds)
{
    if (!reference || !kacs_snp_run_set_reference(run, reference))
        return false;
    aligner a;
    if (index_reference(&a, run) && find_repeats(&a)) {
        const double start = kacs_machine_clock();
        project_genomes(&a, count);
        *seconds = kacs_machine_clock() - start;
    }
    kacs_bit_set_free(&a.repeats);
    kacs_seed_index_free(&a.index);
    return kacs_context_running(run->context);
}

bool kacs_align_genomes(kacs_snp_run *run, const kacs_genome *reference)
{
    double seconds = 0;
    return kacs_align_some(run, reference, run->snps->genomes->count, &seconds) &&
           kacs_variable_find(run);
}

bool kacs_align_again(kacs_snp_run *run, const kacs_snp_params *params)
{
    run->params = *params;
    return !(params->reference || params->mask || params->no_filter) ||
           kacs_align_genomes(run, kacs_reference_choose(run));
}

bool kacs_align_outsider(kacs_snp_run *run, const kacs_genome *genome, kacs_projection *projection)
{
    aligner a;
    kacs_projector projector = {0};
    const bool ok =
        index_reference(&a, run) &&
        kacs_context_require(run->context,
                             kacs_projector_init(&projector, &a.index, run->settings.kernel,
                                                 run->context, &run->snps->core)) &&
        project(&projector, genome, (kacs_trimming){.ends = true}, projection, run->context);
    kacs_projector_free(&projector);
    kacs_seed_index_free(&a.index);
    return ok && kacs_context_running(run->context);
}
