/* One call's searches outside a matrix: what they start from, and end with. */
#ifndef KACS_MATCH_PROBLEMS_JOB_H
#define KACS_MATCH_PROBLEMS_JOB_H

#include "core/budget.h"
#include "match/search.h"
#include "seq/genomes.h"

typedef struct kacs_job {
    kacs_context context; /* the caller sets the total of its progress */
    kacs_search_params params;
    kacs_settings settings;
    kacs_tally tally;

    int64_t needed; /* bytes, once a search has been fitted */
} kacs_job;

/* Fails unless the options are good for a search of this genome, and its letters are at hand. */
kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, size_t genome,
                           const kacs_options *options, kacs_error *error);

/* Fits a search into the memory, with fewer threads and smaller passes if need be. It needs an
 * index of y, and `result_bytes`. Fails with the amount if even one thread cannot do. */
kacs_status kacs_job_fit_search(kacs_job *job, const kacs_genome *y, int64_t result_bytes,
                                kacs_error *error);

/* For needs that show only as the job goes. Past the budget it fails the context. */
static inline bool kacs_job_charge(kacs_job *job, int64_t bytes)
{
    return kacs_budget_charge(&job->context, bytes, "this search needs at least");
}

/* Says how the work was divided, or returns why it stopped. */
kacs_status kacs_job_finish(kacs_job *job, kacs_error *error);

#endif
