/* Each strain has other genes in common with a distant species, and that noise is greater than all
 * that sets the strains apart. So a species gets a table of its own, from its DNA, and one strain
 * stands for it in the outer table. A path between two species leads through their midpoints.
 *
 * Invariant: all strains of a species see each outsider through the same point, so the outsiders
 * cannot change the species' tree.
 * Cost: the outer distance for each pair of species, and for the rest that of SNPs. */
#include "compare/nested.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/notices.h"
#include "pairs/columns.h"
#include "sketch/species.h"

#include <string.h>

static const kacs_column columns[] = {
    KACS_COMMON_COLUMNS,   KACS_COLUMN_GROUP_X,     KACS_COLUMN_GROUP_Y,
    KACS_COLUMN_MEASURED,  KACS_COLUMN_DIFFERENCES, KACS_COLUMN_SITES,
    KACS_COLUMN_COVERED_X, KACS_COLUMN_COVERED_Y,   KACS_COLUMN_END};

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

/* The filters of SNPs weigh each genome against the others, and each stretch against the rest. */
const kacs_distance_method *kacs_method_for_strains(size_t count, int64_t usual_length)
{
    return kacs_method_of(count > 2 && usual_length >= KACS_GENE_LETTERS ? KACS_DISTANCE_SNPS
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
    kacs_matrix *matrix = kacs_compare_subset(n->matrix->genomes, members, count, params,
                                              n->forecast ? &part : NULL, n->context);
    if (n->forecast)
        *n->forecast =
            (kacs_forecast){n->forecast->pairs + part.pairs,
                            part.bytes > n->forecast->bytes ? part.bytes : n->forecast->bytes,
                            n->forecast->seconds + part.seconds};
    return matrix;
}

static size_t furthest_from(const kacs_matrix *strains, int replicate, size_t x)
{
    size_t furthest = x;
    for (size_t y = 0; y < strains->count; y++)
        if (kacs_matrix_value(strains, replicate, x, y) >
            kacs_matrix_value(strains, replicate, x, furthest))
            furthest = y;
    return furthest;
}

static double nearest_species(const nesting *n, int replicate, size_t species)
{
    double nearest = INFINITY;
    for (size_t other = 0; other < n->taxonomy.count; other++)
        if (other != species)
            nearest = fmin(nearest, kacs_matrix_value(n->outer, replicate, species, other));
    return nearest;
}

/* A strain's offset is its distance from the middle of the longest path, less that of the
 * representative. The branch above the species keeps some length in any case. */
static void set_offsets(const nesting *n, size_t species, const kacs_matrix *strains, double unit,
                        int replicate)
{
    const size_t a = furthest_from(strains, replicate, 0);
    const size_t b = furthest_from(strains, replicate, a);
    const double radius = unit * kacs_matrix_value(strains, replicate, a, b) / 2;
    double *offsets = n->offsets + (size_t)(replicate + 1) * n->matrix->count;
    double own = 0;
    for (size_t x = 0; x < strains->count; x++) {
        const double reach = unit * fmax(kacs_matrix_value(strains, replicate, x, a),
                                         kacs_matrix_value(strains, replicate, x, b));
        const double height = isnan(reach) ? 0 : reach - radius;
        if (x == 0)
            own = fmin(height, nearest_species(n, replicate, species) / 4);
        offsets[n->taxonomy.species[species].members[x]] = height - own;
    }
}

/* Counts of SNPs become shares of the sites that their pairs have, on average. */
static double unit_of(const kacs_matrix *strains)
{
    if (!kacs_matrix_has_counts(strains))
        return 1;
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
    for (size_t x = 0; x < strains->count && kacs_context_poll(n->context); x++) {
        matrix->core_shares[members[x]] = strains->core_shares ? strains->core_shares[x] : 1;
        for (size_t y = 0; matrix->sites && y < strains->count; y++)
            if (members[x] > members[y])
                matrix->sites[kacs_triangle_cell(members[x], members[y])] =
                    kacs_matrix_pair_sites(strains, x, y);
    }
}

/* Their notes would be one for each species, so only their warnings are passed on. */
static bool compare_strains(nesting *n, size_t number)
{
    const kacs_species *species = &n->taxonomy.species[number];
    if (species->count < 2 || n->params->run.shards)
        return true;
    kacs_compare_params params = *n->params;
    params.method = kacs_method_for_strains(
        species->count, n->matrix->genomes->items[species->members[0]].text.length);

    params.run.store = NULL;
    n->context->least_level = KACS_LEVEL_WARNING;
    kacs_matrix *strains =
        compare_part(n, species->members, species->count, &params, (double)species->count);
    n->context->least_level = KACS_LEVEL_DETAIL;
    if (strains && !n->forecast)
        take_strains(n, number, strains);
    kacs_matrix_free(strains);
    return kacs_context_running(n->context);
}

/* The counts of sites between species are those of the representatives, and say nothing of x and y.
 */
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
        kacs_say(n->context, KACS_LEVEL_DETAIL, "'%.100s' stands for a group of %zu genomes",
                 n->matrix->names[s->members[0]], s->count);
    }
    kacs_say(n->context, KACS_LEVEL_NOTE,
             "%zu of the %zu genomes are in %zu group%s of strains, which are compared by their "
             "DNA, and joined to the rest at their midpoint",
             strains, n->matrix->count, groups, groups == 1 ? "" : "s");
    if (t->count > 1 && strains > 2 * groups &&
        (n->params->has_outgroup || n->params->run.bootstrap))
        kacs_notify(n->context, (kacs_notice){.code = KACS_NOTICE_GROUPS_AT_MIDPOINT});
}

/* A contaminated genome is in one group at most, and far from the strains of the other. */
static bool group_genomes(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    const kacs_taxonomy *t = &n->taxonomy;
    kacs_verdict *verdicts = kacs_allocate(matrix->count, sizeof *verdicts);
    matrix->groups = kacs_allocate(matrix->count, sizeof *matrix->groups);
    bool ok = kacs_context_require(n->context, verdicts && matrix->groups);
    for (uint32_t s = 0; ok && s < t->count; s++) {
        for (const uint32_t *x = t->species[s].members;
             ok && x < t->species[s].members + t->species[s].count; x++) {
            matrix->groups[*x] = s + 1;
            verdicts[*x] = kacs_taxonomy_judge(t, matrix->genomes, s, *x);
            ok = kacs_context_poll(n->context);
        }
    }
    if (ok) {
        say_species(n);
        kacs_verdicts_notify(verdicts, matrix->count, n->context);
    }
    free(verdicts);
    return ok;
}

static bool allocate_values(nesting *n, kacs_details details)
{
    kacs_matrix *matrix = n->matrix;
    n->offsets =
        kacs_allocate_zeroed(matrix->count, (size_t)(matrix->replicates + 1) * sizeof *n->offsets);
    matrix->core_shares = kacs_allocate_zeroed(matrix->count, sizeof *matrix->core_shares);
    if (!kacs_context_require(n->context, n->offsets && matrix->core_shares &&
                                              kacs_matrix_allocate(matrix, details)))
        return false;
    if (matrix->sites)
        memset(matrix->sites, 0xff, kacs_triangle_size(matrix->count) * sizeof *matrix->sites);
    return true;
}

static void nest(nesting *n)
{
    kacs_matrix *matrix = n->matrix;
    kacs_context *context = n->context;
    const size_t species = n->taxonomy.count;
    const bool fills = !n->forecast && !n->params->run.shards;
    const kacs_details details = n->params->distances_only ? KACS_DETAILS_NONE : KACS_DETAILS_SITES;
    const int64_t bytes = n->params->run.shards ? 0 : kacs_matrix_value_bytes(matrix, details);
    bool ok = kacs_budget_charge(context, bytes, "the pairs of these genomes need at least");
    if (ok && species > 1) {
        kacs_compare_params outer = *n->params->between_species;
        outer.distances_only = true;
        n->outer = compare_part(n, n->taxonomy.representatives, species, &outer,
                                (double)kacs_triangle_size(species));
        ok = n->outer != NULL;
        matrix->unit = ok ? n->outer->unit : matrix->unit;
    }
    ok = ok && (!fills || allocate_values(n, details));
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
                                 "%s goes with neither queries nor SNPs", term);

    matrix->columns = columns;
    nesting n = {matrix, params, forecast, .context = context};
    if (kacs_taxonomy_find(&n.taxonomy, matrix->genomes,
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
