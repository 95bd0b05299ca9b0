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

/* Strains trade genes as they drift apart. Clones differ in this share of their DNA, and E. coli
 * that are 1% apart in the second. */
static const double CLONAL_ACCESSORY = 0.03;
static const double MOST_ACCESSORY = 0.18;
static const double ACCESSORY_FOR_DIVERGENCE = 15;

static const double FOREIGN_SHARE = 0.15; /* beyond that; plasmids and prophages stay below it */

/* Of the accessory share, the part that may lie just past the ends of a relative's contigs. It
 * was at most 0.15 in 616 drafts of pneumococci, within a lineage or between two. */
static const double ACCESSORY_AT_ENDS = 0.2;

/* Few whole strains are longer or shorter than is usual for their species by this factor. */
static const double LENGTH_FACTOR = 1.25;

/* The drafts of one strain agree in length within this share, and so do most strains of a species.
 */
static const double LENGTH_TOLERANCE = 0.05;

/* The large parts of one bacterium differ in their share of G and C by a point or two. */
static const double FOREIGN_CONTENT = 0.04;

/* The mean count of a k-mer below which SNPs go missing, and false ones come in. */
static const double THIN = 8;

/* Adapters and the bad tails of reads stay below this share. */
static const double STRAY = 0.33;

enum {
    DRAFT_RECORDS = 10, /* a draft has at least so many times the records of a finished genome */
    MIXED_SITES = 5,    /* fewer may be errors that the instrument or the assembler repeats */
    ENRICHMENT = 4,     /* over chance, of the ambiguous bases that lie at variable sites */

    /* Where only some of their foreign DNA overhangs the relative, it takes one genome in so many
     * to prove that partial. A rarer one may have a prophage there, and a contaminant besides. */
    WITNESS_PARTS = 3,

    /* Plastids and large viruses are shorter, and all bacteria but a few endosymbionts are longer.
     * Such a genome in more records is a draft. */
    COMPACT_BASES = 400000,
    COMPACT_RECORDS = 2,
    SEGMENTED_BASES = 40000 /* a reovirus has up to 12 segments, of 30 kb in all */
};

static kacs_verdict verdict_on(const kacs_genome *genome, kacs_sample_status status,
                               kacs_notice_code reason, double value)
{
    return (kacs_verdict){status, .reason = {reason, genome->name, .value = value}};
}

static bool is_unusual(double share, double usual)
{
    return share > fmin(UNUSUAL_SHARE + 2 * usual, MOST_SHARE);
}

static double accessory_share(const kacs_qc_metrics *m)
{
    return fmin(CLONAL_ACCESSORY + ACCESSORY_FOR_DIVERGENCE * m->divergence, MOST_ACCESSORY);
}

/* Another strain lacks about as much of the relative as it has of its own. The median counts only
 * so far, lest many partial genomes excuse each other. */
static double excused_missing(const kacs_qc_metrics *m)
{
    return fmax(fmin(m->usual_missing, UNUSUAL_SHARE), fmin(m->foreign, accessory_share(m)));
}

bool kacs_has_much_foreign(const kacs_qc_metrics *metrics)
{
    return metrics->foreign > FOREIGN_SHARE + accessory_share(metrics);
}

/* Contamination comes as further records. */
static bool has_foreign_dna(const kacs_genome *genome, const kacs_qc_metrics *m)
{
    return kacs_has_much_foreign(m) && m->foreign - m->joined > FOREIGN_SHARE &&
           !m->extends_relative && genome->record_count > 1 &&
           kacs_is_too_long(genome->text.length, kacs_genome_span(m->relative));
}

/* Its contigs go on where those of the relative end, for longer than traded genes explain. */
static bool is_witness(const kacs_genome *genome, const kacs_qc_metrics *m)
{
    return m->overhang > ACCESSORY_AT_ENDS * accessory_share(m) && !m->contaminant &&
           (m->foreign - m->joined <= FOREIGN_SHARE || !kacs_has_foreign_rest(genome, m->relative));
}

static double foreign_bases(const kacs_genomes *genomes, const kacs_qc_metrics *metrics, size_t g)
{
    return metrics[g].foreign * (double)genomes->items[g].text.length;
}

/* A lone witness may be misassembled, and must not condemn many others. It counts only among a few
 * genomes, and if it lacks much of the relative in turn, as when none is whole. */
static bool is_convincing(const kacs_qc_metrics *m, size_t witnesses, size_t genomes)
{
    const bool are_many = WITNESS_PARTS * witnesses >= genomes;
    if (witnesses == 1)
        return are_many && m->missing > UNUSUAL_SHARE + accessory_share(m);
    return are_many || m->overhang > FOREIGN_SHARE + accessory_share(m);
}

/* A genome that proves the relative partial; or the count if none does. It is the one that adds
 * least, since another may have a contaminant too. */
static size_t find_witness(const kacs_genomes *genomes, const kacs_qc_metrics *metrics)
{
    size_t witnesses = 0;
    for (size_t g = 0; g < genomes->count; g++)
        witnesses += is_witness(&genomes->items[g], &metrics[g]);
    size_t best = genomes->count;
    double least = INFINITY;
    for (size_t g = 0; g < genomes->count; g++) {
        const kacs_qc_metrics *m = &metrics[g];
        const double own = foreign_bases(genomes, metrics, g);
        if (own < least && is_witness(&genomes->items[g], m) &&
            is_convincing(m, witnesses, genomes->count)) {
            best = g;
            least = own;
        }
    }
    return best;
}

/* What is usual is then no excuse. A genome lacks at least so much of the witness as that has more
 * foreign DNA. */
void kacs_judge_relative(const kacs_genomes *genomes, kacs_qc_metrics *metrics)
{
    const size_t w = find_witness(genomes, metrics);
    for (size_t g = 0; w < genomes->count && g < genomes->count; g++) {
        kacs_qc_metrics *m = &metrics[g];
        const double lacked =
            (foreign_bases(genomes, metrics, w) - foreign_bases(genomes, metrics, g)) /
            (double)genomes->items[w].text.length;
        const kacs_shortfall worse = lacked > m->missing
                                         ? (kacs_shortfall){genomes->items[w].name, lacked}
                                         : (kacs_shortfall){m->relative->name, m->missing};
        m->extends_relative = is_witness(&genomes->items[g], m) && -lacked <= FOREIGN_SHARE;
        if (worse.missing > fmax(UNUSUAL_SHARE + accessory_share(m), m->shortfall.missing))
            m->shortfall = worse;
    }
}

/* A single record has repeats of its own, or is a circle that was assembled past its start. */
static bool is_redundant(const kacs_genome *genome, const kacs_qc_metrics *m)
{
    return genome->record_count > 1 && is_unusual(m->repeated, m->least_repeated);
}

static bool is_consensus(const kacs_qc_metrics *m)
{
    return (double)m->ambiguous_variable >=
           MIXED_SITES + floor(ENRICHMENT * m->variable * (double)m->ambiguous);
}

static kacs_verdict judge_assembly(const kacs_genome *genome, const kacs_qc_metrics *m)
{
    if (m->contaminant)
        return verdict_on(genome, KACS_SAMPLE_CONTAMINATED, KACS_NOTICE_CONTAMINATED, 0);
    if (m->conflicting >= MIXED_SITES && is_unusual(m->duplicated, m->usual_duplicated))
        return verdict_on(genome, KACS_SAMPLE_MIXED, KACS_NOTICE_MIXED,
                          floor(100 * fmin(m->duplicated, 1)));
    if (is_redundant(genome, m) && m->repeated > MOST_SHARE && !kacs_is_compact(genome))
        return verdict_on(genome, KACS_SAMPLE_MIXED, KACS_NOTICE_DOUBLED, floor(100 * m->repeated));
    if (has_foreign_dna(genome, m))
        return verdict_on(genome, KACS_SAMPLE_CONTAMINATED, KACS_NOTICE_FOREIGN_DNA,
                          floor(100 * m->foreign));
    if (is_consensus(m))
        return verdict_on(genome, KACS_SAMPLE_MIXED, KACS_NOTICE_MIXED_CONSENSUS,
                          (double)m->ambiguous_variable);
    if (is_unusual(m->missing, excused_missing(m)))
        return verdict_on(genome, KACS_SAMPLE_PARTIAL, KACS_NOTICE_PARTIAL,
                          floor(100 * (1 - m->missing)));
    return (kacs_verdict){.status = KACS_SAMPLE_OK};
}

/* The reads know best why a draft is bad, but a second species makes them look uneven or mixed. */
kacs_verdict kacs_judge_genome(const kacs_genome *genome, const kacs_qc_metrics *metrics)
{
    const kacs_qc_metrics *m = metrics;
    const kacs_verdict by_reads = kacs_judge_reads(genome);
    kacs_verdict verdict = judge_assembly(genome, m);
    if (by_reads.status != KACS_SAMPLE_OK && verdict.status != KACS_SAMPLE_CONTAMINATED)
        verdict = by_reads;
    else
        verdict.reason.other = m->contaminant ? m->contaminant : m->relative->name;
    if (is_unusual(m->missing, excused_missing(m)))
        verdict.lacking = 1 - (1 - m->missing) / (1 - excused_missing(m));
    if (verdict.status == KACS_SAMPLE_OK && m->shortfall.relative) {
        verdict = verdict_on(genome, KACS_SAMPLE_PARTIAL, KACS_NOTICE_PARTIAL,
                             floor(100 * (1 - m->shortfall.missing)));
        verdict.reason.other = m->shortfall.relative;
        verdict.lacking = m->shortfall.missing;
    }
    if (verdict.status == KACS_SAMPLE_MIXED)
        verdict.unsure =
            (uint32_t)(genome->reads.mixed_sites + m->conflicting + m->ambiguous_variable);
    verdict.is_redundant = is_redundant(genome, m);
    return verdict;
}

const char *kacs_sample_status_name(kacs_sample_status status)
{
    static const char *const names[] = {"ok", "partial", "mixed", "contaminated", "poor"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : NULL;
}

bool kacs_may_be_consensus(const kacs_genome *genome)
{
    int lone = 0;
    for (size_t s = 1; s < genome->text.segments && lone < MIXED_SITES; s++) {
        const kacs_border border = kacs_genome_border(genome, s, false);
        lone += !border.ends_record && border.unread <= KACS_LONE_AMBIGUITY;
    }
    return lone >= MIXED_SITES;
}

/* The contigs of a read set end where the reads no longer agree, and so hide no repeat. */
bool kacs_is_compact(const kacs_genome *genome)
{
    const int64_t length = genome->text.length;
    return length < COMPACT_BASES &&
           (genome->from_reads ||
            genome->record_count <=
                (length < SEGMENTED_BASES ? KACS_MOST_MOLECULES : COMPACT_RECORDS));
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
    /* A k-mer's count is about Poisson, so its standard deviation is the root of the depth. A least
     * count within two of those below the depth discards real k-mers, and leaves holes. */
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

bool kacs_can_hold(const kacs_genome *genome, const kacs_genome *other)
{
    return kacs_is_too_long(genome->text.length, other->text.length) &&
           !kacs_is_fragment(other->text.length, genome->text.length);
}

bool kacs_has_foreign_rest(const kacs_genome *genome, const kacs_genome *shorter)
{
    if (genome->record_count < 2 || genome->text.length < COMPACT_BASES ||
        !kacs_can_hold(genome, shorter))
        return false;
    const double rest = ((double)genome->strong - (double)shorter->strong) /
                        (double)(genome->text.length - shorter->text.length);
    return fabs(rest - (double)shorter->strong / (double)shorter->text.length) > FOREIGN_CONTENT;
}

/* One may be as long as a strain gets, and the other as short. */
bool kacs_lengths_agree(int64_t first, int64_t second)
{
    return (double)kacs_max(first, second) <=
           LENGTH_FACTOR * LENGTH_FACTOR * (double)kacs_min(first, second);
}

bool kacs_is_fragment(int64_t length, int64_t whole)
{
    return KACS_FRAGMENT_PARTS * length < whole;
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
        extents[n] = (extent){kacs_genome_span(genome), kacs_genome_given_records(genome)};
        total += extents[n].length;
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
