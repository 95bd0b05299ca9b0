/* What the record of a cell means, for each engine. The store keeps these bits. */
#ifndef KACS_COMPARE_ENGINE_RECORDS_H
#define KACS_COMPARE_ENGINE_RECORDS_H

#include "align/likelihood.h"
#include "match/result.h"
#include "store/evidence.h"

/* For the lambda engine, it is the sum of lambda over the positions of x, and a replicate's mean is
 * that of lambda. match/result.h explains its QC metrics. */
enum {
    KACS_QC_EXCESS,
    KACS_QC_UNMATCHED
};

/* Fills a cell from the finished search of x. */
static inline void kacs_lambda_keep(kacs_cell cell, const kacs_text *x, const kacs_result *result)
{
    *cell.record = result->sum;
    *cell.qc = (kacs_cell_qc){
        {[KACS_QC_EXCESS] = kacs_tails_excess(&result->tails, result->sum, x->length),
         [KACS_QC_UNMATCHED] = kacs_tails_unmatched(&result->tails, x->length)}};
}

/* For the engines of homologous sites, in DNA and in protein, it is a kacs_site_count, and a
 * replicate's mean is the share of the sites that differ. */
enum {
    KACS_QC_COPIES, /* of x's aligned bases, those that are further copies of a part of y */
    KACS_QC_RECENT  /* of the sites, those in chains that are far closer than the rest */
};

static inline uint64_t kacs_site_record(kacs_site_count count)
{
    return (uint64_t)count.differences << 32 | count.sites;
}

static inline kacs_site_count kacs_site_count_of(uint64_t record)
{
    return (kacs_site_count){(uint32_t)(record >> 32), (uint32_t)record};
}

static inline uint8_t kacs_percent_of(int64_t part, int64_t whole)
{
    return (uint8_t)(100 * part / kacs_max(whole, 1));
}

#endif
