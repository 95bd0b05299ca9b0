/* The links of single linkage.
 *
 * Missing data makes a genome seem close to two clusters that are far apart. So there are two kinds
 * of edge. A link joins whatever lies on its two sides, and must be beyond that doubt. Afterwards,
 * a genome that is left alone, and any bad sample, takes one attachment to a sound genome. */
#ifndef KACS_CLUSTER_LINKS_H
#define KACS_CLUSTER_LINKS_H

#include "cluster/criterion.h"

typedef struct kacs_link {
    size_t taxon;
    size_t other;
    double distance; /* infinite if there is no such edge */
} kacs_link;

typedef struct kacs_linker {
    const kacs_criterion *criterion;
    uint32_t *witnesses; /* [taxon]: the last that spoke against an edge of it */
    kacs_progress progress;
} kacs_linker;

/* The links within a limit of SNPs are the same, whatever the counts above this are. */
double kacs_links_reach(double limit);

/* False if it has stopped the context. */
bool kacs_linker_init(kacs_linker *linker, const kacs_criterion *criterion, kacs_context *context);
void kacs_linker_free(kacs_linker *linker);

/* The least threshold at which two taxa are linked; or any value above `bound`, if that is. */
double kacs_link_length(kacs_linker *linker, size_t x, size_t y, double bound);

/* The shortest attachment of a taxon, if it is within the criterion's limit. */
kacs_link kacs_attachment_of(kacs_linker *linker, size_t x);

/* Whether a taxon takes its attachment, given the size of the set that its links make. */
static inline bool kacs_needs_attachment(const kacs_criterion *criterion, size_t x, size_t set_size)
{
    return set_size == 1 || !kacs_criterion_trusts(criterion, x);
}

/* Orders edges as they are taken: the shortest first, and equals by their taxa's names. */
void kacs_edges_sort(kacs_link *links, size_t count, const kacs_matrix *matrix);

/* Makes `parents` the components of the clusters, from each taxon's set by the links and from the
 * attachments that are taken, in that order. `spare` has room for each taxon. */
void kacs_attachments_join(const kacs_link *taken, size_t taken_count, const uint32_t *sets,
                           size_t count, uint32_t *spare, uint32_t *parents);

#endif
