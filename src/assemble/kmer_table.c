#include "assemble/kmer_table.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

/* At most two slots in three are used, since most searches of the graph are for absent k-mers. */
static size_t slots_for(size_t kmers)
{
    return kmers + kmers / 2 + 1;
}

int64_t kacs_kmer_table_bytes(size_t kmers)
{
    return (int64_t)(slots_for(kmers) * sizeof(kacs_kmer_node));
}

bool kacs_kmer_table_reserve(kacs_kmer_table *table, size_t kmers)
{
    if (kmers <= table->most)
        return true;
    kacs_context *context = table->context;
    kacs_error error;
    if (kmers > KACS_MAX_LETTERS)
        return kacs_context_check(context,
                                  kacs_fail(&error, KACS_ERROR_INPUT,
                                            "%s: the reads have more than the %d different k-mers "
                                            "that kacs can hold; assemble them first",
                                            table->label, KACS_MAX_LETTERS),
                                  &error);
    kmers = (size_t)kacs_clamp((int64_t)(table->most + table->most / 2), (int64_t)kmers,
                               KACS_MAX_LETTERS);
    if (!kacs_budget_charge(table->context, kacs_kmer_table_bytes(kmers),
                            "%s: the k-mers of these reads need at least", table->label))
        return false;
    kacs_kmer_table grown = {table->context, table->label,
                             kacs_allocate_zeroed(slots_for(kmers), sizeof(kacs_kmer_node)),
                             slots_for(kmers), .most = kmers};
    if (!kacs_context_require(context, grown.slots != NULL))
        return false;
    kacs_progress progress = {context, 0};
    for (size_t s = 0; s < table->size && kacs_progress_step(&progress, 2); s++)
        if (table->slots[s].count)
            kacs_kmer_copy(&grown, &table->slots[s]);
    kacs_kmer_table_free(table);
    *table = grown;
    return kacs_context_running(context);
}

void kacs_kmer_table_clear(kacs_kmer_table *table)
{
    if (table->count > 0)
        memset(table->slots, 0, table->size * sizeof *table->slots);
    table->count = 0;
}

void kacs_kmer_table_free(kacs_kmer_table *table)
{
    if (table->slots)
        kacs_budget_refund(table->context, kacs_kmer_table_bytes(table->most));
    free(table->slots);
    *table = (kacs_kmer_table){table->context, table->label, .slots = NULL};
}

/* How many k-mers a sample has at each count, and what that says of its reads. Errors give a flood
 * of rare k-mers, and the genome a peak near its depth. */

enum {
    LAST = KACS_SPECTRUM_COUNTS - 1,
    LEAST_VALLEY = 3 /* two reads share an error at hundreds of sites of a bacterium */
};

/* The genome's k-mers have this share of the occurrences if 3.3% of the bases are wrong. A peak
 * with less is more likely that of the repeats or the plasmids of a thin sample. */
static const double LEAST_PEAK = 0.35;
static const double LEAST_PEAK_OF_LONG_READS = 0.25; /* at 4.4% */

void kacs_spectrum_add(kacs_spectrum *spectrum, const kacs_kmer_table *table)
{
    for (size_t s = 0; s < table->size; s++) {
        spectrum->occurrences += table->slots[s].count;
        spectrum->kmers[kacs_min(table->slots[s].count, LAST)]++;
    }
    spectrum->kmers[0] = 0;
}

uint64_t kacs_spectrum_kmers(const kacs_spectrum *spectrum, uint32_t least)
{
    uint64_t kmers = 0;
    for (int64_t count = kacs_min(least, LAST); count <= LAST; count++)
        kmers += spectrum->kmers[count];
    return kmers;
}

uint64_t kacs_spectrum_occurrences(const kacs_spectrum *spectrum, uint32_t least)
{
    uint64_t occurrences = spectrum->occurrences;
    for (uint32_t count = 1; count < least && count < LAST; count++)
        occurrences -= count * spectrum->kmers[count];
    return occurrences;
}

uint32_t kacs_spectrum_median(const kacs_spectrum *spectrum, uint32_t least)
{
    const uint64_t kmers = kacs_spectrum_kmers(spectrum, least);
    uint32_t count = LAST + 1;
    for (uint64_t above = 0; 2 * above < kmers; above += spectrum->kmers[count])
        count--;
    return kmers ? count : 0;
}

uint32_t kacs_spectrum_valley(const kacs_spectrum *spectrum, bool long_reads)
{
    uint32_t valley = 1;
    while (valley < LAST && spectrum->kmers[valley] > spectrum->kmers[valley + 1])
        valley++;
    valley = (uint32_t)kacs_max(valley, LEAST_VALLEY);
    const double peak = (double)kacs_spectrum_occurrences(spectrum, valley);
    const double least = long_reads ? LEAST_PEAK_OF_LONG_READS : LEAST_PEAK;
    return peak > least * (double)spectrum->occurrences ? valley : 0;
}

/* For Poisson counts, c times the k-mers at c is the mean times the k-mers at c - 1. So any range
 * of counts gives the mean, and one can be chosen that has few errors and few repeats. */
double kacs_spectrum_depth(const kacs_spectrum *spectrum, uint32_t valley, uint32_t usual)
{
    const int64_t first = kacs_max(kacs_max(valley, 2), usual / 3);
    const int64_t last = kacs_max(first + 1, usual + 2 * usual / 3);
    uint64_t kmers = 0;
    uint64_t occurrences = 0;
    for (int64_t count = first; count < last && last < LAST; count++) {
        kmers += spectrum->kmers[count];
        occurrences += (uint64_t)(count + 1) * spectrum->kmers[count + 1];
    }
    return kmers && occurrences ? (double)occurrences / (double)kmers : usual;
}

double kacs_spectrum_true_occurrences(const kacs_spectrum *spectrum, uint32_t valley, double depth)
{
    const uint32_t least = (uint32_t)kacs_max(valley, 2);
    double below = 0;
    double share = exp(-depth); /* of the occurrences, in k-mers of the next count */
    for (uint32_t count = 1; count < least; count++) {
        below += share;
        share *= depth / count;
    }
    return fmin((double)kacs_spectrum_occurrences(spectrum, least) / fmax(1 - below, 1e-6),
                (double)spectrum->occurrences);
}
