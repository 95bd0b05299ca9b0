/* The rule of KACS_DISTANCE_AUTO. Counted sites beat lengths of matches wherever most of the
 * sequences can be aligned, so the rule takes the finest letters at which they can: the SNPs of a
 * core, then bases, then amino acids. ACS is for what is left, and for animal mitochondria. There
 * the fast sites saturate early, which the correction of `subs` does not know, while long matches
 * lie in the slow ones. */
#include "compare/probe.h"
#include "core/memory.h"
#include "core/options.h"
#include "core/roll.h"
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
    kacs_context context;
    kacs_options chosen;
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
        kacs_say(&c->chosen, KACS_LEVEL_WARNING,
                 "no homology was found in some sampled pairs; ACS gives a distance even to "
                 "unrelated sequences, so the deepest branches may be arbitrary");
    c->chosen.distance = KACS_DISTANCE_ACS;
    c->chosen.model = KACS_MODEL_HAMMING;
    c->chosen.errors = for_genes ? GENE_ERRORS : GENOME_ERRORS;
    c->chosen.method = for_genes ? KACS_METHOD_AUTO : KACS_METHOD_GREEDY;
}

static void choose_for_proteins(chooser *c, const kacs_findings *found, bool single)
{
    const char *kind = single ? "single proteins" : "proteomes";
    if (single ? found->worst > FADING_PROTEINS : found->usual >= 1 && !c->chosen.nested) {
        take_acs(c, found, single);
        EXPLAIN(c, "%s, too far apart to be aligned in full", kind);
    } else {
        EXPLAIN(c, "%s, usually %.0f%% identical", kind, 100 * (1 - found->usual));
    }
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
static void refuse_if_hindered(chooser *c, const kacs_probed *probed, kacs_roll *noncoding)
{
    kacs_probed coding = {.count = 0};
    for (size_t n = 0; n < probed->count; n++)
        if (kacs_probe_codes(&c->genomes->items[probed->numbers[n]], &c->context))
            coding.numbers[coding.count++] = probed->numbers[n];
    coding.random = coding.count;
    kacs_findings dna;
    kacs_findings proteins;
    if (2 * noncoding->count >= c->genomes->count || coding.count < 2 ||
        !kacs_probe_pairs(c->genomes, &coding, false, &c->context, &dna) ||
        !kacs_probe_pairs(c->genomes, &coding, true, &c->context, &proteins) ||
        find_gain(&dna, &proteins) == SIZE_MAX)
        return;
    kacs_error error;
    kacs_describe(
        &error, KACS_ERROR_INPUT,
        "some genomes are so far apart that only their proteins align, but %zu %s no open "
        "reading frame: %s; leave %s out, or compare the DNA with %s subs",
        noncoding->count, kacs_roll_word(noncoding, "genome has", "genomes have"),
        kacs_roll_list(noncoding), kacs_roll_word(noncoding, "it", "them"),
        kacs_term_text(&c->chosen, KACS_TERM_DISTANCE));
    kacs_context_check(&c->context, error.status, &error);
}

static bool all_code(chooser *c, const kacs_probed *probed)
{
    kacs_roll noncoding = {.most = KACS_NAMED_GENOMES};
    for (const kacs_genome *g = c->genomes->items; g < c->genomes->items + c->genomes->count; g++)
        if (!kacs_probe_codes(g, &c->context))
            kacs_roll_add(&noncoding, 0, "'%.100s'", g->name);
    if (noncoding.count > 0 && kacs_context_running(&c->context))
        refuse_if_hindered(c, probed, &noncoding);
    return noncoding.count == 0;
}

/* If translation sees much more of some pair, takes it and returns true. */
static bool try_translation(chooser *c, const kacs_probed *probed, const kacs_findings *dna)
{
    bool fading = false;
    for (size_t n = 0; n < dna->count; n++)
        fading |= is_fading(&dna->pairs[n]);
    kacs_findings proteins;
    if (!fading || !all_code(c, probed) ||
        !kacs_probe_pairs(c->genomes, probed, true, &c->context, &proteins))
        return false;
    const size_t worst = find_gain(dna, &proteins);
    if (worst == SIZE_MAX)
        return false;
    c->chosen.translate = true;
    EXPLAIN(c, "a sampled pair aligns in %.0f%% as DNA, and in %.0f%% as protein; ",
            100 * dna->pairs[worst].covered, 100 * proteins.pairs[worst].covered);
    choose_for_proteins(c, &proteins, c->length < KACS_GENE_LETTERS);
    return true;
}

static void choose_between_species(chooser *c, const kacs_probed *probed)
{
    kacs_findings dna;
    if (!kacs_probe_pairs(c->genomes, probed, false, &c->context, &dna) ||
        try_translation(c, probed, &dna) || !kacs_context_running(&c->context))
        return;
    const bool genes = c->length < KACS_GENE_LETTERS;
    if (dna.usual >= 1 && c->chosen.nested) {
        EXPLAIN(c, "the groups cannot be aligned with each other");
    } else if (dna.usual >= 1) {
        take_acs(c, &dna, genes);
        EXPLAIN(c, "most sampled pairs cannot be aligned");
    } else if (!genes && c->length < MITOCHONDRION_LETTERS && dna.usual >= SATURATED_MITOCHONDRIA &&
               kacs_probe_reads_through(c->genomes, probed, &c->context)) {
        take_acs(c, &dna, false);
        EXPLAIN(c, "mitochondria, usually %.0f%% apart, so that their fast sites are saturated",
                100 * dna.usual);
    } else {
        EXPLAIN(c, "%s that align as DNA, usually %.2g%% apart", genes ? "single genes" : "genomes",
                100 * dna.usual);
    }
}

static bool has_strains(const kacs_taxonomy *taxonomy)
{
    for (size_t s = 0; s < taxonomy->count; s++)
        if (taxonomy->species[s].count >= NESTED_STRAINS)
            return true;
    return false;
}

/* A query is a question about pairs, so it gets a distance that depends on the pair alone. */
static void choose_by_taxonomy(chooser *c, const kacs_taxonomy *taxonomy)
{
    if (taxonomy->count == 1) {
        c->chosen.distance =
            c->chosen.queries ? KACS_DISTANCE_SUBS : kacs_strain_distance(c->genomes);
        c->chosen.nested = false;
        EXPLAIN(c, "%s of one species, all within about %.1f%% of one of them",
                c->length < KACS_GENE_LETTERS ? "single genes" : "strains",
                fmax(100 * taxonomy->species->width, 0.1));
        return;
    }
    if (has_strains(taxonomy) && !c->chosen.queries && c->length >= KACS_GENE_LETTERS) {
        c->chosen.nested = true;
        EXPLAIN(c, "there are groups of close strains; ");
    }
    const kacs_probed probed = kacs_probed_pick(c->genomes, taxonomy->representatives,
                                                taxonomy->count, &taxonomy->sketches);
    choose_between_species(c, &probed);
}

static void choose_for_dna(chooser *c)
{
    kacs_taxonomy taxonomy = {0};
    if (kacs_taxonomy_find(&taxonomy, c->genomes, &c->context))
        choose_by_taxonomy(c, &taxonomy);
    kacs_taxonomy_free(&taxonomy);
}

/* The input is protein, or the caller has asked for translation. */
static void choose_for_given_proteins(chooser *c)
{
    const bool dna = c->genomes->alphabet == KACS_ALPHABET_DNA;
    uint32_t *order = kacs_genomes_by_digest(c->genomes);
    if (!kacs_context_require(&c->context, order != NULL))
        return;
    const kacs_probed probed = kacs_probed_pick(c->genomes, order, c->genomes->count, NULL);
    free(order);
    kacs_findings found;
    if (kacs_probe_pairs(c->genomes, &probed, false, &c->context, &found))
        choose_for_proteins(c, &found, c->length < (dna ? KACS_GENE_LETTERS : PROTEIN_LETTERS));
}

static void say_choice(const chooser *c)
{
    const kacs_options *o = &c->chosen;
    const char *gap = o->spellings ? " " : ", ";
    char flags[1024] = "";
    append(flags, sizeof flags, "%s %s", kacs_term_text(o, KACS_TERM_DISTANCE),
           kacs_distance_name(o->distance));
    if (o->distance == KACS_DISTANCE_ACS)
        append(flags, sizeof flags, "%s%s %d%s%s %s", gap, kacs_term_text(o, KACS_TERM_ERRORS),
               o->errors, gap, kacs_term_text(o, KACS_TERM_METHOD),
               o->method == KACS_METHOD_GREEDY ? "greedy" : "auto");
    if (o->translate)
        append(flags, sizeof flags, "%s%s", gap, kacs_term_text(o, KACS_TERM_TRANSLATE));
    if (o->translate && o->genetic_code)
        append(flags, sizeof flags, "%s%s %d", gap, kacs_term_text(o, KACS_TERM_GENETIC_CODE),
               o->genetic_code);
    if (o->nested)
        append(flags, sizeof flags, "%s%s", gap, kacs_term_text(o, KACS_TERM_NESTED));
    append(flags, sizeof flags, "%s%s", gap,
           kacs_term_text(o, o->refine == KACS_REFINE_ON ? KACS_TERM_REFINE : KACS_TERM_NO_REFINE));
    kacs_say(o, KACS_LEVEL_NOTE, "auto chose %s (%s)", flags, c->reason);
}

static void hand_over(const kacs_options *chosen, kacs_options *options)
{
    options->distance = chosen->distance;
    options->errors = chosen->errors;
    options->model = chosen->model;
    options->method = chosen->method;
    options->refine = chosen->refine;
    options->nested = chosen->nested;
    options->translate = chosen->translate;
    options->genetic_code = chosen->translate ? chosen->genetic_code : 0;
}

kacs_status kacs_options_choose(const kacs_genomes *genomes, kacs_options *options,
                                kacs_error *error)
{
    if (!options || options->size < offsetof(kacs_options, genetic_code) + sizeof(int))
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "these options have no room for a choice");
    chooser c = {genomes, .length = kacs_genomes_usual_length(genomes)};
    kacs_status status = kacs_context_start(&c.context, options, error);
    if (status == KACS_OK)
        status = kacs_genomes_check_names(genomes, &c.context.options, error);
    if (status != KACS_OK)
        return status;
    c.chosen = c.context.options;
    c.chosen.distance = KACS_DISTANCE_SUBS;
    c.chosen.refine = options->refine == KACS_REFINE_OFF ? KACS_REFINE_OFF : KACS_REFINE_ON;
    if (genomes->alphabet == KACS_ALPHABET_DNA && !options->translate)
        choose_for_dna(&c);
    else
        choose_for_given_proteins(&c);
    status = kacs_context_finish(&c.context, error);
    if (status == KACS_OK) {
        say_choice(&c);
        hand_over(&c.chosen, options);
    }
    return status;
}
