#include "compare/snp_matrix.h"

#include "compare/snps/call.h"
#include "core/triangle.h"
#include "input/files/on_demand.h"
#include "pairs/matrix.h"
#include "pairs/outgroup.h"

#include <math.h>

typedef struct snp_matrix {
    kacs_matrix matrix;
    kacs_snp_result result; /* zeros for a shard */
    const char *names[];
} snp_matrix;

/* Those of subs, less the ANI. */
typedef enum column {
    ACS_XY,
    ACS_YX,
    LENGTH_X,
    LENGTH_Y,
    DIFFERENCES,
    SITES,
    COVERED_X,
    COVERED_Y,
    MEASURED,
    COLUMNS
} column;

static const kacs_heading headings[COLUMNS + 1] = {
    {"acs_xy", 10}, {"acs_yx", 10},   {"length_x", 0},  {"length_y", 0}, {"differences", 0},
    {"sites", 0},   {"covered_x", 6}, {"covered_y", 6}, {"measured", 0}, {NULL, 0}};

static const kacs_snp_result *result_of(const kacs_matrix *matrix)
{
    return &((const snp_matrix *)matrix)->result;
}

static bool has_pair(const kacs_matrix *matrix, size_t x, size_t y)
{
    return result_of(matrix)->snps && x != y &&
           (matrix->queries == 0 || (x < matrix->queries) != (y < matrix->queries));
}

static const uint32_t *triangle_of(const kacs_matrix *matrix, int replicate)
{
    return result_of(matrix)->triangles +
           (size_t)(replicate + 1) * kacs_triangle_size(matrix->count);
}

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return has_pair(matrix, x, y) ? (double)triangle_of(matrix, replicate)[kacs_triangle_cell(x, y)]
                                  : NAN;
}

/* For a whole matrix. */
static void fill_band(const kacs_matrix *matrix, const kacs_band *band)
{
    const uint32_t *triangle = triangle_of(matrix, band->replicate);
    const size_t first = (size_t)band->xs.start;
    for (size_t y = (size_t)band->ys.start; y < (size_t)band->ys.end; y++) {
        double *out = band->values + y;
        for (size_t x = first; x < (size_t)band->xs.end; x++, out += matrix->count)
            *out = x == y ? 0 : triangle[kacs_triangle_cell(x, y)];
    }
}

/* The two share a tenth of the core. That is mostly plain from their own shares of it. */
static bool is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_snps *snps = result_of(matrix)->snps;
    if (!snps)
        return false;
    const int64_t least = kacs_divide_up(snps->core.count, 10);
    return snps->site_counts[x] + snps->site_counts[y] - snps->core.count >= least ||
           kacs_snps_shared_sites(snps, x, y) >= least;
}

/* Neither genome is a mixture, and the two are sure to share half of the core. */
static bool has_coverage(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_snps *snps = result_of(matrix)->snps;
    return snps && snps->verdicts[x].standing != KACS_MIXED &&
           snps->verdicts[y].standing != KACS_MIXED &&
           2 * (snps->site_counts[x] + snps->site_counts[y]) >= 3 * snps->core.count;
}

static kacs_heading heading(const kacs_matrix *matrix, size_t number)
{
    (void)matrix;
    return headings[number < COLUMNS ? number : COLUMNS];
}

static double entry(const kacs_matrix *matrix, size_t number, size_t x, size_t y)
{
    if (number < LENGTH_X || !has_pair(matrix, x, y))
        return NAN;
    const double length = (double)kacs_genomes_length(
        matrix->genomes, number == LENGTH_X || number == COVERED_X ? x : y);
    if (number <= LENGTH_Y)
        return length;
    if (number == MEASURED)
        return is_measured(matrix, x, y);
    if (number == DIFFERENCES)
        return value(matrix, KACS_NO_REPLICATE, x, y);
    const double sites = (double)kacs_snps_shared_sites(result_of(matrix)->snps, x, y);
    return number == SITES ? sites : sites / length;
}

static void destroy(kacs_matrix *matrix)
{
    kacs_snps_free(result_of(matrix)->snps);
    free(result_of(matrix)->triangles);
    free(matrix);
}

static snp_matrix *create(const kacs_genomes *genomes, const kacs_options *options)
{
    snp_matrix *m = kacs_allocate_zeroed(1, sizeof *m + genomes->count * sizeof *m->names);
    if (!m)
        return NULL;
    for (size_t x = 0; x < genomes->count; x++)
        m->names[x] = genomes->items[x].name;
    const bool whole = !options->queries && !options->shards;
    m->matrix =
        (kacs_matrix){.count = genomes->count,
                      .names = m->names,
                      .replicates = options->bootstrap,
                      .queries = options->queries,
                      .whole = whole,
                      .rounded = true,
                      .counts = true,
                      .wants_refining = true,
                      .bytes = (int64_t)(kacs_triangle_size(genomes->count) * sizeof(uint32_t)) *
                                   (1 + options->bootstrap) +
                               kacs_genomes_bytes(genomes),
                      .title = kacs_measure_of(KACS_DISTANCE_SNPS)->title,
                      .genomes = genomes,
                      .value = value,
                      .fill_band = whole ? fill_band : NULL,
                      .is_measured = is_measured,
                      .has_coverage = has_coverage,
                      .heading = heading,
                      .entry = entry,
                      .destroy = destroy};
    return m;
}

kacs_status kacs_snp_matrix_compute(const kacs_genomes *genomes, kacs_context *context,
                                    kacs_forecast *forecast, kacs_matrix **matrix,
                                    kacs_error *error)
{
    const kacs_options *options = &context->options;
    snp_matrix *m = create(genomes, options);
    if (!m)
        return kacs_fail_memory(error);
    *matrix = &m->matrix;
    const kacs_status status =
        options->outgroup ? kacs_outgroup_mark(*matrix, options->outgroup, NULL, error) : KACS_OK;
    if (status != KACS_OK)
        return status;
    if (options->shards) {
        kacs_say(options, KACS_LEVEL_NOTE,
                 "a count of SNPs depends on all the genomes, so a shard has nothing to do; the "
                 "run without shards counts them all, and is quick");
        return KACS_OK;
    }
    if (options->store)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "a count of SNPs depends on all the genomes, so the store keeps only the drafts "
                 "of reads");
    return kacs_snps_call(&(kacs_snp_request){genomes, true, forecast}, context, &m->result, error);
}
