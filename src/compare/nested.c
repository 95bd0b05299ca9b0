/* Each strain has other genes in common with a distant species, and that noise is greater than all
 * that sets the strains apart. So a species gets a table of its own, from its DNA, and one strain
 * stands for it in the outer table. A path between two species leads through their roots.
 *
 * Invariant: all strains of a species see each outsider through the same point, so the outsiders
 * cannot change the species' tree.
 * Cost: the outer distance for each pair of species, and for the rest that of SNPs. */
#include "compare/nested.h"

#include "compare/snps/samples.h"
#include "core/budget.h"
#include "core/memory.h"
#include "pairs/columns.h"
#include "sketch/species.h"

static const kacs_column columns[] = {
    KACS_COMMON_COLUMNS,     KACS_COLUMN_GROUP_X, KACS_COLUMN_GROUP_Y,   KACS_COLUMN_MEASURED,
    KACS_COLUMN_DIFFERENCES, KACS_COLUMN_SITES,   KACS_COLUMN_COVERED_X, KACS_COLUMN_COVERED_Y,
    KACS_COLUMN_IMPORTS,     KACS_COLUMN_END};

typedef struct nesting {
    kacs_matrix *matrix;
    const kacs_compare_params *params;
    kacs_forecast *forecast;
    kacs_context *context;
    kacs_taxonomy taxonomy;
    kacs_matrix *outer; /* NULL for one species */
    double *offsets; /* [replicate + 1][genome]: what it adds to its representative's distances */
    double done;     /* of the work, in which a pair of species counts as much as a strain */
} nesting;

/* A single gene has too few sites to do without those beside its indels, and needs no filter. */
const kacs_distance_method *kacs_method_for_strains(int64_t usual_length)
{
    return kacs_method_of(usual_length >= KACS_GENE_LETTERS ? KACS_DISTANCE_SNPS
                                                            : KACS_DISTANCE_SUBS);
}

/* NULL if the context has stopped. */
static kacs_matrix *compare_part(nesting *n, const uint32_t *members, size_t count,
                                 const kacs_compare_params *params, double work)
{
    const double total = (double)(kacs_triangle_size(n->taxonomy.count) + n->matrix->count);
    kacs_context_begin_part(n->context, n->done / total, work / total);
    n->done += work;
    kacs_forecast part = {0};
    kacs_matrix *matrix =
        kacs_compare_subset(n->matrix->genomes, members, (kacs_selection){.genomes = count}, params,
                            n->forecast ? &part : NULL, n->context);
    if (n->forecast)
        *n->forecast =
            (kacs_forecast){n->forecast->pairs + part.pairs,
                            part.bytes > n->forecast->bytes ? part.bytes : n->forecast->bytes,
                            n->forecast->seconds + part.seconds};
    return matrix;
}

/* The species itself, if it is measured with no other. */
static size_t nearest_species(const nesting *n, size_t species)
{
    return n->outer && kacs_matrix_has_values(n->outer) ? kacs_matrix_nearest(n->outer, species)
                                                        : species;
}

/* A strain's offset is its distance from the root, less that of the representative. The branch
 * above the species keeps some length in any case. */
static void set_offsets(const nesting *n, size_t species, const kacs_matrix *strains, double unit,
                        int replicate)
{
    const size_t nearest = nearest_species(n, species);
    const double *heights = kacs_matrix_heights(strains, replicate);
    const double own =
        fmin(unit * heights[0], nearest == species
                                    ? INFINITY
                                    : kacs_matrix_value(n->outer, replicate, species, nearest) / 4);
    double *offsets = n->offsets + (size_t)(replicate + 1) * n->matrix->count;
    for (size_t x = 0; x < strains->count; x++)
        offsets[n->taxonomy.species[species].members[x]] = unit * heights[x] - own;
}

/* Counts of SNPs become shares of the sites that their pairs have, on average. */
static double unit_of(const kacs_matrix *strains)
{
    double sites = 0;
    for (size_t y = 1; y < strains->count; y++)
        sites += kacs_matrix_sites(strains, 0, y);
    return (double)(strains->count - 1) / fmax(sites, 1);
}

static void take_strains(const nesting *n, size_t species, const kacs_matrix *strains)
{
    kacs_matrix *matrix = n->matrix;
    const uint32_t *members = n->taxonomy.species[species].members;
    const double unit = unit_of(strains);
    for (int r = KACS_NO_REPLICATE; r < matrix->replicates && kacs_context_poll(n->context); r++) {
        set_offsets(n, species, strains, unit, r);
        double *distances = matrix->distances + kacs_matrix_offset(matrix, r);
        for (size_t x = 1; x < strains->count; x++)
            for (size_t y = 0; y < x; y++)
                distances[kacs_triangle_cell(members[x], members[y])] =
                    unit * kacs_matrix_value(strains, r, x, y);
    }
}

static bool compare_strains(nesting *n, size_t number)
{
    const kacs_species *species = &n->taxonomy.species[number];
    if (species->count < 2 || n->params->run.shards)
        return true;
    kacs_verdict *verdicts = kacs_allocate_zeroed(species->count, sizeof *verdicts);
    if (!kacs_context_require(n->context, verdicts != NULL))
        return false;
    for (size_t x = 0; !n->forecast && x < species->count; x++)
        verdicts[x] = n->matrix->verdicts[species->members[x]];
    const size_t nearest = nearest_species(n, number);
    const kacs_genome *genomes = n->matrix->genomes->items;
    const kacs_clade clade = {
        verdicts, nearest == number ? NULL : &genomes[n->taxonomy.representatives[nearest]]};
    kacs_compare_params params = kacs_params_for_snps(n->params);
    params.clade = &clade;
    params.no_tree = false;
    params.tree_only = true;
    kacs_matrix *strains =
        compare_part(n, species->members, species->count, &params, (double)species->count);
    if (strains && !n->forecast)
        take_strains(n, number, strains);
    kacs_matrix_free(strains);
    free(verdicts);
    return kacs_context_running(n->context);
}

/* The counts beside the distances are those that a table of SNPs has, and come with the verdicts.
 */
static bool check_samples(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    kacs_context *context = n->context;
    kacs_context_begin_part(context, 0, 0);
    if (!n->params->distances_only)
        return kacs_compare_counts(matrix, n->params, context);
    matrix->verdicts = kacs_samples_check(matrix->genomes, n->params->snps.strand, NULL, context);
    return matrix->verdicts != NULL;
}

static void join_species(const nesting *n, int replicate)
{
    const kacs_matrix *matrix = n->matrix;
    const double *offsets = n->offsets + (size_t)(replicate + 1) * matrix->count;
    double *distance = matrix->distances + kacs_matrix_offset(matrix, replicate);
    for (size_t x = 1; x < matrix->count && kacs_context_poll(n->context); x++) {
        for (size_t y = 0; y < x; y++, distance++) {
            if (matrix->groups[x] == matrix->groups[y])
                continue;
            const double value = kacs_matrix_value(n->outer, replicate, matrix->groups[x] - 1,
                                                   matrix->groups[y] - 1) +
                                 (offsets[x] + offsets[y]);
            *distance = value < 0 ? 0 : value;
        }
    }
}

static void say_species(const nesting *n)
{
    const kacs_taxonomy *t = &n->taxonomy;
    size_t groups = 0;
    size_t strains = 0;
    for (const kacs_species *s = t->species; s < t->species + t->count; s++) {
        if (s->count < 2)
            continue;
        groups++;
        strains += s->count;
        kacs_say(n->context, KACS_LEVEL_DETAIL,
                 "'%.100s' represents a group of %zu genomes, which is rooted by the nearest other "
                 "genome",
                 n->matrix->names[s->members[0]], s->count);
    }
    kacs_say(n->context, KACS_LEVEL_NOTE,
             "%zu of the %zu genomes are in %zu group%s of close strains; distances within a group "
             "come from SNPs",
             strains, n->matrix->count, groups, groups == 1 ? "" : "s");
}

static bool group_genomes(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    const kacs_taxonomy *t = &n->taxonomy;
    matrix->groups = kacs_allocate(matrix->count, sizeof *matrix->groups);
    if (!kacs_context_require(n->context, matrix->groups != NULL))
        return false;
    for (uint32_t s = 0; s < t->count; s++)
        for (size_t x = 0; x < t->species[s].count; x++)
            matrix->groups[t->species[s].members[x]] = s + 1;
    say_species(n);
    return true;
}

static bool allocate_values(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    n->offsets =
        kacs_allocate_zeroed(matrix->count, (size_t)(matrix->replicates + 1) * sizeof *n->offsets);
    return kacs_context_require(n->context,
                                n->offsets && kacs_matrix_allocate(matrix, KACS_DETAILS_NONE));
}

static void nest(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    kacs_context *context = n->context;
    const size_t species = n->taxonomy.count;
    const bool fills = !n->forecast && !n->params->run.shards;
    const size_t count_bytes = n->params->distances_only ? 0 : 2 * sizeof(uint32_t);
    const int64_t bytes = n->params->run.shards
                              ? 0
                              : kacs_matrix_value_bytes(matrix, KACS_DETAILS_NONE) +
                                    (int64_t)(kacs_triangle_size(matrix->count) * count_bytes);
    bool ok =
        kacs_budget_charge(context, bytes, "the distances between these genomes need at least") &&
        (!fills || check_samples(n));
    if (ok && species > 1) {
        kacs_compare_params outer = *n->params->between_species;
        outer.distances_only = true;
        n->outer = compare_part(n, n->taxonomy.representatives, species, &outer,
                                (double)kacs_triangle_size(species));
        ok = n->outer != NULL;
        matrix->unit = ok ? n->outer->unit : matrix->unit;
    }
    ok = ok && (!fills || allocate_values(n));
    for (size_t s = 0; ok && s < species; s++)
        ok = compare_strains(n, s);
    for (int r = KACS_NO_REPLICATE; ok && fills && n->outer && r < matrix->replicates; r++)
        join_species(n, r);
    kacs_budget_refund(context, bytes);
}

static bool fill(kacs_matrix *matrix, const kacs_compare_params *params, kacs_forecast *forecast,
                 kacs_context *context)
{
    const char *term = kacs_term_text(context, KACS_TERM_NESTED);
    if (matrix->genomes->alphabet != KACS_ALPHABET_DNA)
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "the input is protein, and %s is for DNA", term);
    if (!kacs_selection_is_all(&matrix->selection) ||
        params->between_species->method->unit == KACS_UNIT_SNPS)
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "%s does not go with queries or with the SNP distance", term);

    matrix->columns = columns;
    nesting n = {matrix, params, forecast, .context = context};
    if (kacs_taxonomy_find(&n.taxonomy, matrix->genomes, KACS_CLADES,
                           params->run.search.strand != KACS_STRAND_FORWARD, context) &&
        group_genomes(&n))
        nest(&n);
    kacs_taxonomy_free(&n.taxonomy);
    kacs_matrix_free(n.outer);
    free(n.offsets);
    return kacs_context_running(context);
}

kacs_compare_params kacs_nested_params(const kacs_compare_params *between_species)
{
    static const kacs_distance_method method = {"nested", KACS_UNIT_SUBSTITUTIONS, .fill = fill};
    kacs_compare_params params = *between_species;
    params.method = &method;
    params.between_species = between_species;
    params.translate = false;
    return params;
}
