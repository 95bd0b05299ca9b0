/* The steps:
 *
 *   1. count a few bins, to learn which counts to trust and how many words have them;
 *   2. count all bins, and make a graph of the words that have at least half of that count;
 *   3. prune the graph;
 *   4. spell its unitigs, less the letters that lie in no trusted word.
 *
 * The words that are in the graph without being trusted only bridge dips in the depth.
 *
 * Invariant: the draft depends on the reads and the least count, and on nothing else.
 * Cost: linear in the reads, with about 20 bytes of memory for each letter of the genome. */
#include "reads/assembly.h"

#include "core/memory.h"
#include "reads/contigs.h"
#include "reads/pruning.h"
#include "reads/spectrum.h"

#include <math.h>
#include <string.h>

enum {
    PILOT_BINS = 16,
    PILOT_WORDS = 20000, /* past the valley; with fewer, twice the bins are counted */
    THIN_COUNT = 2       /* is trusted where the spectrum has no valley */
};

typedef struct assembly {
    kacs_spool *spool;
    kacs_spectrum *spectrum;
    kacs_kmer_table bin;
    kacs_graph graph;
    kacs_read_figures *figures;
} assembly;

static uint32_t least_in_graph(const assembly *a)
{
    const uint32_t trusted = (uint32_t)a->figures->trusted;
    return trusted <= THIN_COUNT ? trusted : (trusted + 1) / 2;
}

/* Sets the valley, the trusted count, and about how many words the graph gets. */
static bool run_pilot(assembly *a, size_t *words)
{
    const int given = a->graph.ledger->monitor->options.min_count;
    int bins = 0;
    uint32_t valley = 0;
    do {
        for (const int end = bins ? 2 * bins : PILOT_BINS; bins < end; bins++) {
            if (!kacs_spool_count(a->spool, bins, &a->bin))
                return false;
            kacs_spectrum_add(a->spectrum, &a->bin);
        }
        valley = kacs_spectrum_valley(a->spectrum);
    } while (bins < KACS_BINS &&
             (!valley || kacs_spectrum_words(a->spectrum, valley) < PILOT_WORDS));
    a->figures->valley = valley;
    a->figures->trusted = given ? (uint32_t)given : (valley ? valley : THIN_COUNT);
    *words = kacs_spectrum_words(a->spectrum, least_in_graph(a)) * KACS_BINS / (size_t)bins;
    *words += bins < KACS_BINS ? *words / 8 : 0;
    return true;
}

static bool fill_graph(assembly *a, size_t words)
{
    const uint32_t least = least_in_graph(a);
    memset(a->spectrum, 0, sizeof *a->spectrum);
    if (!kacs_kmer_table_reserve(&a->graph, words))
        return false;
    for (int bin = 0; bin < KACS_BINS; bin++) {
        if (!kacs_spool_count(a->spool, bin, &a->bin))
            return false;
        kacs_spectrum_add(a->spectrum, &a->bin);
        for (size_t s = 0; s < a->bin.size; s++) {
            const kacs_node *node = &a->bin.slots[s];
            if (node->count < least)
                continue;
            if (!kacs_kmer_table_reserve(&a->graph, a->graph.count + 1))
                return false;
            kacs_kmer_add(&a->graph, kacs_node_kmer(node), node->count);
        }
    }
    kacs_kmer_table_free(&a->bin);
    return kacs_graph_link(&a->graph);
}

static void estimate_genome(const assembly *a, uint32_t usual_count)
{
    kacs_read_figures *f = a->figures;
    const uint32_t valley = (uint32_t)f->valley;
    const double depth = kacs_spectrum_depth(a->spectrum, valley, valley ? usual_count : 0);
    f->words = a->spectrum->occurrences;
    if (depth <= 0)
        return;
    const double true_words = kacs_spectrum_true_occurrences(a->spectrum, valley, depth);
    f->true_words = (uint64_t)true_words;
    f->genome_size = (uint64_t)(true_words / depth);
}

static bool make_draft(assembly *a, size_t words, kacs_draft *draft)
{
    if (!fill_graph(a, words))
        return false;
    const uint32_t trusted = (uint32_t)a->figures->trusted;
    const uint32_t valley = (uint32_t)kacs_max((int64_t)a->figures->valley, THIN_COUNT);
    uint32_t usual_count = 0;
    if (!kacs_graph_prune(&a->graph, kacs_spectrum_median(a->spectrum, valley), valley,
                          &a->figures->mixed_sites) ||
        !kacs_contigs_spell(&a->graph, trusted, draft, &usual_count))
        return false;
    estimate_genome(a, usual_count);
    return true;
}

bool kacs_reads_assemble(kacs_spool *spool, kacs_ledger *ledger, const char *label,
                         kacs_draft *draft)
{
    assembly a = {spool,
                  kacs_allocate_zeroed(1, sizeof *a.spectrum),
                  {ledger, label, .slots = NULL},
                  {ledger, label, .slots = NULL},
                  &draft->figures};
    size_t words = 0;
    if (kacs_monitor_require(ledger->monitor, a.spectrum != NULL) && run_pilot(&a, &words)) {
        /* The contigs take up to half as much again. */
        const int64_t turn = kacs_kmer_table_bytes(words + words / 2);
        kacs_ledger_begin_turn(ledger, turn);
        make_draft(&a, words, draft);
        kacs_kmer_table_free(&a.graph);
        kacs_ledger_end_turn(ledger, turn);
    }
    kacs_kmer_table_free(&a.bin);
    free(a.spectrum);
    return kacs_monitor_running(ledger->monitor);
}
