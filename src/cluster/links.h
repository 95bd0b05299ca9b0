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

/* Orders attachments as they are taken: the shortest first, and equals by their taxa's names. */
void kacs_attachments_sort(kacs_link *links, size_t count, const kacs_matrix *matrix);

#endif
