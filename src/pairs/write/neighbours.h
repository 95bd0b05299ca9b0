/* The pairs of one genome that a table lists: all, those within a limit, or a query's nearest. */
#ifndef KACS_PAIRS_WRITE_NEIGHBOURS_H
#define KACS_PAIRS_WRITE_NEIGHBOURS_H

#include "core/notices.h"
#include "pairs/write/row_reader.h"

#define KACS_WHOLE_SHARE 0.5 /* of each other, that the strains of one species cover at least */

/* Each field is the public option of its name. */
typedef struct kacs_pair_filter {
    size_t nearest;
    double max_distance;
} kacs_pair_filter;

static inline kacs_pair_filter kacs_pair_filter_of(const kacs_options *options)
{
    return (kacs_pair_filter){(size_t)options->nearest, options->max_distance};
}

typedef struct kacs_neighbour {
    double distance;
    double cautious; /* by which it is ranked; see kacs_matrix_cautious */
    size_t genome;
    bool is_minor; /* it shares only a part with the query, where another shares far more */
} kacs_neighbour;

typedef struct kacs_neighbours {
    kacs_pair_filter filter;
    size_t lists; /* the first so many genomes have one */
    kacs_row_reader rows;
    kacs_neighbour *items;
    kacs_notices strangers;   /* queries that are related to none of the others */
    kacs_notices passed_over; /* minor genomes that are nearer than the first of a list */
} kacs_neighbours;

/* False if memory ran out; they can then still be freed. */
bool kacs_neighbours_init(kacs_neighbours *neighbours, const kacs_matrix *matrix,
                          kacs_pair_filter filter, const kacs_context *context);
void kacs_neighbours_free(kacs_neighbours *neighbours);

/* Sets the items to the genomes that x has lines for, in their order, and returns their number. */
size_t kacs_neighbours_list(kacs_neighbours *neighbours, size_t x);

/* Once every query has been listed. */
void kacs_neighbours_warn(kacs_neighbours *neighbours);

#endif
