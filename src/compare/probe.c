#include "compare/probe.h"

#include "input/translation.h"
#include "translate/genetic_code.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_PROBED = 4,
    SEARCHED_LETTERS = 100000000 /* in all cells of a probe, which take about two seconds */
};

static bool has(const kacs_probed *probed, uint32_t genome)
{
    for (size_t n = 0; n < probed->count; n++)
        if (probed->numbers[n] == genome)
            return true;
    return false;
}

static void add_furthest(kacs_probed *probed, const uint32_t *candidates, size_t count,
                         const kacs_sketch *sketches)
{
    double greatest = -1;
    for (const uint32_t *genome = candidates; genome < candidates + count; genome++) {
        double sum = 0;
        for (size_t n = 0; n < probed->count; n++)
            sum += kacs_sketch_distance(&sketches[*genome], &sketches[probed->numbers[n]]);
        if (sum > greatest && !has(probed, *genome)) {
            greatest = sum;
            probed->numbers[probed->count] = *genome;
        }
    }
    probed->count++;
}

/* Takes as many genomes as can be compared in a few seconds. With sketches, a third of them are
 * picked for being far from the others, since a random sample could miss the few distant genomes
 * that call for translation. */
kacs_probed kacs_probed_pick(const kacs_genomes *genomes, const uint32_t *candidates, size_t count,
                             const kacs_sketch *sketches)
{
    const double affordable = sqrt(SEARCHED_LETTERS / (double)kacs_genomes_usual_length(genomes));
    const size_t wanted = (size_t)kacs_clamp(lround(affordable), LEAST_PROBED, KACS_MOST_PROBED);
    const size_t far = sketches ? wanted / 3 : 0;
    kacs_probed probed = {.random = count <= wanted ? count : wanted - far};
    for (; probed.count < probed.random; probed.count++)
        probed.numbers[probed.count] = candidates[probed.count];
    while (probed.count < wanted && probed.count < count)
        add_furthest(&probed, candidates, count, sketches);
    return probed;
}

static kacs_finding finding_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_genome *genomes = matrix->genomes->items;
    const double sites = kacs_matrix_sites(matrix, x, y);
    const bool measured = kacs_matrix_is_measured(matrix, x, y);
    const bool both =
        kacs_genome_is_translated(&genomes[x]) && kacs_genome_is_translated(&genomes[y]);
    const int64_t shorter = both ? kacs_min(genomes[x].source.letters, genomes[y].source.letters)
                                 : kacs_min(genomes[x].text.length, genomes[y].text.length);
    return (kacs_finding){measured, measured ? kacs_matrix_differences(matrix, x, y) / sites : 1,
                          (both ? 3 : 1) * sites / (double)shorter};
}

/* The pairs of the random genomes come first. */
static void summarize(const kacs_matrix *matrix, size_t random, kacs_findings *findings)
{
    double shares[sizeof findings->pairs / sizeof *findings->pairs] = {0};
    *findings = (kacs_findings){.count = 0};
    for (size_t x = 1; x < matrix->count; x++) {
        for (size_t y = 0; y < x; y++) {
            const kacs_finding finding = finding_of(matrix, x, y);
            findings->worst = fmax(findings->worst, finding.differing);
            shares[findings->count] = finding.differing;
            findings->pairs[findings->count++] = finding;
        }
    }
    const size_t usual = random * (random - 1) / 2;
    qsort(shares, usual, sizeof *shares, kacs_compare_double);
    findings->usual = shares[(usual - 1) / 2];
}

bool kacs_probe_pairs(const kacs_genomes *genomes, const kacs_probed *probed,
                      const kacs_compare_params *params, kacs_context *context,
                      kacs_findings *findings)
{
    const kacs_compare_params own = {
        kacs_method_of(KACS_DISTANCE_SUBS), .translate = params->translate,
        .translation = params->translation, .min_covered = params->min_covered,
        .run.search = params->run.search};
    context->least_level = KACS_LEVEL_ERROR;
    kacs_matrix *matrix = kacs_compare_subset(
        genomes, probed->numbers, (kacs_selection){.genomes = probed->count}, &own, NULL, context);
    context->least_level = KACS_LEVEL_DETAIL;
    if (!matrix)
        return false;
    summarize(matrix, probed->random, findings);
    kacs_matrix_free(matrix);
    return true;
}

bool kacs_probe_reads_through(const kacs_genomes *genomes, const kacs_probed *probed,
                              bool both_strands, kacs_context *context)
{
    kacs_genomes *some = kacs_genomes_subset(genomes, probed->numbers, probed->random);
    kacs_coding *codings =
        kacs_context_require(context, some != NULL)
            ? kacs_genomes_try_translation(
                  some, (kacs_translation){KACS_BACTERIAL_CODE, both_strands}, context)
            : NULL;
    size_t votes = 0;
    for (size_t n = 0; codings && n < probed->random; n++)
        votes += codings[n].reads_through;
    free(codings);
    kacs_genomes_free(some);
    return 2 * votes >= probed->random;
}
