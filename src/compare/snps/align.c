/* Laying the genomes of a run onto its reference. */
#include "compare/snps/steps.h"

#include "compare/snps/repeats.h"
#include "compare/snps/stored.h"
#include "core/machine.h"
#include "core/parallel.h"
#include "input/files/on_demand.h"

typedef struct aligner {
    kacs_snp_run *run;
    kacs_seed_index index;
    kacs_projector *projectors; /* one for each thread */
    _Atomic int64_t bytes;
    atomic_size_t done;
} aligner;

static bool index_reference(const kacs_snp_run *run, kacs_seed_index *index)
{
    return kacs_seed_index_build(index, &run->snps->reference.text, run->settings.both_strands,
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

/* A projection that was made or fetched has its lists, even if they are empty. */
static bool is_projected(const kacs_snp_run *run, size_t genome)
{
    return run->snps->projections[genome].variants.items != NULL;
}

static void take_projection(aligner *a, size_t genome)
{
    const kacs_snp_run *run = a->run;
    measure_fit(run->snps, genome);
    const int64_t own = kacs_projection_bytes(&run->snps->projections[genome]);
    const int64_t bytes = atomic_fetch_add(&a->bytes, own) + own;
    const size_t done = atomic_fetch_add(&a->done, 1) + 1;
    kacs_snp_memory_check(run, bytes, (double)done / (double)run->snps->genomes->count);
    kacs_context_advance(run->context, 1);
}

static void fetch_projection(void *data, size_t rank, int worker)
{
    (void)worker;
    aligner *a = data;
    const size_t genome = a->run->order[rank];
    if (kacs_projection_fetch(a->run, genome, &a->run->snps->projections[genome]) &&
        is_projected(a->run, genome))
        take_projection(a, genome);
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
        run->has_compact_reference && !kacs_is_compact(genome) ? &run->repeats : NULL};
    if (!is_projected(run, number) && project(&a->projectors[worker], genome, trimming,
                                              &run->snps->projections[number], run->context))
        take_projection(a, number);
}

static void project_genomes(aligner *a, size_t count)
{
    kacs_context *context = a->run->context;
    const int threads = (int)kacs_min(context->threads, (int64_t)(count - a->done));
    a->projectors = kacs_allocate_zeroed((size_t)threads, sizeof *a->projectors);
    if (!kacs_context_require(context, a->projectors != NULL))
        return;
    for (int t = 0; t < threads; t++)
        kacs_context_require(context, kacs_projector_init(&a->projectors[t], &a->index,
                                                          a->run->settings.kernel, context,
                                                          &a->run->snps->core));
    kacs_parallel_for(context, threads, count, project_genome, a);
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

static bool find_repeats(kacs_snp_run *run)
{
    const kacs_genome *reference = &run->snps->reference;
    if (!kacs_context_require(run->context,
                              kacs_bit_set_create(&run->repeats, reference->text.length)) ||
        !mark_repeats(run, &run->repeats))
        return false;
    if (!run->params.no_filter && !run->has_compact_reference && !reference->from_reads &&
        reference->record_count > 1)
        add_contig_ends(&run->repeats, reference);
    return true;
}

static bool mask_repeats(kacs_snp_run *run)
{
    kacs_snps *snps = run->snps;
    bool is_needed = !run->has_compact_reference;
    for (size_t g = 0; g < snps->genomes->count; g++)
        is_needed |= !kacs_is_compact(&snps->genomes->items[g]);
    if (is_needed &&
        (!kacs_repeats_fetch(run, &run->repeats) || (!run->repeats.words && !find_repeats(run))))
        return false;
    if (!run->has_compact_reference)
        run->losses.repeats = kacs_bit_set_subtract(&snps->core, &run->repeats);
    return true;
}

bool kacs_align_some(kacs_snp_run *run, const kacs_genome *reference, size_t count, double *seconds)
{
    kacs_context *context = run->context;
    if (!reference || !kacs_snp_run_set_reference(run, reference) || !mask_repeats(run))
        return false;
    aligner a = {.run = run};
    const double start = kacs_machine_clock();
    if ((!reference->stored.database ||
         kacs_parallel_for(context, context->threads, count, fetch_projection, &a)) &&
        a.done < count && index_reference(run, &a.index)) {
        kacs_say(context, KACS_LEVEL_DETAIL, "aligning %zu of %zu genomes to '%.200s'",
                 count - a.done, count, reference->name);
        project_genomes(&a, count);
    }
    *seconds = kacs_machine_clock() - start;
    run->list_bytes = a.bytes;
    kacs_seed_index_free(&a.index);
    return kacs_context_running(context);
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
           kacs_align_genomes(run, params->reference ? params->reference->items : run->reference);
}

bool kacs_align_outsider(kacs_snp_run *run, const kacs_genome *genome, kacs_projection *projection)
{
    kacs_seed_index index = {0};
    kacs_projector projector = {0};
    const bool ok =
        index_reference(run, &index) &&
        kacs_context_require(run->context,
                             kacs_projector_init(&projector, &index, run->settings.kernel,
                                                 run->context, &run->snps->core)) &&
        project(&projector, genome, (kacs_trimming){.ends = true}, projection, run->context);
    kacs_projector_free(&projector);
    kacs_seed_index_free(&index);
    return ok && kacs_context_running(run->context);
}
