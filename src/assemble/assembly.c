/* The steps:
 *
 *   1. count a few bins, to learn which counts to trust and how many k-mers have them;
 *   2. count all bins, and make a graph of the k-mers that have at least half of that count;
 *   3. prune the graph;
 *   4. write out its unitigs, less the bases that lie in no trusted k-mer.
 *
 * The k-mers that are in the graph without being trusted only bridge dips in the depth.
 *
 * Invariant: the draft depends on the reads and the least count, and on nothing else.
 * Cost: linear in the reads, with about 20 bytes of memory for each base of the genome. */
#include "assemble/assembly.h"

#include "assemble/graph.h"
#include "core/memory.h"
#include "core/splitmix.h"

#include <math.h>
#include <string.h>

enum {
    PILOT_BINS = 16,
    PILOT_KMERS = 20000, /* past the valley; with fewer, twice the bins are counted */
    SAMPLED_RARE_KMERS = 4096,
    MOST_COPIES = 10, /* that count towards the size of a genome; a plasmid may have hundreds */
    THIN_COUNT = 2    /* is trusted where the spectrum has no valley */
};

typedef struct assembly {
    kacs_spool *spool;
    kacs_spectrum *spectrum;
    kacs_kmer_table bin;
    kacs_graph graph;
    kacs_kmer_table rare; /* one in so many k-mers below the valley, picked by their hashes */
    uint64_t rare_parts;
    kacs_read_figures *figures;
    int min_count;
} assembly;

static uint32_t least_in_graph(const assembly *a)
{
    const uint32_t trusted = (uint32_t)a->figures->trusted;
    return trusted <= THIN_COUNT ? trusted : (trusted + 1) / 2;
}

static uint32_t least_common(const assembly *a)
{
    return (uint32_t)kacs_max((int64_t)a->figures->valley, THIN_COUNT);
}

/* Sets the valley, the trusted count, and about how many k-mers the graph gets. */
static bool run_pilot(assembly *a, size_t *kmers)
{
    const int given = a->min_count;
    int bins = 0;
    uint32_t valley = 0;
    do {
        for (const int end = bins ? 2 * bins : PILOT_BINS; bins < end; bins++) {
            if (!kacs_spool_count(a->spool, bins, &a->bin))
                return false;
            kacs_spectrum_add(a->spectrum, &a->bin);
        }
        valley = kacs_spectrum_valley(a->spectrum, kacs_reads_are_long(a->figures));
    } while (bins < KACS_BINS &&
             (!valley || kacs_spectrum_kmers(a->spectrum, valley) < PILOT_KMERS));
    a->figures->valley = valley;
    a->figures->trusted = given ? (uint32_t)given : (valley ? valley : THIN_COUNT);
    *kmers = kacs_spectrum_kmers(a->spectrum, least_in_graph(a)) * KACS_BINS / (size_t)bins;
    *kmers += bins < KACS_BINS ? *kmers / 8 : 0;
    const uint64_t rare =
        kacs_spectrum_kmers(a->spectrum, 1) - kacs_spectrum_kmers(a->spectrum, least_common(a));
    a->rare_parts =
        (uint64_t)1 << kacs_bit_width(rare * KACS_BINS / (size_t)bins / SAMPLED_RARE_KMERS);
    return true;
}

static bool copy_kmer(kacs_kmer_table *table, const kacs_kmer_node *node)
{
    if (table->count == table->most && !kacs_kmer_table_reserve(table, table->count + 1))
        return false;
    kacs_kmer_copy(table, node);
    return true;
}

static bool take_bin(assembly *a)
{
    const uint32_t least = least_in_graph(a);
    const uint32_t common = least_common(a);
    for (size_t s = 0; s < a->bin.size; s++) {
        const kacs_kmer_node *node = &a->bin.slots[s];
        const bool sampled = (kacs_scramble(kacs_node_kmer(node) + 1) & (a->rare_parts - 1)) == 0 &&
                             node->count > 0 && node->count < common;
        if ((sampled && !copy_kmer(&a->rare, node)) ||
            (node->count >= least && !copy_kmer(&a->graph, node)))
            return false;
    }
    return true;
}

static bool fill_graph(assembly *a, size_t kmers)
{
    memset(a->spectrum, 0, sizeof *a->spectrum);
    if (!kacs_kmer_table_reserve(&a->graph, kmers))
        return false;
    for (int bin = 0; bin < KACS_BINS; bin++) {
        if (!kacs_spool_count(a->spool, bin, &a->bin))
            return false;
        kacs_spectrum_add(a->spectrum, &a->bin);
        if (!take_bin(a))
            return false;
    }
    kacs_kmer_table_free(&a->bin);
    return kacs_graph_link(&a->graph);
}

static bool is_near_genome(const assembly *a, kacs_kmer_code kmer)
{
    for (int shift = 0; shift <= KACS_KMER_CODE_LAST; shift += 2)
        for (kacs_kmer_code change = 1; change <= 3; change++)
            if (kacs_kmer_slot(&a->graph, kacs_kmer_code_canonical(kmer ^ change << shift))
                    ->count >= least_common(a))
                return true;
    return false;
}

/* K-mers with one wrong base are to those with none as 31 times the odds of a wrong base. The
 * other rare k-mers have several, or are of something that is thinly covered. */
static double estimate_error_rate(const assembly *a)
{
    uint64_t near = 0;
    for (size_t s = 0; s < a->rare.size && a->graph.count > 0; s++)
        if (a->rare.slots[s].count && is_near_genome(a, kacs_node_kmer(&a->rare.slots[s])))
            near += a->rare.slots[s].count * a->rare_parts;
    const uint64_t right = kacs_spectrum_occurrences(a->spectrum, least_common(a));
    return near ? (double)near / (double)(near + KACS_KMER_BASES * right) : 0;
}

static void estimate_genome(const assembly *a, uint32_t usual_count)
{
    kacs_read_figures *f = a->figures;
    const uint32_t valley = (uint32_t)f->valley;
    const double depth = kacs_spectrum_depth(a->spectrum, valley, valley ? usual_count : 0);
    f->kmers = a->spectrum->occurrences;
    f->error_rate = (uint64_t)(estimate_error_rate(a) / KACS_MILLIONTH);
    if (depth <= 0)
        return;
    const double true_kmers = kacs_spectrum_true_occurrences(a->spectrum, valley, depth);
    const uint32_t cap = (uint32_t)fmin(MOST_COPIES * fmax(depth, 1), KACS_SPECTRUM_COUNTS - 1);
    const uint64_t excess =
        kacs_spectrum_occurrences(a->spectrum, cap) - cap * kacs_spectrum_kmers(a->spectrum, cap);
    f->true_kmers = (uint64_t)true_kmers;
    /* Many errors of long reads are indels, and only the share of clean k-mers shows those. */
    if (valley && kacs_reads_are_long(f))
        f->error_rate = (uint64_t)((1 - pow(true_kmers / (double)f->kmers, 1.0 / KACS_KMER_BASES)) /
                                   KACS_MILLIONTH);
    f->kmer_depth = (uint64_t)(depth / KACS_MILLIONTH);
    f->genome_size = (uint64_t)(fmax(true_kmers - (double)excess, 0) / fmin(depth, cap));
}

/* Reads that were all turned one way, or copied from one strand, say nothing by their strands. */
static bool has_both_strands(const kacs_graph *graph)
{
    size_t one_sided = 0;
    for (size_t s = 0; s < graph->size; s++)
        one_sided += kacs_node_is_one_sided(&graph->slots[s]);
    return 2 * one_sided < graph->count;
}

/* Short reads cover the ends of a molecule from one strand only, and err alike on both. */
static bool make_draft(assembly *a, size_t kmers, kacs_draft *draft)
{
    if (!fill_graph(a, kmers))
        return false;
    const bool both_strands = has_both_strands(&a->graph);
    const kacs_kmer_trust trust = {(uint32_t)a->figures->trusted,
                                   both_strands && kacs_reads_are_long(a->figures)};
    const uint32_t valley = least_common(a);
    uint32_t usual_count = 0;
    if (!kacs_graph_prune(&a->graph, kacs_spectrum_median(a->spectrum, valley),
                          (kacs_kmer_trust){valley, both_strands}, &a->figures->mixed_sites) ||
        !kacs_contigs_extract(&a->graph, trust, draft, &usual_count))
        return false;
    estimate_genome(a, usual_count);
    return true;
}

bool kacs_reads_assemble(kacs_spool *spool, int min_count, kacs_context *context, const char *label,
                         kacs_draft *draft)
{
    assembly a = {spool,
                  kacs_allocate_zeroed(1, sizeof *a.spectrum),
                  {context, label, .slots = NULL},
                  {context, label, .slots = NULL},
                  {context, label, .slots = NULL},
                  .figures = &draft->figures,
                  .min_count = min_count};
    size_t kmers = 0;
    if (kacs_context_require(context, a.spectrum != NULL) && run_pilot(&a, &kmers)) {
        /* The contigs take up to half as much again. */
        const int64_t turn = kacs_kmer_table_bytes(kmers + kmers / 2);
        kacs_budget_begin_turn(context, turn);
        make_draft(&a, kmers, draft);
        kacs_kmer_table_free(&a.graph);
        kacs_budget_end_turn(context, turn);
    }
    kacs_kmer_table_free(&a.bin);
    kacs_kmer_table_free(&a.rare);
    free(a.spectrum);
    return kacs_context_running(context);
}
