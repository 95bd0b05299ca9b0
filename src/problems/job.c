#include "problems/job.h"

#include "core/options.h"

#include <inttypes.h>

static const double HOUR = 3600;

kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, const kacs_options *options,
                           kacs_error *error)
{
    *job = (kacs_job){0};
    kacs_monitor_init(&job->monitor, &job->options, 1);
    kacs_status status = kacs_options_resolve(options, &job->options, error);
    if (status != KACS_OK)
        return status;
    return kacs_settings_of(&job->options, genomes->alphabet, &job->settings, error);
}

double kacs_job_estimate(kacs_job *job, const kacs_word_index *index, const kacs_query *queries,
                         size_t count)
{
    double starts = 0;
    for (size_t q = 0; q < count; q++)
        starts += (double)queries[q].x->length;
    kacs_settings settings = job->settings;
    settings.threads = 1;
    return kacs_search_estimate(index, &settings, queries, count, &job->monitor) *
           job->monitor.total / starts / job->options.threads;
}

bool kacs_job_require(kacs_job *job, kacs_status status, const kacs_error *failure)
{
    if (status == KACS_OK)
        return true;
#pragma omp critical(kacs_job_failure)
    if (kacs_monitor_running(&job->monitor)) {
        job->failure = *failure;
        kacs_monitor_stop(&job->monitor, status);
    }
    return false;
}

void kacs_job_warn_if_slow(const kacs_job *job, double seconds)
{
    if (seconds > HOUR && !job->settings.greedy)
        kacs_say(&job->options, KACS_LEVEL_WARNING,
                 "this exact run may take about %.1f hours; for less, use a smaller k, more "
                 "threads, %sor --method greedy, which gives a lower bound on the matches",
                 seconds / HOUR, job->settings.route == KACS_ROUTE_TRIE ? "--method auto, " : "");
}

kacs_status kacs_job_finish(kacs_job *job, kacs_error *error)
{
    const kacs_options *options = &job->options;
    const kacs_tally *tally = &job->tally;
    kacs_status status = kacs_monitor_status(&job->monitor);
    if (status != KACS_OK && status == job->failure.status)
        return kacs_fail(error, status, "%s", job->failure.message);
    if (status != KACS_OK || tally->starts == 0)
        return kacs_explain(error, status);
    kacs_say(options, KACS_LEVEL_DETAIL, "%" PRIu64 " positions; kernel %s; threads %d",
             tally->starts, job->settings.kernel->name, options->threads);
    kacs_say(options, KACS_LEVEL_DETAIL, "ride along diagonals: %" PRIu64 " steps",
             tally->diagonal_steps);
    kacs_say(options, KACS_LEVEL_DETAIL, "y-fast trie: %" PRIu64 " windows", tally->trie_windows);
    kacs_say(options, KACS_LEVEL_DETAIL, "batched descent: %" PRIu64 " positions",
             tally->descent_starts);
    kacs_say(options, KACS_LEVEL_DETAIL, "join with the trie: %" PRIu64 " positions",
             tally->lookup_starts);
    kacs_say(options, KACS_LEVEL_DETAIL, "scan of all diagonals: %" PRIu64 " windows",
             tally->scan_windows);
    return KACS_OK;
}
