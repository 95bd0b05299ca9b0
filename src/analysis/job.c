#include "analysis/job.h"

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

void kacs_job_warn_if_slow(kacs_job *job, const kacs_index *index, const kacs_query *queries,
                           size_t count)
{
    if (job->settings.greedy || !job->options.on_message)
        return;
    double starts = 0;
    for (size_t q = 0; q < count; q++)
        starts += (double)queries[q].x->length;
    kacs_settings settings = job->settings;
    settings.threads = 1;
    double seconds = kacs_search_estimate(index, &settings, queries, count, &job->monitor) *
                     job->monitor.total / starts / job->options.threads;
    if (seconds > HOUR)
        kacs_say(&job->options, KACS_LEVEL_WARNING,
                 "this exact run may take about %.1f hours; for less, use a smaller k, more "
                 "threads, %sor --method greedy, which gives a lower bound on the matches",
                 seconds / HOUR, settings.route == KACS_ROUTE_TRIE ? "--method auto, " : "");
}

kacs_status kacs_job_finish(kacs_job *job, kacs_error *error)
{
    const kacs_options *options = &job->options;
    const kacs_tally *tally = &job->tally;
    kacs_status status = kacs_monitor_status(&job->monitor);
    if (status != KACS_OK)
        return kacs_explain(error, status);
    kacs_say(options, KACS_LEVEL_DETAIL, "%" PRIu64 " positions; kernel %s; threads %d",
             tally->starts, job->settings.kernel->name, options->threads);
    kacs_say(options, KACS_LEVEL_DETAIL, "ride along diagonals: %" PRIu64 " steps",
             tally->ridden_steps);
    kacs_say(options, KACS_LEVEL_DETAIL, "y-fast trie: %" PRIu64 " windows", tally->trie_windows);
    kacs_say(options, KACS_LEVEL_DETAIL, "batched descent: %" PRIu64 " positions",
             tally->descent_starts);
    kacs_say(options, KACS_LEVEL_DETAIL, "scan of all diagonals: %" PRIu64 " windows",
             tally->scan_windows);
    return KACS_OK;
}
