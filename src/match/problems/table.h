/* The position table: a staircase, and the places of its matches as users count them. */
#ifndef KACS_MATCH_PROBLEMS_TABLE_H
#define KACS_MATCH_PROBLEMS_TABLE_H

#include "match/extend/match.h"
#include "seq/genomes.h"

struct kacs_table {
    const kacs_genome *x;
    const kacs_genome *y;
    bool self; /* it is PLCP */
    bool edit;
    int errors;
    kacs_span rows; /* the positions of x that it has */
    kacs_steps steps;
    uint32_t
        *match_ends; /* under edit distance: where each step's match ends in the indexed text */
};

/* The row of a position that belongs to a step. */
void kacs_table_step_row(const kacs_table *table, size_t step, int64_t position, kacs_row *row);

/* The step of a position. */
size_t kacs_table_find_step(const kacs_table *table, int64_t position);

/* The range of the indexed text that a position of a step matches. */
kacs_span kacs_table_match(const kacs_table *table, size_t step, int64_t position);

/* Fails unless the table is one of PLCP. */
kacs_status kacs_table_check_plcp(const kacs_table *table, kacs_error *error);

/* One past the last position of a step. */
static inline int64_t kacs_table_step_limit(const kacs_table *table, size_t step)
{
    return step + 1 < table->steps.count ? table->steps.items[step + 1].start : table->rows.end;
}

#endif
