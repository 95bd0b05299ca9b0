/* The representative of a cluster is its most central member among the well assembled ones.
 *
 * No marker genes are at hand, so the cluster itself says how long a complete genome is: half its
 * letters are in genomes of at least that length. Weighing by letters keeps many fragments from
 * outvoting a few whole genomes. A candidate has about that length, and is not much more broken
 * than the best that has it. A matrix that was read has no genomes, and all its taxa are
 * candidates.
 *
 * Invariant: there is a candidate, since the complete length is that of a member.
 * Cost: one look at the pairs of each candidate, within its cluster. */
#include "cluster/representative.h"

#include "core/memory.h"

#include <math.h>

/* Lengths agree within this share. Drafts of one strain do, and most strains of one species. */
static const double LENGTH_TOLERANCE = 0.05;

/* Of the best contiguity, that a candidate has. Assemblies of like reads differ by less. */
static const double LEAST_CONTIGUITY = 0.5;

enum {
    DRAFT_RECORDS = 10, /* a draft has at least so many times the records of a finished genome */
    MOST_INFLATION = 3  /* of a length by contamination; past that, the shorter is a fragment */
};

static const int64_t GAP_UNITS = 10000000000; /* in 1, for the ten decimals of a distance */

typedef struct extent {
    int64_t length;
    size_t records;
} extent;

/* Gaps in units of their last decimal. Whole numbers add up alike in any order. */
__extension__ typedef __int128 gap_sum;

typedef struct merit {
    bool is_candidate;
    double contiguity;
    size_t barred; /* members that it shares too little with */
    gap_sum gaps;  /* to the others */
} merit;

/* The mean length of the segment around a letter, halved: auN, a smooth relative of N50. */
static double contiguity_of(const kacs_genome *genome)
{
    return (double)genome->substrings / (double)genome->text.length;
}

static bool agrees(int64_t length, int64_t complete)
{
    return fabs((double)(length - complete)) <= LENGTH_TOLERANCE * (double)complete;
}

static int longest_first(const void *first, const void *second)
{
    const extent *a = first;
    const extent *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return (a->records > b->records) - (a->records < b->records);
}

/* In a small cluster, one contaminated assembly can have half the letters. Contamination comes as
 * further records, so the longest genome is not believed if it has more of them than the next, and
 * the next is credible: a third has its length, or it is a finished genome, of at least half the
 * length, beside a draft. */
static bool longest_is_suspect(const extent *sorted, size_t count)
{
    if (count < 2 || agrees(sorted[0].length, sorted[1].length) ||
        sorted[0].records <= sorted[1].records ||
        sorted[0].length > MOST_INFLATION * sorted[1].length)
        return false;
    return (count > 2 && agrees(sorted[2].length, sorted[1].length)) ||
           (sorted[0].records >= DRAFT_RECORDS * sorted[1].records &&
            sorted[0].length <= 2 * sorted[1].length);
}

static int64_t complete_length(extent *extents, size_t count)
{
    qsort(extents, count, sizeof *extents, longest_first);
    int64_t total = 0;
    for (size_t n = 0; n < count; n++)
        total += extents[n].length;
    size_t median = 0;
    for (int64_t sum = extents[0].length; 2 * sum < total; sum += extents[median].length)
        median++;
    return extents[median == 0 && longest_is_suspect(extents, count) ? 1 : median].length;
}

/* False if memory ran out. */
static bool find_candidates(const kacs_genome *genomes, kacs_group group, merit *merits)
{
    extent *extents = kacs_allocate(group.count, sizeof *extents);
    if (!extents)
        return false;
    for (size_t n = 0; n < group.count; n++) {
        const kacs_genome *genome = &genomes[group.members[n].number];
        extents[n] = (extent){genome->text.length, kacs_genome_given_records(genome)};
    }
    const int64_t complete = complete_length(extents, group.count);
    free(extents);
    double best = 0;
    for (size_t n = 0; n < group.count; n++) {
        const kacs_genome *genome = &genomes[group.members[n].number];
        merits[n].contiguity = agrees(genome->text.length, complete) ? contiguity_of(genome) : 0;
        best = fmax(best, merits[n].contiguity);
    }
    for (size_t n = 0; n < group.count; n++)
        merits[n].is_candidate = merits[n].contiguity >= LEAST_CONTIGUITY * best;
    return true;
}

static void add_gap(merit *m, double gap)
{
    if (isinf(gap)) {
        m->barred++;
        return;
    }
    /* A file may hold any number, so the cast needs a bound. */
    const double bounded = gap < 0x1p62 ? gap : 0x1p62;
    const int64_t whole = (int64_t)bounded;
    m->gaps +=
        (gap_sum)whole * GAP_UNITS + (int64_t)rint((bounded - (double)whole) * (double)GAP_UNITS);
}

static bool sum_gaps(const kacs_criterion *criterion, kacs_group group, merit *merits,
                     kacs_progress *progress)
{
    for (size_t n = 0; n < group.count; n++) {
        const size_t x = group.places[n];
        for (const size_t *y = group.places; y < group.places + n; y++) {
            if (!merits[x].is_candidate && !merits[*y].is_candidate)
                continue;
            const double gap =
                kacs_criterion_gap(criterion, group.members[x].number, group.members[*y].number);
            add_gap(&merits[x], gap);
            add_gap(&merits[*y], gap);
        }
        if (!kacs_progress_step(progress, KACS_GAP_EFFORT * (int64_t)n))
            return false;
    }
    return true;
}

static bool is_better(const merit *a, const merit *b)
{
    if (a->is_candidate != b->is_candidate)
        return a->is_candidate;
    if (a->barred != b->barred)
        return a->barred < b->barred;
    return a->gaps != b->gaps ? a->gaps < b->gaps : a->contiguity > b->contiguity;
}

const kacs_taxon *kacs_representative(const kacs_criterion *criterion, kacs_group group,
                                      kacs_progress *progress)
{
    const kacs_genomes *genomes = criterion->matrix->genomes;
    merit *merits = kacs_allocate(group.count, sizeof *merits);
    for (size_t n = 0; merits && n < group.count; n++)
        merits[n] = (merit){.is_candidate = true};
    const bool ok = kacs_context_require(
                        progress->context,
                        merits && (!genomes || find_candidates(genomes->items, group, merits))) &&
                    sum_gaps(criterion, group, merits, progress);
    size_t best = 0;
    for (size_t n = 1; ok && n < group.count; n++)
        best = is_better(&merits[n], &merits[best]) ? n : best;
    free(merits);
    return ok ? &group.members[best] : NULL;
}
