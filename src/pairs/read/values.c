/* What the numbers of a matrix file are, once all of them are read. */
#include "core/bits.h"
#include "core/notices.h"
#include "core/triangle.h"
#include "pairs/read/matrix_file.h"
#include "pairs/unit.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_TAXA = 40, /* whose triples and quartets are looked at */
    TELLING_TAXA = 6,  /* among fewer, noise can give distances any shape */
    LEAST_PROTEIN_IDENTITY = 25
};

/* The other values stay below this share of a ceiling of 1. */
static const double COMPUTED_GAP = 0.8;
static const double TYPED_GAP = 0.4;

/* Of the values above 0. Programs for ANI write 0 for a pair that is too far apart. */
typedef struct value_range {
    double least;
    double greatest;
    double next_greatest;
    bool whole_numbers;
    bool computed;       /* some value has more decimals than a person would type */
    bool states_missing; /* of some pair, which then has no need of a ceiling */
} value_range;

static value_range range_of(const kacs_matrix *matrix)
{
    value_range range = {INFINITY, .whole_numbers = true};
    for (size_t cell = 0; cell < kacs_triangle_size(matrix->count); cell++) {
        const double value = matrix->distances[cell];
        range.states_missing |= isinf(value) != 0;
        if (!(value > 0) || isinf(value))
            continue;
        if (value != range.greatest)
            range.next_greatest = fmax(range.next_greatest, fmin(value, range.greatest));
        range.least = fmin(value, range.least);
        range.greatest = fmax(value, range.greatest);
        range.whole_numbers = range.whole_numbers && value == floor(value);
        range.computed = range.computed || fabs(remainder(value * 1e3, 1)) > 1e-6;
    }
    return range;
}

/* PHYLIP has no mark for a pair that is not measured, so Mash and others write a round number far
 * above what they can measure. Counts of SNPs and examples that are typed may reach it too. */
static bool ends_at_ceiling(value_range range)
{
    const double gap = range.next_greatest / range.greatest;
    if (range.greatest == KACS_PROTEIN_CEILING)
        return range.computed;
    return range.greatest == KACS_SUBS_CEILING && !range.whole_numbers &&
           gap < (range.computed ? COMPUTED_GAP : TYPED_GAP);
}

/* Distances in a tree come in threes of which the two greatest are alike: the sides of a triple, if
 * there is a clock, and the three sums of a quartet in any case (the four-point condition). Among
 * similarities it is the two least. */
typedef struct gaps {
    double low;
    double high;
} gaps;

static void add_gaps(gaps *sum, double a, double b, double c)
{
    if (!(a > 0 && b > 0 && c > 0))
        return;
    const double least = fmin(a, fmin(b, c));
    const double greatest = fmax(a, fmax(b, c));
    const double middle = a + b + c - least - greatest;
    sum->low += middle - least;
    sum->high += greatest - middle;
}

/* Beyond what noise and rounding would give. */
static bool leans_high(gaps sum)
{
    return sum.high > 2 * sum.low + 1e-9;
}

typedef struct shape {
    gaps triples;
    gaps quartets;
    bool breaks_triangles; /* a side of some triple is far longer than the other two together */
    bool has_false_twins;  /* two taxa that differ are both at 0 from a third */
} shape;

static double value_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const double value = matrix->distances[kacs_triangle_cell(x, y)];
    return isinf(value) ? NAN : value;
}

static void add_triple(shape *s, const kacs_matrix *matrix, size_t stride, size_t x, size_t y,
                       size_t z)
{
    const double xy = value_of(matrix, x, y);
    const double xz = value_of(matrix, x, z);
    const double yz = value_of(matrix, y, z);
    add_gaps(&s->triples, xy, xz, yz);
    s->breaks_triangles |= xy * xz * yz > 0 && fmax(xy, fmax(xz, yz)) > 0.6 * (xy + xz + yz);
    s->has_false_twins |= (xy == 0) + (xz == 0) + (yz == 0) == 2 && xy + xz + yz > 0;
    for (size_t w = 0; w < z; w += stride)
        add_gaps(&s->quartets, xy + value_of(matrix, z, w), xz + value_of(matrix, y, w),
                 yz + value_of(matrix, x, w));
}

static shape shape_of(const kacs_matrix *matrix)
{
    const size_t stride = matrix->count / SAMPLED_TAXA + 1;
    shape s = {.has_false_twins = false};
    for (size_t x = 0; x < matrix->count; x += stride)
        for (size_t y = 0; y < x; y += stride)
            for (size_t z = 0; z < y; z += stride)
                add_triple(&s, matrix, stride, x, y, z);
    return s;
}

/* Counts of SNPs may lie in the range of percentages too, and saturated distances in that of
 * shares. So the further the range is from that of ANI, the more the shape has to show. */
static bool are_identities(const kacs_matrix *matrix, value_range range)
{
    const bool shares = range.greatest <= 1;
    const double least = shares ? 100 * range.least : range.least;
    if (range.greatest > 100 || (shares && range.whole_numbers))
        return false;
    const bool like_ani = least >= KACS_LEAST_IDENTITY;
    if (like_ani && !shares && !range.whole_numbers)
        return true;
    const shape s = shape_of(matrix);
    if (least < LEAST_PROTEIN_IDENTITY) /* as digital DDH and Jaccard's index are */
        return matrix->count >= TELLING_TAXA && !range.whole_numbers && !ends_at_ceiling(range) &&
               s.breaks_triangles && leans_high(s.triples) && leans_high(s.quartets);
    if (s.has_false_twins && (like_ani || !range.whole_numbers))
        return true;
    if (matrix->count <= 3)
        return like_ani && leans_high(s.triples);
    if (like_ani && shares && !range.states_missing)
        return !leans_high((gaps){s.quartets.high, s.quartets.low});
    return leans_high(s.quartets) && (leans_high(s.triples) || (!shares && !range.whole_numbers));
}

/* Leaves NaN in every pair that is not measured, also in the replicates. */
static kacs_status settle_missing(kacs_matrix_file *file, double ceiling)
{
    kacs_matrix *matrix = file->matrix;
    const size_t pairs = kacs_triangle_size(matrix->count);
    kacs_notices at_ceiling = {file->context, .code = KACS_NOTICE_READ_AS_MISSING};
    for (size_t y = 0, pair = 0; y < matrix->count; y++) {
        for (size_t x = 0; x < y; x++, pair++) {
            double *values = matrix->distances + pair;
            if (isnan(*values))
                return kacs_parse_refuse(file, "there is no distance for '%.200s' and '%.200s'; %s",
                                         matrix->names[x], matrix->names[y], file->lack_advice);
            if (*values == ceiling)
                kacs_notices_add(&at_ceiling, (kacs_notice){.genome = matrix->names[x],
                                                            .other = matrix->names[y],
                                                            .value = ceiling,
                                                            .file = file->lines.label});
            /* A replicate that lacks a measured pair gets its value. */
            const double own = *values == ceiling || isinf(*values) ? NAN : *values;
            for (size_t r = 0; r <= (size_t)matrix->replicates; r++)
                values[r * pairs] =
                    isnan(own) || isinf(values[r * pairs]) ? own : values[r * pairs];
        }
    }
    kacs_notices_report(&at_ceiling);
    return KACS_OK;
}

/* What the way in which it is written says of a greatest value of 1 or 4. */
typedef enum top_value {
    TOP_UNKNOWN,
    TOP_MEASURED,
    TOP_CEILING
} top_value;

/* kacs puts no ceiling in a list of pairs, and none of 1 or 4 above counts. */
static top_value top_value_of(const kacs_matrix_file *file, value_range range)
{
    if (file->is_own_table)
        return TOP_MEASURED;
    if (!kacs_could_be_ceiling(range.greatest) || range.states_missing)
        return TOP_UNKNOWN;
    const int decimals = file->ceiling_decimals[range.greatest == KACS_PROTEIN_CEILING];
    if (decimals != KACS_DISTANCE_DECIMALS)
        return decimals == KACS_NO_CEILING_DECIMALS ? TOP_MEASURED : TOP_UNKNOWN;
    const bool has_counts = range.whole_numbers && range.next_greatest > 0;
    return file->has_own_columns || has_counts ? TOP_MEASURED : TOP_CEILING;
}

kacs_status kacs_parse_finish(kacs_matrix_file *file)
{
    kacs_matrix *matrix = file->matrix;
    matrix->selection.genomes = matrix->count;
    matrix->bytes = kacs_matrix_value_bytes(matrix, KACS_DETAILS_NONE);
    const value_range range = range_of(matrix);
    const top_value top = top_value_of(file, range);
    if (top == TOP_UNKNOWN && are_identities(matrix, range)) {
        char sign[128];
        (void)snprintf(sign, sizeof sign, "the values, from %g to %g, look like", range.least,
                       range.greatest);
        return kacs_parse_refuse_identities(file, sign);
    }
    if (top == TOP_CEILING ||
        (top == TOP_UNKNOWN && !range.states_missing && ends_at_ceiling(range))) {
        matrix->unit = range.greatest == KACS_SUBS_CEILING ? KACS_UNIT_SUBSTITUTIONS
                                                           : KACS_UNIT_PROTEIN_SUBSTITUTIONS;
        return settle_missing(file, range.greatest);
    }
    if (matrix->unit == KACS_UNIT_UNKNOWN && range.states_missing && range.whole_numbers &&
        range.greatest > 0)
        matrix->unit = KACS_UNIT_SNPS;
    return settle_missing(file, NAN);
}
