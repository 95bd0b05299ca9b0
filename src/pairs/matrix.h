/* A matrix is names and values. Where the values come from is up to whoever made it:
 * measured_matrix.h works them out from evidence, and a reader holds those of its file. */
#ifndef KACS_PAIRS_MATRIX_H
#define KACS_PAIRS_MATRIX_H

#include "compare/measure.h"
#include "core/names.h"

/* What the values of a measured matrix rest on. */
typedef struct kacs_basis {
    const kacs_measure *measure;
    kacs_evidence evidence;
    kacs_options options; /* of the run; its pointers may no longer be valid */
} kacs_basis;

static inline kacs_comparison kacs_basis_pair(const kacs_basis *basis, size_t x, size_t y)
{
    return kacs_comparison_of(&basis->evidence, &basis->options, x, y);
}

/* A column of the table of pairs, after the distance. */
typedef struct kacs_heading {
    const char *name; /* NULL past the last column */
    int decimals;     /* 0 for a count */
} kacs_heading;

/* A part of some consecutive rows. */
typedef struct kacs_band {
    int replicate;
    kacs_span xs;
    kacs_span ys;
    double *values; /* [x - xs.start][y], with room for whole rows */
} kacs_band;

struct kacs_matrix {
    size_t count;
    const char *const *names;
    int replicates;
    size_t queries;              /* if not 0, only the first so many have values, with the others */
    bool whole;                  /* every pair has a value */
    bool rounded;                /* the values are as a file has them, with no further digits */
    bool counts;                 /* they are whole numbers, and are written so */
    bool wants_refining;         /* its tree is refined unless the caller says otherwise */
    int64_t bytes;               /* of memory that it holds, with its genomes */
    const char *title;           /* of the values, in the report */
    const kacs_genomes *genomes; /* one for each name; NULL for a matrix that was read */
    kacs_genomes *own_genomes;   /* the same, if they were made for it and go with it; else NULL */
    const int64_t *lengths;      /* of its genomes, if its file gave them; else NULL */

    /* For two different taxa, and a replicate or KACS_NO_REPLICATE, all in range. */
    double (*value)(const kacs_matrix *matrix, int replicate, size_t x, size_t y);

    /* The same for a band, diagonal included, if that is quicker at once; or NULL. */
    void (*fill_band)(const kacs_matrix *matrix, const kacs_band *band);

    /* Three questions about two different taxa that have a value. Each asks more than the last, and
     * where it is NULL, the last answers it. Does the value rest on anything that they share? Do
     * they share enough for it to say that they are close? Is it smaller than chance would give? */
    bool (*is_measured)(const kacs_matrix *matrix, size_t x, size_t y);
    bool (*has_coverage)(const kacs_matrix *matrix, size_t x, size_t y);
    bool (*is_related)(const kacs_matrix *matrix, size_t x, size_t y);

    /* The columns by number, and a pair's entry in one, which may be NaN. Both may be NULL. */
    kacs_heading (*heading)(const kacs_matrix *matrix, size_t column);
    double (*entry)(const kacs_matrix *matrix, size_t column, size_t x, size_t y);

    /* Frees the matrix, and whatever its maker keeps behind it. */
    void (*destroy)(kacs_matrix *matrix);

    const kacs_basis *basis; /* NULL unless an engine's evidence lies behind the values */
};

/* The distance in a replicate, or in the matrix itself; NaN for a pair that was left out. */
static inline double kacs_matrix_value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return x == y ? 0 : matrix->value(matrix, replicate, x, y);
}

/* Whether the value of two different taxa is missing data. */
static inline bool kacs_matrix_lacks(const kacs_matrix *matrix, size_t x, size_t y)
{
    return matrix->is_measured && !matrix->is_measured(matrix, x, y);
}

static inline bool kacs_matrix_has_coverage(const kacs_matrix *matrix, size_t x, size_t y)
{
    return matrix->has_coverage ? matrix->has_coverage(matrix, x, y)
                                : !kacs_matrix_lacks(matrix, x, y);
}

/* The letters of a taxon's genome; 1 for each if they are not known. */
static inline int64_t kacs_matrix_length(const kacs_matrix *matrix, size_t x)
{
    if (matrix->genomes)
        return matrix->genomes->items[x].text.length;
    return matrix->lengths ? matrix->lengths[x] : 1;
}

static inline kacs_heading kacs_matrix_heading(const kacs_matrix *matrix, size_t column)
{
    return matrix->heading ? matrix->heading(matrix, column) : (kacs_heading){NULL, 0};
}

kacs_name_list kacs_matrix_names(const kacs_matrix *matrix);

#define KACS_NO_COLUMN SIZE_MAX

/* The number of the column of this name, or KACS_NO_COLUMN. */
size_t kacs_matrix_column(const kacs_matrix *matrix, const char *name);

/* A pair's value in the column of this name; NaN if the matrix has no such column or pair. */
double kacs_matrix_entry(const kacs_matrix *matrix, const char *name, size_t x, size_t y);

#endif
