/* A long chain anchors its contig to the reference. The unaligned bases on either side of it, up to
 * the next anchor, are joined. They overhang if the chain stopped at the end of a contig of the
 * reference: an insertion would have the reference go on beyond it.
 *
 * Cost: a projection does not say where in the genome it lies, so the few genomes with much foreign
 * DNA are aligned again. Most runs have none. */
#include "compare/snps/joins.h"

#include "input/files/on_demand.h"

enum {
    ANCHOR = 7000, /* bases; a contaminant may share an rRNA operon or a transposon, but no more */
    NEAR_END = 100 /* a chain may stop so far short of the end of a contig, where errors gather */
};

typedef struct chain_extent {
    kacs_span span; /* in the genome */
    int64_t aligned;
    bool starts_contig; /* of the reference */
    bool ends_contig;
} chain_extent;

static chain_extent extent_of(const kacs_homology *h, const kacs_chain *chain)
{
    const kacs_step *runs = h->runs.items + chain->first_run;
    const kacs_step *first = runs;
    const kacs_step *last = runs;
    int64_t aligned = 0;
    for (const kacs_step *run = runs; run < runs + chain->run_count; run++) {
        first = run->start < first->start ? run : first;
        last = run->start > last->start ? run : last;
        aligned += run->end - run->start;
    }
    const kacs_span contig = kacs_text_segment_at(h->pair.y, first->place);
    return (chain_extent){{first->start, last->end},
                          aligned,
                          first->place - contig.start <= NEAR_END,
                          contig.end - last->place - (last->end - last->start) <= NEAR_END};
}

typedef struct joins {
    int64_t joined;
    int64_t overhang;
} joins;

/* `*next` is the first chain that does not lie before the contig, and is moved past it. */
static void add_contig(joins *sums, const kacs_homology *h, kacs_span contig, size_t *next)
{
    const int64_t anchor = kacs_min(ANCHOR, h->pair.y->length / 2);
    int64_t position = contig.start;
    int64_t unaligned = 0; /* since the last anchor */
    bool is_anchored = false;
    bool overhangs = false;
    for (; *next < h->count; ++*next) {
        if (h->chains[*next].run_count == 0)
            continue;
        const chain_extent chain = extent_of(h, &h->chains[*next]);
        if (chain.span.start >= contig.end)
            break;
        unaligned += chain.span.start - position;
        position = chain.span.end;
        if (chain.aligned >= anchor) {
            sums->joined += unaligned;
            sums->overhang += overhangs || chain.starts_contig ? unaligned : 0;
            unaligned = 0;
            is_anchored = true;
            overhangs = chain.ends_contig;
        }
    }
    unaligned += contig.end - position;
    sums->joined += is_anchored ? unaligned : 0;
    sums->overhang += overhangs ? unaligned : 0;
}

static bool measure(kacs_homology *h, const kacs_genome *genome, kacs_qc_metrics *metrics,
                    kacs_context *context)
{
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(genome, &spare, context);
    if (text && kacs_context_require(context, kacs_homology_find(h, text))) {
        joins sums = {0};
        size_t next = 0;
        for (size_t s = 0; s < text->segments; s++)
            add_contig(&sums, h, kacs_text_segment(text, s), &next);
        metrics->joined = (double)sums.joined / (double)text->length;
        metrics->overhang = (double)sums.overhang / (double)text->length;
    }
    kacs_text_free(&spare);
    return kacs_context_running(context);
}

static bool is_in_question(const kacs_snps *snps, const kacs_qc_metrics *metrics, size_t genome)
{
    return kacs_has_much_foreign(&metrics[genome]) && !kacs_snps_is_stranger(snps, genome);
}

bool kacs_joins_measure(const kacs_snp_run *run, kacs_qc_metrics *metrics)
{
    const kacs_snps *snps = run->snps;
    size_t g = 0;
    while (g < snps->genomes->count && !is_in_question(snps, metrics, g))
        g++;
    kacs_seed_index index = {0};
    if (g < snps->genomes->count &&
        kacs_seed_index_build(&index, &snps->reference.text, run->settings.both_strands,
                              run->context)) {
        kacs_homology homology;
        kacs_homology_init(&homology, &index, run->settings.kernel, run->context);
        for (bool ok = true; ok && g < snps->genomes->count; g++)
            ok = !is_in_question(snps, metrics, g) ||
                 measure(&homology, &snps->genomes->items[g], &metrics[g], run->context);
        kacs_homology_free(&homology);
    }
    kacs_seed_index_free(&index);
    return kacs_context_running(run->context);
}
