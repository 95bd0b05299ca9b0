/* In a tree, two neighbours x and a differ by one amount in their distances to all other taxa. So a
 * missing d(x, y) is d(a, y) plus that amount, where a is the nearest taxon to x that has a value
 * for y. The amount is a mean over the taxa that both have values for. Values that one round has
 * filled in serve the next.
 *
 * A proxy a is neither a chimera nor much shorter than x and y. What is left in the end are groups
 * with no value between them. They are joined at their roots, if the table knows those, and else at
 * their midpoints. That leaves the tree within each
 * as it is.
 *
 * Invariant: a measured value never changes.
 * Cost: O(n) for each missing pair within a group, and O(1) for each between groups. */
#include "tree/missing.h"

#include "core/components.h"
#include "pairs/unit.h"

/* That of another unit stands to its values as the ceiling of protein does to 1. */
static double ceiling_of(const kacs_matrix *matrix, double greatest)
{
    return greatest < KACS_PROTEIN_CEILING && !kacs_matrix_has_counts(matrix)
               ? kacs_unit_ceiling(matrix->unit, greatest)
               : KACS_PROTEIN_CEILING * greatest;
}

bool kacs_measured_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context)
{
    const kacs_matrix_summary summary = kacs_matrix_summarise(matrix);
    if (summary.missing == 0)
        return true;
    const size_t words = matrix->count / 64 + 1;
    uint64_t *bits = kacs_allocate_zeroed(matrix->count * words, sizeof *bits);
    *measured = (kacs_measured){matrix->count, words, bits, summary.missing,
                                .ceiling = ceiling_of(matrix, summary.greatest)};
    if (!kacs_context_require(context, bits != NULL))
        return false;
    kacs_progress progress = {context, 0};
    for (size_t x = 0;
         x < matrix->count && kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)x); x++) {
        for (size_t y = 0; y < x; y++)
            if (!kacs_matrix_lacks(matrix, x, y))
                kacs_mark_pair(bits, words, x, y);
    }
    return kacs_context_running(context);
}

void kacs_measured_free(kacs_measured *measured)
{
    free(measured->bits);
    free(measured->trust);
    *measured = (kacs_measured){0};
}

/* While a round runs, a missing value is NaN, and one that the round has filled in is negative, or
 * -0: it does not serve yet, so the order of the taxa plays no part. */
typedef struct filler {
    const kacs_matrix *matrix;
    const kacs_trust *trust;
    size_t count;
    bool counts; /* of SNPs */
    double ceiling;
    kacs_square square;
    uint32_t *groups; /* for each taxon, the root of its group */
    double *heights;
    kacs_progress progress;
} filler;

static double *row_of(const filler *f, size_t x)
{
    return f->square.values + x * f->count;
}

static bool is_known(double value)
{
    return !isnan(value) && !signbit(value);
}

/* Returns the number of groups that paths of known values connect. */
static size_t find_groups(const filler *f)
{
    kacs_components_init(f->groups, f->count);
    for (size_t x = 0; x < f->count; x++)
        for (size_t y = 0; y < x; y++)
            if (is_known(row_of(f, x)[y]))
                kacs_components_join(f->groups, y, x);
    size_t count = 0;
    for (size_t x = 0; x < f->count; x++)
        count += (f->groups[x] = kacs_component_of(f->groups, x)) == x;
    return count;
}

/* The mean of d(x, z) - d(a, z); 0 if there is no such z. */
static double offset_from(const filler *f, size_t x, size_t a)
{
    const double *from_x = row_of(f, x);
    const double *from_a = row_of(f, a);
    double sum = 0;
    size_t count = 0;
    for (size_t z = 0; z < f->count; z++) {
        if (z != x && z != a && is_known(from_x[z]) && is_known(from_a[z])) {
            sum += from_x[z] - from_a[z];
            count++;
        }
    }
    return count ? sum / (double)count : 0;
}

/* NaN if no taxon can be a proxy. */
static double estimate(const filler *f, size_t x, size_t y)
{
    const double *from_x = row_of(f, x);
    const double *from_y = row_of(f, y);
    const uint32_t *taxa = f->square.taxa;
    size_t proxy = SIZE_MAX;
    double near = INFINITY;
    double far = INFINITY;
    for (size_t a = 0; a < f->count; a++) {
        if (!is_known(from_x[a]) || !is_known(from_y[a]))
            continue;
        const double least = fmin(from_x[a], from_y[a]);
        const double most = fmax(from_x[a], from_y[a]);
        if ((least < near || (least == near && most < far)) && f->trust[taxa[a]] != KACS_CHIMERA &&
            kacs_is_long_enough(f->matrix, taxa[a], taxa[x], taxa[y])) {
            proxy = a;
            near = least;
            far = most;
        }
    }
    if (proxy == SIZE_MAX)
        return NAN;
    /* A pair that is missing for being far gets the most that its proxy allows. */
    if (!f->counts && far >= KACS_FADING_DISTANCE * f->ceiling)
        return fmin(far + near, f->ceiling);
    const double offset = offset_from(f, from_x[proxy] == near ? x : y, proxy);
    return far + fmin(fmax(offset, -near), near);
}

/* Returns whether it has filled in anything. */
static bool fill_round(filler *f)
{
    bool filled = false;
    for (size_t x = 0; x < f->count; x++) {
        for (size_t y = 0; y < x; y++) {
            if (!isnan(row_of(f, x)[y]) || f->groups[x] != f->groups[y])
                continue;
            if (!kacs_progress_step(&f->progress, (int64_t)f->count))
                return false;
            const double value = estimate(f, x, y);
            row_of(f, x)[y] = row_of(f, y)[x] = -value;
            filled |= !isnan(value);
        }
    }
    for (size_t cell = 0; cell < f->count * f->count; cell++)
        f->square.values[cell] = fabs(f->square.values[cell]);
    return filled;
}

static size_t furthest_from(const filler *f, size_t x)
{
    size_t furthest = x;
    for (size_t y = 0; y < f->count; y++)
        furthest = row_of(f, x)[y] > row_of(f, x)[furthest] ? y : furthest;
    return furthest;
}

/* The distance from the root, or from the midpoint of the longest path among the taxa that x has
 * values for. */
static double height_of(const filler *f, size_t x)
{
    if (f->matrix->heights)
        return kacs_matrix_heights(f->matrix, f->square.replicate)[f->square.taxa[x]];
    const size_t end = furthest_from(f, x);
    return fmax(row_of(f, x)[end] - row_of(f, end)[furthest_from(f, end)] / 2, 0);
}

static void join_groups(filler *f, double between)
{
    for (size_t x = 0; x < f->count && kacs_progress_step(&f->progress, (int64_t)f->count); x++)
        f->heights[x] = height_of(f, x);
    for (size_t x = 0; x < f->count && kacs_progress_step(&f->progress, (int64_t)f->count); x++)
        for (size_t y = 0; y < f->count; y++)
            if (isnan(row_of(f, x)[y]))
                row_of(f, x)[y] = between + (f->heights[x] + f->heights[y]);
}

static double greatest_of(const filler *f)
{
    double greatest = 0;
    for (size_t cell = 0; cell < f->count * f->count; cell++)
        greatest = f->square.values[cell] > greatest ? f->square.values[cell] : greatest;
    return greatest;
}

size_t kacs_missing_fill(const kacs_measured *measured, const kacs_matrix *matrix,
                         kacs_square square, kacs_context *context)
{
    const size_t count = matrix->count;
    filler f = {matrix,
                measured->trust,
                count,
                kacs_matrix_has_counts(matrix),
                measured->ceiling,
                .groups = kacs_allocate(count, sizeof *f.groups),
                .heights = kacs_allocate(count, sizeof *f.heights),
                .progress = {context, 0}};
    f.square = square;
    size_t groups = 0;
    if (kacs_context_require(context, f.groups && f.heights)) {
        const double greatest = greatest_of(&f);
        groups = find_groups(&f);
        while (fill_round(&f))
            continue;
        join_groups(&f, kacs_matrix_has_counts(matrix) ? greatest + 1 : f.ceiling);
    }
    free(f.groups);
    free(f.heights);
    return kacs_context_running(context) ? groups : 0;
}
