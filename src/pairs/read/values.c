#include "pairs/read/values.h"

#include "core/bits.h"
#include "core/triangle.h"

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
    bool computed; /* some value has more decimals than a person would type */
} value_range;

static value_range range_of(const kacs_given *given)
{
    value_range range = {INFINITY, .whole_numbers = true};
    for (size_t cell = 0; cell < kacs_triangle_size(given->count); cell++) {
        const double value = given->distances[cell];
        if (!(value > 0))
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

/* PHYLIP has no mark for a pair that is not measured, so kacs and Mash write a round number far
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

static double value_of(const kacs_given *given, size_t x, size_t y)
{
    return given->distances[kacs_triangle_cell(x, y)];
}

static void add_triple(shape *s, const kacs_given *given, size_t stride, size_t x, size_t y,
                       size_t z)
{
    const double xy = value_of(given, x, y);
    const double xz = value_of(given, x, z);
    const double yz = value_of(given, y, z);
    add_gaps(&s->triples, xy, xz, yz);
    s->breaks_triangles |= xy * xz * yz > 0 && fmax(xy, fmax(xz, yz)) > 0.6 * (xy + xz + yz);
    s->has_false_twins |= (xy == 0) + (xz == 0) + (yz == 0) == 2 && xy + xz + yz > 0;
    for (size_t w = 0; w < z; w += stride)
        add_gaps(&s->quartets, xy + value_of(given, z, w), xz + value_of(given, y, w),
                 yz + value_of(given, x, w));
}

static shape shape_of(const kacs_given *given)
{
    const size_t stride = given->count / SAMPLED_TAXA + 1;
    shape s = {.has_false_twins = false};
    for (size_t x = 0; x < given->count; x += stride)
        for (size_t y = 0; y < x; y += stride)
            for (size_t z = 0; z < y; z += stride)
                add_triple(&s, given, stride, x, y, z);
    return s;
}

/* Counts of SNPs may lie in the range of percentages too, and saturated distances in that of
 * shares. So the further the range is from that of ANI, the more the shape has to show. */
static bool are_identities(const kacs_given *given, value_range range)
{
    const bool shares = range.greatest <= 1;
    const double least = shares ? 100 * range.least : range.least;
    if (range.greatest > 100 || (shares && range.whole_numbers))
        return false;
    const bool like_ani = least >= KACS_LEAST_IDENTITY;
    if (like_ani && !shares && !range.whole_numbers)
        return true;
    const shape s = shape_of(given);
    if (least < LEAST_PROTEIN_IDENTITY) /* as digital DDH and Jaccard's index are */
        return given->count >= TELLING_TAXA && !range.whole_numbers && !ends_at_ceiling(range) &&
               s.breaks_triangles && leans_high(s.triples) && leans_high(s.quartets);
    if (s.has_false_twins && (like_ani || !range.whole_numbers))
        return true;
    if (given->count <= 3)
        return like_ani && leans_high(s.triples);
    if (like_ani && shares)
        return !leans_high((gaps){s.quartets.high, s.quartets.low});
    return leans_high(s.quartets) && (leans_high(s.triples) || (!shares && !range.whole_numbers));
}

static kacs_status check_whole(kacs_matrix_file *file)
{
    const kacs_given *given = file->matrix;
    for (size_t x = 0, cell = 0; x < given->count; x++)
        for (size_t y = 0; y < x; y++, cell++)
            if (isnan(given->distances[cell]) && !(given->missing && given->missing[cell]))
                return kacs_parse_refuse(file, "there is no distance for '%.200s' and '%.200s'; %s",
                                         given->names[y], given->names[x], file->lack_advice);
    return KACS_OK;
}

static kacs_status mark_ceiling(kacs_matrix_file *file, double ceiling)
{
    const kacs_given *given = file->matrix;
    const kacs_status status = kacs_parse_open_marks(file, 0);
    if (status != KACS_OK)
        return status;
    size_t count = 0;
    for (size_t cell = 0; cell < kacs_triangle_size(given->count); cell++)
        count += given->missing[cell] = given->distances[cell] == ceiling;
    kacs_say(&file->context->options, KACS_LEVEL_NOTE,
             "%s: %zu %s at exactly %g, which stands for a pair that is not measured, and so %s "
             "missing data",
             file->label, count, count > 1 ? "pairs are" : "pair is", ceiling,
             count > 1 ? "are" : "is");
    return KACS_OK;
}

/* A tree puts groups with no measured pair between them as far apart as this. The ceiling of
 * another unit stands to its values as that of protein does to 1. */
static void fill_missing(kacs_given *given, value_range range)
{
    given->counts = range.whole_numbers;
    double ceiling = KACS_SUBS_CEILING;
    if (range.greatest >= ceiling)
        ceiling = KACS_PROTEIN_CEILING * range.greatest;
    for (size_t cell = 0; cell < kacs_triangle_size(given->count); cell++)
        if (given->missing[cell])
            given->distances[cell] = ceiling;
}

kacs_status kacs_parse_finish(kacs_matrix_file *file)
{
    kacs_given *given = file->matrix;
    if (file->is_own_table)
        return check_whole(file);
    const value_range range = range_of(given);
    if (are_identities(given, range)) {
        char sign[128];
        (void)snprintf(sign, sizeof sign, "the values, from %g to %g, look like", range.least,
                       range.greatest);
        return kacs_parse_refuse_identities(file, sign);
    }
    const kacs_status status = check_whole(file);
    if (status == KACS_OK && given->missing)
        fill_missing(given, range);
    else if (status == KACS_OK && ends_at_ceiling(range))
        return mark_ceiling(file, range.greatest);
    return status;
}
