/* The engine of the sums of lambda. A replicate's mean is that of lambda. */
#ifndef KACS_COMPARE_ENGINE_LAMBDA_ENGINE_H
#define KACS_COMPARE_ENGINE_LAMBDA_ENGINE_H

#include "compare/measure.h"
#include "match/result.h"

typedef struct kacs_lambda_record {
    uint64_t sum; /* over the positions of x */
} kacs_lambda_record;

/* See match/tails.h. */
enum {
    KACS_QC_EXCESS,
    KACS_QC_UNMATCHED
};

extern const kacs_engine kacs_lambda_engine;

/* Fills a cell from the finished search of x. */
static inline void kacs_lambda_keep(kacs_cell cell, const kacs_text *x, const kacs_result *result)
{
    *(kacs_lambda_record *)cell.record = (kacs_lambda_record){result->sum};
    *cell.qc = (kacs_cell_qc){
        {[KACS_QC_EXCESS] = kacs_tails_excess(&result->tails, result->sum, x->length),
         [KACS_QC_UNMATCHED] = kacs_tails_unmatched(&result->tails, x->length)}};
}

/* The mean of lambda in one direction of a pair: in a replicate, or for KACS_NO_REPLICATE. */
static inline double kacs_lambda_mean(const kacs_direction *direction, int replicate)
{
    const kacs_lambda_record *record = direction->cell.record;
    return replicate == KACS_NO_REPLICATE
               ? (double)record->sum / (double)direction->genome->text.length
               : direction->cell.means[replicate];
}

/* The mean of lambda of a genome against itself, which needs no search. */
static inline double kacs_lambda_self_mean(const kacs_genome *genome)
{
    return (double)genome->substrings / (double)genome->text.length;
}

/* ACS(x, y), which needs only that direction, or none where x is y. NaN if it is missing, or the
 * evidence is another engine's. */
double kacs_lambda_acs(const kacs_comparison *pair);

#endif
