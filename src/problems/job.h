/* What every public computation starts from and ends with. */
#ifndef KACS_PROBLEMS_JOB_H
#define KACS_PROBLEMS_JOB_H

#include "search/search.h"
#include "seq/genomes.h"

typedef struct kacs_job {
    kacs_options options;
    kacs_settings settings;
    kacs_monitor monitor; /* the caller sets its total */
    kacs_tally tally;
    kacs_error failure; /* the first that has more to say than its status */
} kacs_job;

kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, const kacs_options *options,
                           kacs_error *error);

/* Expected seconds for the whole job, judging by these queries against this index. */
double kacs_job_estimate(kacs_job *job, const kacs_word_index *index, const kacs_query *queries,
                         size_t count);
void kacs_job_warn_if_slow(const kacs_job *job, double seconds);

/* Stops the job from any thread, unless `status` is KACS_OK. Returns whether it is. */
bool kacs_job_require(kacs_job *job, kacs_status status, const kacs_error *failure);

/* Reports how the work was divided, or why it stopped. */
kacs_status kacs_job_finish(kacs_job *job, kacs_error *error);

#endif
