/* The position table: a staircase, and the places of its matches as users count them. */
#ifndef KACS_ANALYSIS_TABLE_H
#define KACS_ANALYSIS_TABLE_H

#include "match/steps.h"
#include "seq/genomes.h"

struct kacs_table {
    const kacs_genome *x;
    const kacs_genome *y;
    kacs_steps steps;
    uint32_t *match_ends; /* in the indexed text, for each step; NULL if the lengths are equal */
};

/* The row of a position that belongs to a step. */
void kacs_table_step_row(const kacs_table *table, size_t step, int64_t position, kacs_row *row);

/* One past the last position of a step. */
static inline int64_t kacs_table_step_limit(const kacs_table *table, size_t step)
{
    return step + 1 < table->steps.count ? table->steps.items[step + 1].start
                                         : table->x->text.length;
}

#endif
