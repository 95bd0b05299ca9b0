/* What the figures of a draft say of its reads. */
#ifndef KACS_ASSEMBLE_FIGURES_H
#define KACS_ASSEMBLE_FIGURES_H

#include "assemble/draft.h"
#include "core/context.h"
#include "seq/genome.h"

/* Here and below, `min_count` is that of the caller, or 0. */
kacs_read_qc kacs_read_qc_of(const kacs_read_figures *figures, int min_count);

/* Notes a sample's depth and genome size. `origin` says where its draft came from. */
void kacs_reads_note(const kacs_read_figures *figures, const char *name, const char *origin,
                     const kacs_context *context);

/* Says why reads have given no contig. */
kacs_status kacs_reads_refuse(const kacs_read_figures *figures, int min_count, const char *label,
                              const kacs_context *context, kacs_error *error);

#endif
