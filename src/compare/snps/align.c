/* Laying the genomes of a run onto its reference. */
#include "compare/snps/steps.h"

#include "compare/snps/repeats.h"
#include "core/machine.h"
#include "core/parallel.h"
#include "input/files/on_demand.h"

typedef struct aligner {
    const kacs_snp_run *run;
    kacs_projector *projectors; /* one for each thread */
    _Atomic int64_t bytes;
    atomic_size_t done;
} aligner;

static void project_genome(void *data, size_t rank, int worker)
{
    aligner *a = data;
    kacs_context *context = a->run->context;
    const kacs_genome *genome = &a->run->snps->genomes->items[a->run->order[rank]];
    kacs_projection *projection = &a->run->snps->projections[a->run->order[rank]];
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(genome, &spare, context);
    if (text && kacs_context_require(
                    context, kacs_project(&a->projectors[worker], genome, text, projection))) {
        const int64_t own = kacs_projection_bytes(projection);
        const int64_t bytes = atomic_fetch_add(&a->bytes, own) + own;
        const size_t done = atomic_fetch_add(&a->done, 1) + 1;
        kacs_snp_memory_check(a->run, bytes, (double)done / (double)a->run->snps->genomes->count);
    }
    kacs_text_free(&spare);
    kacs_context_advance(context, 1);
}

static void project_genomes(const kacs_snp_run *run, const kacs_finder_setup *setup, size_t count,
                            kacs_align_cost *cost)
{
    const kacs_bit_set *sites = &run->snps->core;
    const int threads = (int)kacs_min(run->context->threads, (int64_t)count);
    aligner a = {run, kacs_allocate_zeroed((size_t)threads, sizeof *a.projectors), 0, 0};
    if (!kacs_context_require(run->context, a.projectors != NULL))
        return;
    for (int t = 0; t < threads; t++)
        kacs_context_require(run->context, kacs_projector_init(&a.projectors[t], setup, sites,
                                                               !run->params->no_filter));
    const double start = kacs_machine_clock();
    kacs_parallel_for(run->context, threads, count, project_genome, &a);
    *cost = (kacs_align_cost){kacs_machine_clock() - start, atomic_load(&a.bytes)};
    for (int t = 0; t < threads; t++)
        kacs_projector_free(&a.projectors[t]);
    free(a.projectors);
}

bool kacs_align_genomes(kacs_snp_run *run, size_t count, kacs_align_cost *cost)
{
    kacs_snps *snps = run->snps;
    kacs_context *context = run->context;
    const int threads = context->threads;
    kacs_word_index index = {0};
    kacs_bit_set repeats = {0};
    const kacs_finder_setup setup = {&index, run->settings.kernel, run->settings.costs, context};
    if (kacs_word_index_build(&index, &snps->letters, run->settings.both_strands, threads,
                              context) &&
        kacs_context_require(context, kacs_bit_set_create(&repeats, snps->core.bound)) &&
        kacs_repeats_find(&setup, threads, &repeats)) {
        run->losses.repeats = kacs_bit_set_subtract(&snps->core, &repeats);
        project_genomes(run, &setup, count, cost);
    }
    kacs_bit_set_free(&repeats);
    kacs_word_index_free(&index);
    return kacs_context_running(context);
}
