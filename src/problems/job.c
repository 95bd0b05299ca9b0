#include "problems/job.h"

#include "search/messages.h"

kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, size_t genome,
                           const kacs_options *options, kacs_error *error)
{
    job->tally = (kacs_tally){0};
    kacs_status status = kacs_genomes_check_number(genomes, genome, error);
    if (status == KACS_OK)
        status = kacs_monitor_start(&job->monitor, options, error);
    if (status != KACS_OK)
        return status;
    return kacs_settings_of(&job->monitor.options, genomes->alphabet, &job->settings, error);
}

kacs_status kacs_job_finish(kacs_job *job, kacs_error *error)
{
    if (kacs_monitor_running(&job->monitor))
        kacs_search_say_tally(&job->settings, &job->tally, &job->monitor.options);
    return kacs_monitor_finish(&job->monitor, error);
}
