/* The rule of KACS_DISTANCE_AUTO. Counted sites beat lengths of matches wherever most of the
 * sequences can be aligned, so the rule takes the finest letters at which they can: the SNPs of a
 * core, then bases, then amino acids. ACS is for what is left, and for animal mitochondria. There
 * the fast sites saturate early, which the correction of `subs` does not know, while long matches
 * lie in the slow ones. */
#include "compare/choice.h"

#include "compare/nested.h"
#include "compare/probe.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/notices.h"
#include "core/triangle.h"
#include "input/translation.h"
#include "sketch/species.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum {
    PROTEIN_LETTERS = KACS_GENE_LETTERS / 3, /* a shorter usual length is that of single proteins */
    MITOCHONDRION_LETTERS = 50000,           /* those of animals are shorter */
    GENE_ERRORS = 5,                         /* k; a match of 20 would span most of a protein */
    GENOME_ERRORS = 20,
    NESTED_STRAINS = 3 /* fewer have no tree of their own */
};

/* Two genomes this close may be of one outbreak, and get the count that `cluster` has for them. */
static const double ISOLATE_WIDTH = 0.002;

/* Shares of differences. From the first on, the third positions of mitochondria are saturated. From
 * the second on, the alignments of a protein family no longer span the same sites. */
static const double SATURATED_MITOCHONDRIA = 0.1;
static const double FADING_PROTEINS = 0.5;

/* DNA is translated if some pair aligns in less than the first share of its letters, and as protein
 * in at least the second share, and in so many times as much. */
static const double FADING_COVER = 0.25;
static const double TELLING_COVER = 0.03;
static const double COVER_GAIN = 1.5;

typedef struct chooser {
    const kacs_genomes *genomes;
    kacs_purpose purpose;
    kacs_context *context;
    kacs_compare_params chosen;
    int64_t length; /* the usual one */
    char reason[512];
} chooser;

static void append(char *text, size_t room, const char *format, ...) KACS_PRINTF(3, 4);

static void append(char *text, size_t room, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list values;
    va_start(values, format);
    (void)vsnprintf(text + used, room - used, format, values);
    va_end(values);
}

#define EXPLAIN(c, ...) append((c)->reason, sizeof(c)->reason, __VA_ARGS__)

static void take_acs(chooser *c, const kacs_findings *found, bool for_genes)
{
    if (found->worst >= 1)
        kacs_notify(c->context, (kacs_notice){.code = KACS_NOTICE_DEEP_BRANCHES});
    kacs_search_params *search = &c->chosen.run.search;
    c->chosen.method = kacs_method_of(KACS_DISTANCE_ACS);
    search->model = KACS_MODEL_HAMMING;
    search->errors = for_genes ? GENE_ERRORS : GENOME_ERRORS;
    search->method = for_genes ? KACS_METHOD_AUTO : KACS_METHOD_GREEDY;
}

static void choose_for_proteins(chooser *c, const kacs_findings *found, bool single)
{
    const char *kind = single ? "single proteins" : "proteomes";
    if (single ? found->worst > FADING_PROTEINS : found->usual >= 1 && !c->chosen.nested) {
        take_acs(c, found, single);
        EXPLAIN(c, "the %s are too distant to align in full", kind);
    } else {
        EXPLAIN(c, "the %s are typically %.0f%% identical", kind, 100 * (1 - found->usual));
    }
}

static bool probe(const chooser *c, const kacs_probed *probed, bool translate,
                  kacs_findings *findings)
{
    kacs_compare_params params = c->chosen;
    params.translate |= translate;
    return kacs_probe_pairs(c->genomes, probed, &params, c->context, findings);
}

static bool is_fading(const kacs_finding *pair)
{
    return pair->covered < FADING_COVER;
}

/* The pair that translation sees much more of, and that aligns least as DNA; or SIZE_MAX. */
static size_t find_gain(const kacs_findings *dna, const kacs_findings *proteins)
{
    size_t worst = SIZE_MAX;
    for (size_t n = 0; n < dna->count; n++)
        if (is_fading(&dna->pairs[n]) && proteins->pairs[n].measured &&
            proteins->pairs[n].covered >= fmax(TELLING_COVER, COVER_GAIN * dna->pairs[n].covered) &&
            (worst == SIZE_MAX || dna->pairs[n].covered < dna->pairs[worst].covered))
            worst = n;
    return worst;
}

/* A few genomes with nothing to translate must not cost the others their tree. That matters only if
 * those would be translated. */
static void refuse_if_hindered(chooser *c, const kacs_probed *probed, const kacs_coding *codings,
                               kacs_shortlist *noncoding)
{
    kacs_probed coding = {.count = 0};
    for (size_t n = 0; n < probed->count; n++)
        if (codings[probed->numbers[n]].has_genes)
            coding.numbers[coding.count++] = probed->numbers[n];
    coding.random = coding.count;
    kacs_findings dna;
    kacs_findings proteins;
    if (2 * noncoding->count >= c->genomes->count || coding.count < 2 ||
        !probe(c, &coding, false, &dna) || !probe(c, &coding, true, &proteins) ||
        find_gain(&dna, &proteins) == SIZE_MAX)
        return;
    kacs_context_fail(
        c->context, KACS_ERROR_INPUT,
        "some genomes are so far apart that only their proteins align, but %zu %s no open "
        "reading frame: %s; leave %s out, or compare the DNA with %s subs",
        noncoding->count, noncoding->count == 1 ? "genome has" : "genomes have",
        kacs_shortlist_text(noncoding), noncoding->count == 1 ? "it" : "them",
        kacs_term_text(c->context, KACS_TERM_DISTANCE));
}

static bool all_code(chooser *c, const kacs_probed *probed)
{
    kacs_coding *codings =
        kacs_genomes_try_translation(c->genomes, c->chosen.translation, c->context);
    kacs_shortlist noncoding = {.most = KACS_NAMED_GENOMES};
    for (size_t g = 0; codings && g < c->genomes->count; g++)
        if (!codings[g].has_genes)
            kacs_shortlist_add(&noncoding, 0, "'%.100s'", c->genomes->items[g].name);
    if (noncoding.count > 0)
        refuse_if_hindered(c, probed, codings, &noncoding);
    free(codings);
    return noncoding.count == 0 && kacs_context_running(c->context);
}

/* If translation sees much more of some pair, takes it and returns true. */
static bool try_translation(chooser *c, const kacs_probed *probed, const kacs_findings *dna)
{
    bool fading = false;
    for (size_t n = 0; n < dna->count; n++)
        fading |= is_fading(&dna->pairs[n]);
    kacs_findings proteins;
    if (!fading || !all_code(c, probed) || !probe(c, probed, true, &proteins))
        return false;
    const size_t worst = find_gain(dna, &proteins);
    if (worst == SIZE_MAX)
        return false;
    c->chosen.translate = true;
    EXPLAIN(c, "in one pair, %.0f%% aligns as DNA but %.0f%% as protein; ",
            100 * dna->pairs[worst].covered, 100 * proteins.pairs[worst].covered);
    choose_for_proteins(c, &proteins, c->length < KACS_GENE_LETTERS);
    return true;
}

static void choose_between_species(chooser *c, const kacs_probed *probed)
{
    kacs_findings dna;
    if (!probe(c, probed, false, &dna) || try_translation(c, probed, &dna) ||
        !kacs_context_running(c->context))
        return;
    const bool genes = c->length < KACS_GENE_LETTERS;
    if (dna.usual >= 1 && c->chosen.nested) {
        EXPLAIN(c, "the groups cannot be aligned with each other");
    } else if (dna.usual >= 1) {
        take_acs(c, &dna, genes);
        EXPLAIN(c, "most of the pairs that were tried cannot be aligned");
    } else if (!genes && c->length < MITOCHONDRION_LETTERS && dna.usual >= SATURATED_MITOCHONDRIA &&
               kacs_probe_reads_through(c->genomes, probed, c->chosen.translation.both_strands,
                                        c->context)) {
        take_acs(c, &dna, false);
        EXPLAIN(c,
                "these look like mitochondria, typically %.0f%% different, so their fast-evolving "
                "sites are saturated",
                100 * dna.usual);
    } else {
        EXPLAIN(c, "the %s align as DNA, and typically differ by %.2g%%",
                genes ? "single genes" : "genomes", 100 * dna.usual);
    }
}

static bool has_strains(const kacs_taxonomy *taxonomy)
{
    for (const kacs_species *s = taxonomy->species; s < taxonomy->species + taxonomy->count; s++)
        if (s->count >= NESTED_STRAINS || (s->count > 1 && s->width <= ISOLATE_WIDTH))
            return true;
    return false;
}

/* A query is a question about pairs, so it gets a distance that depends on the pair alone. */
static void choose_by_taxonomy(chooser *c, const kacs_taxonomy *taxonomy)
{
    if (taxonomy->count == 1) {
        if (!c->purpose.is_pairwise)
            c->chosen.method = kacs_method_for_strains(c->length);
        c->chosen.nested = false;
        EXPLAIN(c, "these are %s of one species, all within about %.1f%% of one of them",
                c->length < KACS_GENE_LETTERS ? "single genes" : "strains",
                fmax(100 * taxonomy->species->width, 0.1));
        return;
    }
    if (has_strains(taxonomy) && !c->purpose.is_pairwise && c->length >= KACS_GENE_LETTERS) {
        c->chosen.nested = true;
        EXPLAIN(c, "there are groups of close strains; ");
    }
    const kacs_probed probed = kacs_probed_pick(c->genomes, taxonomy->representatives,
                                                taxonomy->count, taxonomy->sketches);
    choose_between_species(c, &probed);
}

static void choose_for_dna(chooser *c)
{
    kacs_taxonomy taxonomy = {0};
    if (kacs_taxonomy_find(&taxonomy, c->genomes, KACS_CLADES, c->chosen.translation.both_strands,
                           c->context))
        choose_by_taxonomy(c, &taxonomy);
    kacs_taxonomy_free(&taxonomy);
}

/* The input is protein, or the caller has asked for translation. */
static void choose_for_given_proteins(chooser *c)
{
    const bool dna = c->genomes->alphabet == KACS_ALPHABET_DNA;
    uint32_t *order = kacs_genomes_by_digest(c->genomes);
    if (!kacs_context_require(c->context, order != NULL))
        return;
    const kacs_probed probed = kacs_probed_pick(c->genomes, order, c->genomes->count, NULL);
    free(order);
    kacs_findings found;
    if (probe(c, &probed, false, &found))
        choose_for_proteins(c, &found, c->length < (dna ? KACS_GENE_LETTERS : PROTEIN_LETTERS));
}

static void say_choice(const chooser *c)
{
    const kacs_compare_params *p = &c->chosen;
    const kacs_context *context = c->context;
    const char *gap = context->spellings ? " " : ", ";
    char flags[1024] = "";
    append(flags, sizeof flags, "%s %s", kacs_term_text(context, KACS_TERM_DISTANCE),
           p->method->name);
    if (p->method->unit == KACS_UNIT_ACS)
        append(flags, sizeof flags, "%s%s %d%s%s %s", gap,
               kacs_term_text(context, KACS_TERM_ERRORS), p->run.search.errors, gap,
               kacs_term_text(context, KACS_TERM_METHOD),
               p->run.search.method == KACS_METHOD_GREEDY ? "greedy" : "auto");
    if (p->translate)
        append(flags, sizeof flags, "%s%s", gap, kacs_term_text(context, KACS_TERM_TRANSLATE));
    if (p->translate && p->translation.code != KACS_OWN_CODE)
        append(flags, sizeof flags, "%s%s %d", gap, kacs_term_text(context, KACS_TERM_GENETIC_CODE),
               p->translation.code);
    if (p->nested)
        append(flags, sizeof flags, "%s%s", gap, kacs_term_text(context, KACS_TERM_NESTED));
    append(flags, sizeof flags, "%s%s", gap,
           kacs_term_text(context, c->purpose.is_refined ? KACS_TERM_REFINE : KACS_TERM_NO_REFINE));
    kacs_say(context, KACS_LEVEL_NOTE, "chose %s (%s)", flags, c->reason);
}

/* Choosing may compare all sketches, which is in vain if not even the least table fits: that of
 * SNPs, and for a tree its distances too. */
static bool check_memory(const chooser *c)
{
    const size_t for_pair = sizeof(uint32_t) + (c->chosen.no_tree ? 0 : sizeof(double));
    const int64_t bytes = (int64_t)(kacs_triangle_size(c->genomes->count) * for_pair);
    return c->purpose.is_pairwise || c->purpose.is_shard || kacs_budget_fits(c->context, bytes) ||
           kacs_budget_refuse(c->context, bytes, NULL,
                              "the distances between %zu genomes need at least", c->genomes->count);
}

/* The choice counts for nothing in the progress of the call. */
bool kacs_method_choose(const kacs_genomes *genomes, kacs_purpose purpose,
                        kacs_compare_params *params, kacs_context *context)
{
    chooser c = {genomes, purpose, context, *params, .length = kacs_genomes_usual_length(genomes)};
    if (!check_memory(&c))
        return false;
    c.chosen.method = kacs_method_of(KACS_DISTANCE_SUBS);
    kacs_context_begin_part(context, 0, 0);
    if (genomes->alphabet == KACS_ALPHABET_DNA && !params->translate)
        choose_for_dna(&c);
    else
        choose_for_given_proteins(&c);
    kacs_context_begin_part(context, 0, 1);
    if (!kacs_context_running(context))
        return false;
    say_choice(&c);
    *params = c.chosen;
    return true;
}
