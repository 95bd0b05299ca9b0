/* It finds the species, and computes the parts of their matrix one after the other. */
#include "compare/nesting.h"

#include "compare/nested_matrix.h"
#include "compare/translated.h"
#include "core/options.h"
#include "input/files/on_demand.h"
#include "pairs/outgroup.h"

#include <math.h>

typedef struct nesting {
    const kacs_genomes *genomes;
    kacs_context context;
    kacs_forecast *forecast; /* NULL unless that is all that is wanted */
    kacs_taxonomy taxonomy;
    kacs_nested_matrix *result;
} nesting;

static bool run_part(nesting *n, kacs_part *p)
{
    kacs_options *options = &p->subrun.options;
    p->subrun.genomes.held_beside += n->result->matrix.bytes - kacs_genomes_bytes(n->genomes);
    kacs_forecast forecast = {0};
    kacs_error error;
    const kacs_status status = kacs_matrix_run_translated(
        &p->subrun.genomes, options, n->forecast ? &forecast : NULL, &p->matrix, &error);
    if (n->forecast) {
        n->forecast->pairs += forecast.pairs;
        n->forecast->seconds += forecast.seconds;
        if (forecast.bytes > n->forecast->bytes)
            n->forecast->bytes = forecast.bytes;
    }
    p->unit = 1;
    if (p->matrix)
        n->result->matrix.bytes += p->matrix->bytes - kacs_genomes_bytes(&p->subrun.genomes);
    return kacs_context_check(&n->context, status, &error);
}

static bool run_outer(nesting *n)
{
    kacs_part *p = &n->result->outer;
    const size_t count = n->taxonomy.count;
    if (count < 2)
        return true;
    if (!kacs_subrun_init(&p->subrun, n->genomes, n->taxonomy.representatives, count, &n->context))
        return false;
    p->subrun.work = (double)count * (double)(count - 1) / 2;
    return run_part(n, p);
}

/* Counts of SNPs become shares of the sites that their pairs have, on average. */
static double unit_of_counts(const kacs_matrix *matrix)
{
    double sites = 0;
    for (size_t y = 1; y < matrix->count; y++)
        sites += kacs_matrix_sites(matrix, 0, y);
    return (double)(matrix->count - 1) / fmax(sites, 1);
}

static bool run_species(nesting *n, const kacs_species *species, kacs_part *p)
{
    if (species->count < 2 || n->context.options.shards)
        return true;
    if (!kacs_subrun_init(&p->subrun, n->genomes, species->members, species->count, &n->context))
        return false;
    kacs_options *options = &p->subrun.options;
    options->distance = kacs_strain_distance(&p->subrun.genomes);
    options->translate = false;
    options->store = NULL;
    p->subrun.least_level = KACS_LEVEL_WARNING;
    p->subrun.work = (double)species->count;
    if (!run_part(n, p))
        return false;
    if (p->matrix && p->matrix->counts)
        p->unit = unit_of_counts(p->matrix);
    return true;
}

static void say_species(const nesting *n)
{
    const kacs_options *options = &n->context.options;
    const kacs_taxonomy *t = &n->taxonomy;
    size_t groups = 0;
    size_t strains = 0;
    for (const kacs_species *s = t->species; s < t->species + t->count; s++) {
        if (s->count < 2)
            continue;
        groups++;
        strains += s->count;
        kacs_say(options, KACS_LEVEL_DETAIL, "'%.100s' stands for a group of %zu genomes",
                 n->genomes->items[s->members[0]].name, s->count);
    }
    kacs_say(options, KACS_LEVEL_NOTE,
             "%zu of the %zu genomes are in %zu group%s of strains, which are compared by their "
             "DNA, and joined to the rest at their midpoint",
             strains, n->genomes->count, groups, groups == 1 ? "" : "s");
    if (t->count > 1 && strains > 2 * groups && (options->outgroup || options->bootstrap))
        kacs_say(options, KACS_LEVEL_WARNING,
                 "a group of strains is rooted at its midpoint, which neither an outgroup nor the "
                 "supports put to the test; to find its true root, make a tree of its strains with "
                 "an outgroup of the same species");
}

/* Such a genome is in one group at most, and far from the strains of the other. */
static void warn_of_mixtures(nesting *n)
{
    kacs_roll mixtures = {.most = KACS_NAMED_PAIRS};
    const kacs_genome *genomes = n->genomes->items;
    for (size_t x = 0; x < n->genomes->count && kacs_context_poll(&n->context); x++) {
        for (size_t s = 0; s < n->taxonomy.count; s++) {
            const uint32_t other = n->taxonomy.representatives[s];
            if (s != n->result->addresses[x].species &&
                kacs_taxonomy_holds(&n->taxonomy, n->genomes, x, other)) {
                kacs_roll_add(&mixtures, 0, "'%.100s' has '%.100s'", genomes[x].name,
                              genomes[other].name);
                break;
            }
        }
    }
    if (mixtures.count > 0)
        kacs_say(&n->context.options, KACS_LEVEL_WARNING,
                 "%zu %s most of a genome of another group, as a contaminated draft does: %s; a "
                 "mixture can be placed with only one of its species, so clean it or leave it out",
                 mixtures.count, kacs_roll_word(&mixtures, "genome holds", "genomes hold"),
                 kacs_roll_list(&mixtures));
}

static void nest(nesting *n)
{
    const kacs_taxonomy *t = &n->taxonomy;
    const kacs_options *options = &n->context.options;
    kacs_error error;
    if (options->outgroup &&
        !kacs_context_check(&n->context,
                            kacs_outgroup_mark(&n->result->matrix, options->outgroup, NULL, &error),
                            &error))
        return;
    say_species(n);
    warn_of_mixtures(n);
    n->context.total = (double)t->count * (double)(t->count - 1) / 2 + (double)n->genomes->count;
    bool ok = run_outer(n);
    for (size_t s = 0; ok && s < t->count; s++) {
        ok = run_species(n, &t->species[s], &n->result->species[s]);
        for (int r = KACS_NO_REPLICATE;
             ok && n->result->species[s].matrix && r < options->bootstrap; r++)
            kacs_nested_matrix_join(n->result, &t->species[s], s, r);
    }
}

static kacs_status check(const nesting *n, kacs_error *error)
{
    const kacs_options *options = &n->context.options;
    const char *term = kacs_term_text(options, KACS_TERM_NESTED);
    if (n->genomes->alphabet != KACS_ALPHABET_DNA)
        return kacs_fail(error, KACS_ERROR_INPUT, "the input is protein, and %s is for DNA", term);
    if (options->queries || options->distance == KACS_DISTANCE_SNPS)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "%s goes with neither queries nor SNPs", term);
    return kacs_genomes_check_names(n->genomes, options, error);
}

kacs_status kacs_matrix_run_nested(const kacs_genomes *genomes, const kacs_options *options,
                                   kacs_forecast *forecast, kacs_matrix **matrix, kacs_error *error)
{
    *matrix = NULL;
    nesting n = {genomes, .forecast = forecast};
    kacs_status status = kacs_context_start(&n.context, options, error);
    if (status == KACS_OK)
        status = check(&n, error);
    if (status != KACS_OK)
        return status;
    if (kacs_taxonomy_find(&n.taxonomy, genomes, &n.context))
        n.result = kacs_nested_matrix_create(genomes, &n.taxonomy, &n.context.options);
    if (kacs_context_require(&n.context, n.result != NULL))
        nest(&n);
    kacs_taxonomy_free(&n.taxonomy);
    status = kacs_context_finish(&n.context, error);
    if (status == KACS_OK && !forecast)
        *matrix = &n.result->matrix;
    else if (n.result)
        kacs_matrix_free(&n.result->matrix);
    return status;
}
