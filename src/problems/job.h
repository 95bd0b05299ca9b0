/* One call's searches outside a matrix: what they start from, and end with. */
#ifndef KACS_PROBLEMS_JOB_H
#define KACS_PROBLEMS_JOB_H

#include "search/search.h"
#include "seq/genomes.h"

typedef struct kacs_job {
    kacs_monitor monitor; /* the caller sets its total */
    kacs_settings settings;
    kacs_tally tally;
} kacs_job;

/* Fails unless the options are good for a search of this genome, and its letters are at hand. */
kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, size_t genome,
                           const kacs_options *options, kacs_error *error);

/* Says how the work was divided, or returns why it stopped. */
kacs_status kacs_job_finish(kacs_job *job, kacs_error *error);

#endif
