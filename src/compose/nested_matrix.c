/* Each strain has other genes in common with a distant species, and that noise is greater than all
 * that sets the strains apart. So a species gets a matrix of its own, from its DNA, and one strain
 * stands for it in the outer matrix. A path between two species leads through their midpoints.
 *
 * Invariant: all strains of a species see each outsider through the same point, so the outsiders
 * cannot change the species' tree.
 * Cost: the outer distance for each pair of species, and for the rest that of SNPs. */
#include "compose/nested_matrix.h"

#include "batch/outgroup.h"
#include "compose/species.h"
#include "compose/subrun.h"
#include "compose/translated.h"
#include "core/memory.h"
#include "core/options.h"
#include "io/on_demand.h"

#include <math.h>

/* The genomes of one species, or the representatives of all. It starts as zeros. */
typedef struct part {
    kacs_subrun subrun;
    kacs_matrix *matrix; /* NULL for one genome */
    double unit;         /* of its values, in substitutions per site */
} part;

typedef struct address {
    uint32_t species;
    uint32_t strain;
} address;

typedef struct nested_matrix {
    kacs_matrix matrix;
    part outer;
    part *species;
    size_t species_count;
    address *addresses; /* of each genome */
    double *offsets; /* [replicate + 1][genome]: what it adds to its representative's distances */
    const char *names[];
} nested_matrix;

typedef enum column {
    ACS_XY,
    ACS_YX,
    LENGTH_X,
    LENGTH_Y,
    SPECIES_X,
    SPECIES_Y,
    MEASURED,
    COLUMNS
} column;

static const kacs_heading headings[COLUMNS + 1] = {{"acs_xy", 10},  {"acs_yx", 10}, {"length_x", 0},
                                                   {"length_y", 0}, {"group_x", 0}, {"group_y", 0},
                                                   {"measured", 0}, {NULL, 0}};

/* The pair of a part that two genomes' value rests on. */
typedef struct source {
    const part *part;
    size_t x;
    size_t y;
} source;

static source source_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const nested_matrix *m = (const nested_matrix *)matrix;
    const address a = m->addresses[x];
    const address b = m->addresses[y];
    return a.species == b.species ? (source){&m->species[a.species], a.strain, b.strain}
                                  : (source){&m->outer, a.species, b.species};
}

static bool is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return matrix->whole && !kacs_matrix_lacks(s.part->matrix, s.x, s.y);
}

static bool is_informed(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return matrix->whole && kacs_matrix_is_informed(s.part->matrix, s.x, s.y);
}

static bool is_related(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return is_informed(matrix, x, y) &&
           (!s.part->matrix->is_related || s.part->matrix->is_related(s.part->matrix, s.x, s.y));
}

static double part_value(const part *p, int replicate, size_t x, size_t y)
{
    return p->unit * kacs_matrix_value(p->matrix, replicate, x, y);
}

static double *offsets_of(const nested_matrix *m, int replicate)
{
    return m->offsets + (size_t)(replicate + 1) * m->matrix.count;
}

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    if (!matrix->whole)
        return NAN;
    const nested_matrix *m = (const nested_matrix *)matrix;
    const source s = source_of(matrix, x, y);
    const double distance = part_value(s.part, replicate, s.x, s.y);
    if (s.part != &m->outer || !is_measured(matrix, x, y))
        return distance;
    const double *offsets = offsets_of(m, replicate);
    return fmax(distance + (offsets[x] + offsets[y]), 0);
}

static kacs_heading heading(const kacs_matrix *matrix, size_t number)
{
    (void)matrix;
    return headings[number < COLUMNS ? number : COLUMNS];
}

static double entry(const kacs_matrix *matrix, size_t number, size_t x, size_t y)
{
    const size_t genome = number == LENGTH_X || number == SPECIES_X ? x : y;
    if (number < LENGTH_X || x == y)
        return NAN;
    if (number <= LENGTH_Y)
        return (double)kacs_matrix_length(matrix, genome);
    if (number <= SPECIES_Y)
        return ((const nested_matrix *)matrix)->addresses[genome].species + 1;
    return is_measured(matrix, x, y);
}

static void part_free(part *p)
{
    kacs_matrix_free(p->matrix);
    kacs_subrun_free(&p->subrun);
}

static void destroy(kacs_matrix *matrix)
{
    nested_matrix *m = (nested_matrix *)matrix;
    part_free(&m->outer);
    for (size_t s = 0; s < m->species_count; s++)
        part_free(&m->species[s]);
    free(m->species);
    free(m->addresses);
    free(m->offsets);
    free(m);
}

/* NULL if memory ran out. */
static nested_matrix *create(const kacs_genomes *genomes, const kacs_taxonomy *taxonomy,
                             const kacs_options *options)
{
    const size_t count = genomes->count;
    nested_matrix *m = kacs_allocate_zeroed(1, sizeof *m + count * sizeof *m->names);
    if (!m)
        return NULL;
    m->species = kacs_allocate_zeroed(taxonomy->count, sizeof *m->species);
    m->addresses = kacs_allocate(count, sizeof *m->addresses);
    m->offsets = kacs_allocate_zeroed(count * (size_t)(options->bootstrap + 1), sizeof *m->offsets);
    if (!m->species || !m->addresses || !m->offsets) {
        destroy(&m->matrix);
        return NULL;
    }
    m->species_count = taxonomy->count;
    for (uint32_t s = 0; s < taxonomy->count; s++)
        for (uint32_t n = 0; n < taxonomy->species[s].count; n++)
            m->addresses[taxonomy->species[s].members[n]] = (address){s, n};
    for (size_t x = 0; x < count; x++)
        m->names[x] = genomes->items[x].name;
    m->matrix = (kacs_matrix){.count = count,
                              .names = m->names,
                              .replicates = options->bootstrap,
                              .whole = !options->shards,
                              .bytes = kacs_genomes_bytes(genomes),
                              .title = "distances that nest strains within species",
                              .genomes = genomes,
                              .value = value,
                              .is_measured = is_measured,
                              .is_informed = is_informed,
                              .is_related = is_related,
                              .heading = heading,
                              .entry = entry,
                              .destroy = destroy};
    return m;
}

/* ---- Computing the parts ---- */

typedef struct nesting {
    const kacs_genomes *genomes;
    kacs_monitor monitor;
    kacs_forecast *forecast; /* NULL unless that is all that is wanted */
    kacs_taxonomy taxonomy;
    nested_matrix *result;
} nesting;

static bool run_part(nesting *n, part *p)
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
    return kacs_monitor_check(&n->monitor, status, &error);
}

static bool run_outer(nesting *n)
{
    part *p = &n->result->outer;
    const size_t count = n->taxonomy.count;
    if (count < 2)
        return true;
    if (!kacs_subrun_init(&p->subrun, n->genomes, n->taxonomy.representatives, count, &n->monitor))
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

static bool run_species(nesting *n, const kacs_species *species, part *p)
{
    if (species->count < 2 || n->monitor.options.shards)
        return true;
    if (!kacs_subrun_init(&p->subrun, n->genomes, species->members, species->count, &n->monitor))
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

/* ---- Joining them ---- */

static size_t furthest_from(const part *p, int replicate, size_t x)
{
    size_t furthest = x;
    for (size_t y = 0; y < p->matrix->count; y++)
        if (y != x && !kacs_matrix_lacks(p->matrix, x, y) &&
            part_value(p, replicate, x, y) > part_value(p, replicate, x, furthest))
            furthest = y;
    return furthest;
}

static double nearest_species(const nested_matrix *m, int replicate, size_t species)
{
    double nearest = INFINITY;
    for (size_t other = 0; other < m->species_count; other++)
        if (other != species)
            nearest = fmin(nearest, part_value(&m->outer, replicate, species, other));
    return nearest;
}

/* A strain's offset is its distance from the middle of the longest path, less that of the
 * representative. The branch above the species keeps some length in any case. */
static void set_offsets(const nested_matrix *m, const kacs_species *species, size_t number,
                        int replicate)
{
    const part *p = &m->species[number];
    const size_t a = furthest_from(p, replicate, 0);
    const size_t b = furthest_from(p, replicate, a);
    const double radius = part_value(p, replicate, a, b) / 2;
    double *offsets = offsets_of(m, replicate);
    double own = 0;
    for (size_t x = 0; x < species->count; x++) {
        const double height =
            fmax(part_value(p, replicate, x, a), part_value(p, replicate, x, b)) - radius;
        if (x == 0)
            own = fmin(height, nearest_species(m, replicate, number) / 4);
        offsets[species->members[x]] = height - own;
    }
}

static void say_species(const nesting *n)
{
    const kacs_options *options = &n->monitor.options;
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
    for (size_t x = 0; x < n->genomes->count && kacs_monitor_poll(&n->monitor); x++) {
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
        kacs_say(&n->monitor.options, KACS_LEVEL_WARNING,
                 "%zu %s most of a genome of another group, as a contaminated draft does: %s; a "
                 "mixture can be placed with only one of its species, so clean it or leave it out",
                 mixtures.count, kacs_roll_word(&mixtures, "genome holds", "genomes hold"),
                 kacs_roll_list(&mixtures));
}

static void nest(nesting *n)
{
    const kacs_taxonomy *t = &n->taxonomy;
    const kacs_options *options = &n->monitor.options;
    kacs_error error;
    if (options->outgroup &&
        !kacs_monitor_check(&n->monitor,
                            kacs_outgroup_mark(&n->result->matrix, options->outgroup, NULL, &error),
                            &error))
        return;
    say_species(n);
    warn_of_mixtures(n);
    n->monitor.total = (double)t->count * (double)(t->count - 1) / 2 + (double)n->genomes->count;
    bool ok = run_outer(n);
    for (size_t s = 0; ok && s < t->count; s++) {
        ok = run_species(n, &t->species[s], &n->result->species[s]);
        for (int r = KACS_NO_REPLICATE;
             ok && n->result->species[s].matrix && r < options->bootstrap; r++)
            set_offsets(n->result, &t->species[s], s, r);
    }
}

static kacs_status check(const nesting *n, kacs_error *error)
{
    const kacs_options *options = &n->monitor.options;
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
    kacs_status status = kacs_monitor_start(&n.monitor, options, error);
    if (status == KACS_OK)
        status = check(&n, error);
    if (status != KACS_OK)
        return status;
    if (kacs_taxonomy_find(&n.taxonomy, genomes, &n.monitor))
        n.result = create(genomes, &n.taxonomy, &n.monitor.options);
    if (kacs_monitor_require(&n.monitor, n.result != NULL))
        nest(&n);
    kacs_taxonomy_free(&n.taxonomy);
    status = kacs_monitor_finish(&n.monitor, error);
    if (status == KACS_OK && !forecast)
        *matrix = &n.result->matrix;
    else if (n.result)
        destroy(&n.result->matrix);
    return status;
}
