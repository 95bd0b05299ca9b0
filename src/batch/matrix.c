/* From the sums of a matrix to its distances. */
#include "batch/matrix.h"

#include "measure/acs.h"
#include "tree/neighbor_joining.h"

#include <math.h>

enum {
    MOST_WARNINGS = 100,
    SATURATION = 2 /* an ACS under this many times that of chance is largely chance */
};

void kacs_matrix_free(kacs_matrix *matrix)
{
    if (!matrix)
        return;
    for (size_t x = 0; matrix->names && x < matrix->count; x++)
        free(matrix->names[x]);
    free(matrix->names);
    free(matrix->distances);
    free(matrix->sums);
    free(matrix->means);
    free(matrix->self_sums);
    free(matrix);
}

size_t kacs_matrix_count(const kacs_matrix *matrix)
{
    return matrix->count;
}

const char *kacs_matrix_name(const kacs_matrix *matrix, size_t x)
{
    return matrix->names ? matrix->names[x] : kacs_genomes_name(matrix->genomes, x);
}

int kacs_matrix_replicates(const kacs_matrix *matrix)
{
    return matrix->replicates;
}

bool kacs_matrix_is_whole(const kacs_matrix *matrix)
{
    const kacs_plan *plan = &matrix->plan;
    return plan->queries == 0 &&
           plan->cells.end - plan->cells.start == plan->genomes * plan->genomes;
}

static int64_t length_of(const kacs_matrix *matrix, size_t x)
{
    return matrix->genomes->items[x].text.length;
}

uint64_t kacs_matrix_sum(const kacs_matrix *matrix, size_t x, size_t y)
{
    int64_t cell = kacs_plan_cell(&matrix->plan, (int64_t)x, (int64_t)y);
    return cell < 0 ? KACS_MISSING : matrix->sums[cell];
}

kacs_subs_count kacs_matrix_subs(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_subs_choose(kacs_subs_count_of(kacs_matrix_sum(matrix, x, y)),
                            kacs_subs_count_of(kacs_matrix_sum(matrix, y, x)));
}

static double share_of(kacs_subs_count count)
{
    return count.sites ? (double)count.differences / count.sites : 0;
}

/* The mean of a cell in a replicate, or in the matrix itself. */
static double mean_of(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    int64_t cell = kacs_plan_cell(&matrix->plan, (int64_t)x, (int64_t)y);
    if (replicate >= 0)
        return matrix->means[cell * matrix->replicates + replicate];
    if (matrix->kind == KACS_DISTANCE_SUBS)
        return share_of(kacs_subs_count_of(matrix->sums[cell]));
    return (double)matrix->sums[cell] / (double)length_of(matrix, x);
}

static bool is_measurable(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_subs_measurable(kacs_matrix_subs(matrix, x, y),
                                kacs_min(length_of(matrix, x), length_of(matrix, y)));
}

/* A replicate scales the share by its change in both directions, whose classes err differently. */
static double subs_distance(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    if (!is_measurable(matrix, x, y))
        return KACS_SUBS_CEILING;
    double share = share_of(kacs_matrix_subs(matrix, x, y));
    if (replicate >= 0 && share > 0)
        share *=
            (mean_of(matrix, replicate, x, y) + mean_of(matrix, replicate, y, x)) /
            (mean_of(matrix, KACS_NO_REPLICATE, x, y) + mean_of(matrix, KACS_NO_REPLICATE, y, x));
    return kacs_subs_distance(share);
}

static kacs_acs_side side_of(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return (kacs_acs_side){length_of(matrix, x), matrix->self_sums[x],
                           mean_of(matrix, replicate, x, y)};
}

/* Copies of a genome stay at 0 in every replicate. */
static double acs_distance(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    if (replicate != KACS_NO_REPLICATE && acs_distance(matrix, KACS_NO_REPLICATE, x, y) == 0)
        return 0;
    return kacs_acs_distance(side_of(matrix, replicate, x, y), side_of(matrix, replicate, y, x));
}

double kacs_matrix_value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    if (x == y)
        return 0;
    if (matrix->distances)
        return matrix->distances[(size_t)(replicate + 1) * kacs_triangle_size(matrix->count) +
                                 kacs_triangle_cell(x, y)];
    if (kacs_matrix_sum(matrix, x, y) == KACS_MISSING ||
        kacs_matrix_sum(matrix, y, x) == KACS_MISSING)
        return NAN;
    return (matrix->kind == KACS_DISTANCE_SUBS ? subs_distance : acs_distance)(matrix, replicate, x,
                                                                               y);
}

double kacs_matrix_distance(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y);
}

double kacs_matrix_replicate(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return kacs_matrix_value(matrix, replicate, x, y);
}

double kacs_matrix_acs(const kacs_matrix *matrix, size_t x, size_t y)
{
    if (!matrix->genomes || matrix->kind != KACS_DISTANCE_ACS)
        return NAN;
    if (x == y)
        return (double)matrix->self_sums[x] / (double)length_of(matrix, x);
    return kacs_matrix_sum(matrix, x, y) == KACS_MISSING
               ? NAN
               : fmax(mean_of(matrix, KACS_NO_REPLICATE, x, y), 1);
}

static bool needs_warning(const kacs_matrix *matrix, size_t x, size_t y)
{
    if (x == y)
        return false;
    if (matrix->kind == KACS_DISTANCE_ACS)
        return mean_of(matrix, KACS_NO_REPLICATE, x, y) < 1;
    return x < y && kacs_matrix_distance(matrix, x, y) >= KACS_SUBS_CEILING;
}

/* Chance matches keep the ACS distance from growing, so long branches attract each other in every
 * replicate alike. */
static void warn_if_saturated(const kacs_matrix *matrix, const kacs_options *options)
{
    for (size_t y = 0; y < matrix->count; y++) {
        const kacs_chance chance = {(double)length_of(matrix, y), 1.0 / KACS_DNA_LETTERS,
                                    options->errors, options->model == KACS_MODEL_EDIT, false};
        const double least = SATURATION * (double)kacs_chance_length(&chance, 1);
        for (size_t x = 0; x < matrix->count; x++) {
            if (x != y && kacs_matrix_acs(matrix, x, y) < least) {
                kacs_say(
                    options, KACS_LEVEL_WARNING,
                    "'%.200s' and '%.200s' match little more than chance would, so a wrong branch "
                    "may get high support; --distance subs is safer",
                    kacs_matrix_name(matrix, x), kacs_matrix_name(matrix, y));
                return;
            }
        }
    }
}

void kacs_matrix_warn(const kacs_matrix *matrix, const kacs_options *options)
{
    if (matrix->replicates > 0 && matrix->kind == KACS_DISTANCE_ACS &&
        matrix->genomes->alphabet == KACS_ALPHABET_DNA)
        warn_if_saturated(matrix, options);
    size_t count = 0;
    for (size_t x = 0; x < matrix->count; x++) {
        const kacs_span others = kacs_plan_columns(&matrix->plan, (int64_t)x);
        for (size_t y = (size_t)others.start; y < (size_t)others.end; y++) {
            if (!needs_warning(matrix, x, y) || ++count > MOST_WARNINGS)
                continue;
            const char *names[] = {kacs_matrix_name(matrix, x), kacs_matrix_name(matrix, y)};
            if (matrix->kind == KACS_DISTANCE_ACS)
                kacs_say(options, KACS_LEVEL_WARNING,
                         "the ACS of '%.200s' against '%.200s' is below 1, and is raised to 1",
                         names[0], names[1]);
            else
                kacs_say(
                    options, KACS_LEVEL_WARNING,
                    "'%.200s' and '%.200s' have too little homology; their distance is set to %g",
                    names[0], names[1], KACS_SUBS_CEILING);
        }
    }
    if (count > MOST_WARNINGS)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "the same holds for %zu more pairs; --format tsv shows them",
                 count - MOST_WARNINGS);
}
