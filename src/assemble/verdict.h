/* What users are told of their read sets. */
#ifndef KACS_ASSEMBLE_VERDICT_H
#define KACS_ASSEMBLE_VERDICT_H

#include "assemble/draft.h"
#include "core/roll.h"

/* The samples whose drafts may mislead. It starts as zeros. */
typedef struct kacs_read_troubles {
    kacs_roll thin;
    kacs_roll uneven; /* deep in a part, and thin in the rest */
    kacs_roll noisy;
    kacs_roll mixed;
    kacs_roll unfiltered; /* the least count lets errors in */
    kacs_roll overfiltered;
} kacs_read_troubles;

/* Notes a sample's depth and genome size, and enters its troubles. `origin` says where its draft
 * came from. */
void kacs_reads_judge(kacs_read_troubles *troubles, const kacs_read_figures *figures,
                      const char *name, const char *origin, const kacs_options *options);
void kacs_read_troubles_warn(kacs_read_troubles *troubles, const kacs_options *options);

/* Says why reads have given no contig. */
kacs_status kacs_reads_refuse(const kacs_read_figures *figures, const char *label,
                              const kacs_options *options, kacs_error *error);

#endif
