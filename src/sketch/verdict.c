/* A partial genome lacks the sites at which it would differ from the others. A mixture of two
 * strains lacks just those at which the two differ, since it has both bases there. Either seems
 * close to everyone. A contaminated draft is close to both of its species.
 *
 * No marker genes are at hand, so a genome is judged beside its relatives. That also allows for the
 * accessory genes and the repeats of its species. */
#include "sketch/verdict.h"

#include "core/memory.h"
#include "core/notices.h"

#include <math.h>
#include <stdlib.h>

/* A genome is suspect if it lacks, or has twice, this share of its relative beyond double what the
 * median genome does. The insertion sequences of a Shigella make half of it. */
static const double UNUSUAL_SHARE = 0.1;
static const double MOST_SHARE = 0.5; /* whatever is usual */

/* Few whole strains are longer or shorter than is usual for their species by this factor. */
static const double LENGTH_FACTOR = 1.25;

/* The drafts of one strain agree in length within this share, and so do most strains of a species.
 */
static const double LENGTH_TOLERANCE = 0.05;

/* The mean count of a k-mer below which SNPs go missing, and false ones come in. */
static const double THIN = 8;

/* Adapters and the bad tails of reads stay below this share. */
static const double STRAY = 0.33;

enum {
    FRAGMENT_PARTS = 4, /* no contamination inflates a genome so many times */
    DRAFT_RECORDS = 10, /* a draft has at least so many times the records of a finished genome */
    MIXED_SITES = 5     /* in reads; fewer may be errors that the instrument repeats */
};

static kacs_verdict verdict_on(const kacs_genome *genome, kacs_sample_status status,
                               kacs_notice_code reason, double value)
{
    return (kacs_verdict){status, {reason, genome->name, .value = value}};
}

static bool is_unusual(double share, double usual)
{
    return share > fmin(UNUSUAL_SHARE + 2 * usual, MOST_SHARE);
}

kacs_verdict kacs_judge_genome(const kacs_genome *genome, const kacs_qc *qc)
{
    const int64_t own = genome->text.length;
    const int64_t relative = qc->relative->text.length;
    kacs_verdict verdict = {.status = KACS_SAMPLE_OK};
    if (qc->holds_other_species && kacs_is_too_long(own, relative) &&
        !kacs_is_fragment(relative, own))
        verdict = verdict_on(genome, KACS_SAMPLE_CONTAMINATED, KACS_NOTICE_CONTAMINATED, 0);
    else if (is_unusual(qc->duplicated, qc->usual_duplicated))
        verdict = verdict_on(genome, KACS_SAMPLE_MIXED, KACS_NOTICE_MIXED,
                             floor(100 * fmin(qc->duplicated, 1)));
    else if (is_unusual(qc->missing, qc->usual_missing))
        verdict = verdict_on(genome, KACS_SAMPLE_PARTIAL, KACS_NOTICE_PARTIAL,
                             floor(100 * (1 - qc->missing)));
    verdict.reason.other = qc->relative->name;
    return verdict;
}

kacs_verdict kacs_judge_reads(const kacs_genome *genome)
{
    const kacs_read_qc *r = &genome->reads;
    const double depth = r->depth;
    if (!genome->from_reads)
        return (kacs_verdict){.status = KACS_SAMPLE_OK};
    if (r->is_noisy)
        return verdict_on(genome, KACS_SAMPLE_POOR, KACS_NOTICE_NOISY_READS,
                          100 * (double)r->error_rate);
    if (!r->has_valley || depth < THIN)
        return verdict_on(genome, KACS_SAMPLE_POOR, KACS_NOTICE_THIN_READS, depth);
    if (r->keeps_errors)
        return verdict_on(genome, KACS_SAMPLE_POOR, KACS_NOTICE_MIN_COUNT_TOO_LOW, 0);
    if (r->mixed_sites >= MIXED_SITES)
        return verdict_on(genome, KACS_SAMPLE_MIXED, KACS_NOTICE_MIXED_READS, r->mixed_sites);
    if (r->stray_share > STRAY)
        return verdict_on(genome, KACS_SAMPLE_POOR, KACS_NOTICE_UNEVEN_READS,
                          100 * (double)r->stray_share);
    if (r->given_count > depth - 2 * sqrt(depth))
        return verdict_on(genome, KACS_SAMPLE_POOR, KACS_NOTICE_MIN_COUNT_TOO_HIGH, depth);
    return (kacs_verdict){.status = KACS_SAMPLE_OK};
}

/* Two halves of a virus share nothing, and are both close to the whole. So are two species to a bin
 * that mixes them. The other close relatives of the two tell which it is: most have both halves,
 * but few have both species. */
kacs_trust kacs_judge_link(int64_t close_to_both, int64_t close_to_one)
{
    if (close_to_both <= close_to_one)
        return KACS_CHIMERA;
    return close_to_both == 1 ? KACS_SOLE_LINK : KACS_TRUSTED;
}

void kacs_verdicts_notify(const kacs_verdict *verdicts, size_t count, const kacs_context *context)
{
    for (kacs_notice_code code = 0; kacs_notice_name(code); code++) {
        kacs_notices notices = {context, .code = code};
        for (const kacs_verdict *v = verdicts; v < verdicts + count; v++)
            if (v->status != KACS_SAMPLE_OK && v->reason.code == code)
                kacs_notices_add(&notices, v->reason);
        kacs_notices_report(&notices);
    }
}

bool kacs_reads_check(const kacs_genomes *genomes, kacs_context *context)
{
    kacs_verdict *verdicts = kacs_allocate(genomes->count, sizeof *verdicts);
    if (!kacs_context_require(context, verdicts != NULL))
        return false;
    for (size_t g = 0; g < genomes->count; g++)
        verdicts[g] = kacs_judge_reads(&genomes->items[g]);
    kacs_verdicts_notify(verdicts, genomes->count, context);
    free(verdicts);
    return true;
}

bool kacs_is_too_long(int64_t length, int64_t usual)
{
    return (double)length > LENGTH_FACTOR * (double)usual;
}

/* One may be as long as a strain gets, and the other as short. */
bool kacs_lengths_agree(int64_t first, int64_t second)
{
    return (double)kacs_max(first, second) <=
           LENGTH_FACTOR * LENGTH_FACTOR * (double)kacs_min(first, second);
}

bool kacs_is_fragment(int64_t length, int64_t whole)
{
    return FRAGMENT_PARTS * length < whole;
}

bool kacs_is_complete(int64_t length, int64_t complete)
{
    return fabs((double)(length - complete)) <= LENGTH_TOLERANCE * (double)complete;
}

typedef struct extent {
    int64_t length;
    size_t records;
} extent;

static int longest_first(const void *first, const void *second)
{
    const extent *a = first;
    const extent *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return (a->records > b->records) - (a->records < b->records);
}

/* Among a few genomes, one contaminated assembly can have half the bases. Contamination comes as
 * further records, so the longest genome is not believed if it has more of them than the next, and
 * the next is credible: a third has its length, or it is a finished genome, of at least half the
 * length, beside a draft. */
static bool longest_is_suspect(const extent *sorted, size_t count)
{
    if (count < 2 || kacs_is_complete(sorted[0].length, sorted[1].length) ||
        sorted[0].records <= sorted[1].records ||
        kacs_is_fragment(sorted[1].length, sorted[0].length))
        return false;
    return (count > 2 && kacs_is_complete(sorted[2].length, sorted[1].length)) ||
           (sorted[0].records >= DRAFT_RECORDS * sorted[1].records &&
            sorted[0].length <= 2 * sorted[1].length);
}

/* Half of the bases are in genomes of at least that length. Weighing by bases keeps many fragments
 * from outvoting a few whole genomes. */
int64_t kacs_complete_length(const kacs_genomes *genomes, const uint32_t *members, size_t count)
{
    extent *extents = kacs_allocate(count, sizeof *extents);
    if (!extents)
        return 0;
    int64_t total = 0;
    for (size_t n = 0; n < count; n++) {
        const kacs_genome *genome = &genomes->items[members[n]];
        extents[n] = (extent){genome->text.length, kacs_genome_given_records(genome)};
        total += genome->text.length;
    }
    qsort(extents, count, sizeof *extents, longest_first);
    size_t median = 0;
    for (int64_t sum = extents[0].length; 2 * sum < total; sum += extents[median].length)
        median++;
    const int64_t length =
        extents[median == 0 && longest_is_suspect(extents, count) ? 1 : median].length;
    free(extents);
    return length;
}
