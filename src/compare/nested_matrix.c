/* Each strain has other genes in common with a distant species, and that noise is greater than all
 * that sets the strains apart. So a species gets a matrix of its own, from its DNA, and one strain
 * stands for it in the outer matrix. A path between two species leads through their midpoints.
 *
 * Invariant: all strains of a species see each outsider through the same point, so the outsiders
 * cannot change the species' tree.
 * Cost: the outer distance for each pair of species, and for the rest that of SNPs. */
#include "compare/nested_matrix.h"

#include "core/memory.h"
#include "input/files/on_demand.h"

#include <math.h>

typedef enum column {
    ACS_XY,
    ACS_YX,
    LENGTH_X,
    LENGTH_Y,
    SPECIES_X,
    SPECIES_Y,
    MEASURED,
    DIFFERENCES, /* from here on, those of the species' own matrix */
    SITES,
    COVERED_X,
    COVERED_Y,
    COLUMNS
} column;

static const kacs_heading headings[COLUMNS + 1] = {
    {"acs_xy", 10}, {"acs_yx", 10},   {"length_x", 0},  {"length_y", 0},
    {"group_x", 0}, {"group_y", 0},   {"measured", 0},  {"differences", 0},
    {"sites", 0},   {"covered_x", 6}, {"covered_y", 6}, {NULL, 0}};

/* The pair of a part that two genomes' value rests on. */
typedef struct source {
    const kacs_part *part;
    size_t x;
    size_t y;
} source;

static source source_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_nested_matrix *m = (const kacs_nested_matrix *)matrix;
    const kacs_address a = m->addresses[x];
    const kacs_address b = m->addresses[y];
    return a.species == b.species ? (source){&m->species[a.species], a.strain, b.strain}
                                  : (source){&m->outer, a.species, b.species};
}

static bool is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return matrix->whole && !kacs_matrix_lacks(s.part->matrix, s.x, s.y);
}

static bool has_coverage(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return matrix->whole && kacs_matrix_has_coverage(s.part->matrix, s.x, s.y);
}

static bool is_related(const kacs_matrix *matrix, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    return has_coverage(matrix, x, y) &&
           (!s.part->matrix->is_related || s.part->matrix->is_related(s.part->matrix, s.x, s.y));
}

static double part_value(const kacs_part *p, int replicate, size_t x, size_t y)
{
    return p->unit * kacs_matrix_value(p->matrix, replicate, x, y);
}

static double *offsets_of(const kacs_nested_matrix *m, int replicate)
{
    return m->offsets + (size_t)(replicate + 1) * m->matrix.count;
}

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    if (!matrix->whole)
        return NAN;
    const kacs_nested_matrix *m = (const kacs_nested_matrix *)matrix;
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

/* Between species the counts are those of the representatives, and say nothing of x and y. */
static double entry_of_strains(const kacs_matrix *matrix, const char *name, size_t x, size_t y)
{
    const source s = source_of(matrix, x, y);
    if (!matrix->whole || s.part == &((const kacs_nested_matrix *)matrix)->outer)
        return NAN;
    return kacs_matrix_entry(s.part->matrix, name, s.x, s.y);
}

static double entry(const kacs_matrix *matrix, size_t number, size_t x, size_t y)
{
    const size_t genome = number == LENGTH_X || number == SPECIES_X ? x : y;
    if (number < LENGTH_X || x == y)
        return NAN;
    if (number <= LENGTH_Y)
        return (double)kacs_matrix_length(matrix, genome);
    if (number <= SPECIES_Y)
        return ((const kacs_nested_matrix *)matrix)->addresses[genome].species + 1;
    return number == MEASURED ? is_measured(matrix, x, y)
                              : entry_of_strains(matrix, headings[number].name, x, y);
}

static void part_free(kacs_part *p)
{
    kacs_matrix_free(p->matrix);
    kacs_subrun_free(&p->subrun);
}

static void destroy(kacs_matrix *matrix)
{
    kacs_nested_matrix *m = (kacs_nested_matrix *)matrix;
    part_free(&m->outer);
    for (size_t s = 0; s < m->species_count; s++)
        part_free(&m->species[s]);
    free(m->species);
    free(m->addresses);
    free(m->offsets);
    free(m);
}

kacs_nested_matrix *kacs_nested_matrix_create(const kacs_genomes *genomes,
                                              const kacs_taxonomy *taxonomy,
                                              const kacs_options *options)
{
    const size_t count = genomes->count;
    kacs_nested_matrix *m = kacs_allocate_zeroed(1, sizeof *m + count * sizeof *m->names);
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
            m->addresses[taxonomy->species[s].members[n]] = (kacs_address){s, n};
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
                              .has_coverage = has_coverage,
                              .is_related = is_related,
                              .heading = heading,
                              .entry = entry,
                              .destroy = destroy};
    return m;
}

static size_t furthest_from(const kacs_part *p, int replicate, size_t x)
{
    size_t furthest = x;
    for (size_t y = 0; y < p->matrix->count; y++)
        if (y != x && !kacs_matrix_lacks(p->matrix, x, y) &&
            part_value(p, replicate, x, y) > part_value(p, replicate, x, furthest))
            furthest = y;
    return furthest;
}

static double nearest_species(const kacs_nested_matrix *m, int replicate, size_t species)
{
    double nearest = INFINITY;
    for (size_t other = 0; other < m->species_count; other++)
        if (other != species)
            nearest = fmin(nearest, part_value(&m->outer, replicate, species, other));
    return nearest;
}

/* A strain's offset is its distance from the middle of the longest path, less that of the
 * representative. The branch above the species keeps some length in any case. */
void kacs_nested_matrix_join(const kacs_nested_matrix *m, const kacs_species *species,
                             size_t number, int replicate)
{
    const kacs_part *p = &m->species[number];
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
