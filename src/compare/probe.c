#include "compare/probe.h"

#include "compare/subrun.h"
#include "compare/translated.h"
#include "input/files/on_demand.h"
#include "translate/frames.h"
#include "translate/proteome.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_PROBED = 4,
    SEARCHED_LETTERS = 100000000, /* in all cells of a survey, which take about two seconds */
    SURELY_CODING = 100000        /* letters; chance alone gives them open reading frames */
};

static bool has(const kacs_probed *probed, uint32_t genome)
{
    for (size_t n = 0; n < probed->count; n++)
        if (probed->numbers[n] == genome)
            return true;
    return false;
}

static void add_furthest(kacs_probed *probed, const uint32_t *candidates, size_t count,
                         const kacs_sketches *sketches)
{
    double greatest = -1;
    for (const uint32_t *genome = candidates; genome < candidates + count; genome++) {
        double sum = 0;
        for (size_t n = 0; n < probed->count; n++)
            sum += kacs_sketches_distance(sketches, *genome, probed->numbers[n]);
        if (sum > greatest && !has(probed, *genome)) {
            greatest = sum;
            probed->numbers[probed->count] = *genome;
        }
    }
    probed->count++;
}

kacs_probed kacs_probed_pick(const kacs_genomes *genomes, const uint32_t *candidates, size_t count,
                             const kacs_sketches *sketches)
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

static kacs_finding finding_of(const kacs_matrix *matrix, const kacs_genomes *given, size_t x,
                               size_t y)
{
    const double sites = kacs_matrix_sites(matrix, x, y);
    const double letters = matrix->own_genomes ? 3 * sites : sites;
    const bool measured = kacs_matrix_is_measured(matrix, x, y);
    return (kacs_finding){
        measured, measured ? kacs_matrix_differences(matrix, x, y) / sites : 1,
        letters / (double)kacs_min(given->items[x].text.length, given->items[y].text.length)};
}

/* The pairs of the random genomes come first. */
static void summarize(const kacs_matrix *matrix, const kacs_genomes *given, size_t random,
                      kacs_findings *findings)
{
    double shares[sizeof findings->pairs / sizeof *findings->pairs] = {0};
    *findings = (kacs_findings){.count = 0};
    for (size_t x = 1; x < given->count; x++) {
        for (size_t y = 0; y < x; y++) {
            const kacs_finding finding = finding_of(matrix, given, x, y);
            findings->worst = fmax(findings->worst, finding.differing);
            shares[findings->count] = finding.differing;
            findings->pairs[findings->count++] = finding;
        }
    }
    const size_t usual = random * (random - 1) / 2;
    qsort(shares, usual, sizeof *shares, kacs_compare_double);
    findings->usual = shares[(usual - 1) / 2];
}

bool kacs_probe_pairs(const kacs_genomes *genomes, const kacs_probed *probed, bool translate,
                      kacs_context *context, kacs_findings *findings)
{
    /* A query may have the name of another genome. */
    char names[KACS_MOST_PROBED][2] = {{0}};
    kacs_subrun s;
    if (!kacs_subrun_init(&s, genomes, probed->numbers, probed->count, context))
        return false;
    for (size_t n = 0; n < probed->count; n++) {
        names[n][0] = (char)('a' + n);
        s.genomes.items[n].name = names[n];
    }
    s.silent = true;
    s.options.distance = KACS_DISTANCE_SUBS;
    s.options.translate |= translate;
    s.options.bootstrap = s.options.shard = s.options.shards = 0;
    s.options.queries = 0;
    s.options.store = NULL;
    kacs_matrix *matrix = NULL;
    kacs_error error;
    const kacs_status status =
        kacs_matrix_run_translated(&s.genomes, &s.options, NULL, &matrix, &error);
    if (kacs_context_check(context, status, &error))
        summarize(matrix, &s.genomes, probed->random, findings);
    kacs_matrix_free(matrix);
    kacs_subrun_free(&s);
    return status == KACS_OK;
}

static bool reads_through(const kacs_text *text, kacs_context *context)
{
    kacs_genetic_code code;
    kacs_frames frames = {text, &code, context->options.strand != KACS_STRAND_FORWARD,
                          .context = context};
    const bool through = kacs_genetic_code_of(KACS_BACTERIAL_CODE, &code, NULL) == KACS_OK &&
                         kacs_context_require(context, kacs_frames_read(&frames)) &&
                         kacs_frames_read_through(&frames);
    kacs_frames_free(&frames);
    return through;
}

bool kacs_probe_reads_through(const kacs_genomes *genomes, const kacs_probed *probed,
                              kacs_context *context)
{
    size_t votes = 0;
    for (size_t n = 0; n < probed->random && kacs_context_poll(context); n++) {
        kacs_text spare = {0};
        const kacs_text *text =
            kacs_genome_letters(&genomes->items[probed->numbers[n]], &spare, context);
        votes += text && reads_through(text, context);
        kacs_text_free(&spare);
    }
    return 2 * votes >= probed->random;
}

bool kacs_probe_codes(const kacs_genome *genome, kacs_context *context)
{
    if (genome->text.length >= SURELY_CODING || !kacs_context_poll(context))
        return true;
    kacs_options translating = context->options;
    translating.translate = true;
    const kacs_translation how = kacs_translation_of(&translating);
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(genome, &spare, context);
    kacs_genome proteome = {0};
    kacs_error error;
    const kacs_status status =
        text ? kacs_proteome_make(genome, text, how, context, &proteome, &error) : KACS_ERROR_INPUT;
    kacs_genome_free(&proteome);
    kacs_text_free(&spare);
    return status != KACS_ERROR_INPUT && kacs_context_check(context, status, &error);
}
