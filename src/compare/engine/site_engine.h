/* The engines of the counts of homologous sites, for DNA and for protein. Their record is a
 * kacs_site_count, and a replicate's mean is the share of sites that differ. */
#ifndef KACS_COMPARE_ENGINE_SITE_ENGINE_H
#define KACS_COMPARE_ENGINE_SITE_ENGINE_H

#include "align/site_counts.h"
#include "compare/measure.h"

enum {
    KACS_QC_COPIES, /* of x's aligned letters, those that are further copies of a part of y */
    KACS_QC_RECENT  /* of the sites, those in chains that are far closer than the rest */
};

extern const kacs_engine kacs_site_engine;
extern const kacs_engine kacs_ortholog_engine;

/* These two serve as an engine's `encode` and `decode`. */
uint64_t kacs_site_count_encode(const void *record);
void kacs_site_count_decode(uint64_t word, void *record);

static inline uint8_t kacs_percent_of(int64_t part, int64_t whole)
{
    return (uint8_t)(100 * part / kacs_max(whole, 1));
}

static inline kacs_site_count kacs_site_count_of(const kacs_direction *direction)
{
    return *(const kacs_site_count *)direction->cell.record;
}

#endif
