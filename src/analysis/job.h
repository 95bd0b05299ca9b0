/* What every public computation starts from and ends with. */
#ifndef KACS_ANALYSIS_JOB_H
#define KACS_ANALYSIS_JOB_H

#include "match/search.h"
#include "seq/genomes.h"

typedef struct kacs_job {
    kacs_options options;
    kacs_settings settings;
    kacs_monitor monitor; /* the caller sets its total */
    kacs_tally tally;
} kacs_job;

kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, const kacs_options *options,
                           kacs_error *error);

/* Warns if the whole job will take hours, judging by these queries against this index. */
void kacs_job_warn_if_slow(kacs_job *job, const kacs_index *index, const kacs_query *queries,
                           size_t count);

/* Reports how the work was divided, or why it stopped. */
kacs_status kacs_job_finish(kacs_job *job, kacs_error *error);

#endif
