#include "match/problems/job.h"

#include "core/machine.h"
#include "core/thread_limit.h"

kacs_status kacs_job_start(kacs_job *job, const kacs_genomes *genomes, size_t genome,
                           const kacs_options *options, kacs_error *error)
{
    job->tally = (kacs_tally){0};
    job->needed = 0;
    kacs_status status = kacs_genomes_check_number(genomes, genome, error);
    if (status == KACS_OK)
        status = kacs_context_start(&job->context, &options, error);
    if (status == KACS_OK)
        status = kacs_search_params_of(options, genomes->alphabet, &job->params, error);
    if (status != KACS_OK)
        return status;
    job->context.held = kacs_genomes_bytes(genomes);
    kacs_settings_of(&job->params, genomes->alphabet, &job->settings, &job->context);
    return kacs_context_finish(&job->context, error);
}

/* `ulimit -v` also counts what is reserved and never touched, which is up to half as much again. */
static int64_t room_for(const kacs_job *job, int threads)
{
    const int64_t limit = job->context.max_memory;
    const uint64_t space = kacs_machine_address_space();
    const uint64_t reserved = kacs_threads_address_space(threads);
    const uint64_t room = space > reserved ? (space - reserved) / 3 * 2 : 0;
    return room < (uint64_t)limit ? (int64_t)room : limit;
}

kacs_status kacs_job_fit_search(kacs_job *job, const kacs_genome *y, int64_t result_bytes,
                                kacs_error *error)
{
    kacs_settings *settings = &job->settings;
    const int64_t words = y->text.length * (settings->both_strands ? 2 : 1);
    const kacs_search_needs search = kacs_search_needs_of(settings, words);
    /* The factor for edit distance comes from the peaks of bacterial runs. */
    const int64_t least_pass = KACS_LEAST_PASS_BYTES + words * (settings->edit ? 5 : 1);
    const int64_t for_thread = KACS_THREAD_BYTES + words + search.for_thread;
    const int64_t own = words * KACS_INDEXED_WORD_BYTES + search.shared + result_bytes + least_pass;
    const int64_t fixed = kacs_budget_peak(&job->context, own);
    int threads = kacs_threads_affordable(settings->threads);
    while (threads > 1 && fixed + threads * for_thread > room_for(job, threads))
        threads /= 2;
    settings->threads = job->context.threads = threads;
    settings->pass_bytes =
        least_pass + kacs_max(room_for(job, threads) - fixed - threads * for_thread, 0);
    job->needed = fixed + for_thread;
    if (job->needed > job->context.max_memory)
        kacs_budget_refuse(&job->context, own + for_thread, NULL,
                           "%s: a search of '%.200s' needs at least", y->label, y->name);
    return kacs_context_finish(&job->context, error);
}

kacs_status kacs_job_finish(kacs_job *job, kacs_error *error)
{
    if (kacs_context_running(&job->context))
        kacs_search_say_tally(&job->settings, &job->tally, &job->context);
    const kacs_status status = kacs_context_finish(&job->context, error);
    if (status != KACS_ERROR_MEMORY || job->context.failure.status != KACS_OK || !job->needed)
        return status;
    return kacs_fail(error, status,
                     "out of memory: this search needs at least %lldM, and 1.5 times that of "
                     "virtual memory (ulimit -v); the limit is %lldM",
                     (long long)kacs_divide_up(job->needed, 1 << 20),
                     (long long)(job->context.max_memory >> 20));
}
