/* The library's only parallel region. It is opened by a new thread, the leader, while the caller
 * waits and runs the callbacks.
 *
 * An OpenMP runtime keeps idle threads for whichever thread opened a region, and after fork() would
 * wait for them for ever. A new leader has none, and its threads end with it. It is also outside
 * any parallel region of the host program, so it gets its threads without nesting. */
#include "core/threads.h"

#include "core/thread_limit.h"

#include <omp.h>
#include <time.h>

enum {
    NANOSECONDS = 1000000000,
    PROGRESS_INTERVAL = NANOSECONDS / 50
};

/* On its way to the calling thread: a line, a notice, or with both the summary of a code. */
typedef struct message {
    kacs_level level;
    const char *text;
    const kacs_notice *notice;
} message;

typedef struct region {
    kacs_context *context;
    kacs_threads_fn *body;
    void *data;
    int threads;
    kacs_pool pool;

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t changed;
    const message *message; /* that waits for the caller, or NULL */
    bool finished;
} region;

/* Returns once the caller has passed the message on. */
static void post(region *r, const message *m)
{
    pthread_mutex_lock(&r->lock);
    while (r->message)
        pthread_cond_wait(&r->changed, &r->lock);
    r->message = m;
    pthread_cond_broadcast(&r->changed);
    while (r->message == m)
        pthread_cond_wait(&r->changed, &r->lock);
    pthread_mutex_unlock(&r->lock);
}

static void post_line(void *data, kacs_level level, const char *text)
{
    post(data, &(message){level, text, NULL});
}

static void post_notice(void *data, const kacs_notice *notice)
{
    post(data, &(message){.notice = notice});
}

static void post_summary(void *data, kacs_notice_code code, const char *text)
{
    post(data, &(message){.text = text, .notice = &(kacs_notice){.code = code}});
}

static void deliver(const message *m, const kacs_callbacks *caller)
{
    if (m->text && m->notice && caller->on_summary)
        caller->on_summary(caller->data, m->notice->code, m->text);
    else if (m->text && caller->on_message)
        caller->on_message(caller->data, m->level, m->text);
    else if (caller->on_notice)
        caller->on_notice(caller->data, m->notice);
}

static void *lead(void *data)
{
    region *r = data;
#pragma omp parallel num_threads(r->threads)
    {
        if (omp_get_thread_num() == 0) {
            r->body(r->data);
            kacs_pool_close(&r->pool);
        } else if (kacs_threads_check_stack(r->context)) {
            kacs_pool_help(&r->pool);
        }
    }

    pthread_mutex_lock(&r->lock);
    r->finished = true;
    pthread_cond_broadcast(&r->changed);
    pthread_mutex_unlock(&r->lock);
    return NULL;
}

/* With the lock held, waits for a message, the end, or the time for the next report of progress. */
static void await_news(region *r)
{
    struct timespec deadline;
    (void)clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_nsec += PROGRESS_INTERVAL;
    deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
    deadline.tv_nsec %= NANOSECONDS;
    while (!r->message && !r->finished &&
           pthread_cond_timedwait(&r->changed, &r->lock, &deadline) == 0)
        continue;
}

/* No lock is held during a callback, so it may take its time, or call the library again. */
static void run_callbacks(region *r, kacs_context *context, const kacs_callbacks *caller)
{
    pthread_mutex_lock(&r->lock);
    for (await_news(r); !r->finished; await_news(r)) {
        const message *m = r->message;
        pthread_mutex_unlock(&r->lock);
        if (m)
            deliver(m, caller);
        if (caller->on_progress && kacs_context_running(context) &&
            !caller->on_progress(caller->data, kacs_context_share(context)))
            kacs_context_check(context, KACS_ERROR_CANCELLED, NULL);
        pthread_mutex_lock(&r->lock);
        if (m) {
            r->message = NULL;
            pthread_cond_broadcast(&r->changed);
        }
    }
    pthread_mutex_unlock(&r->lock);
}

static bool create_condition(pthread_cond_t *condition)
{
    pthread_condattr_t attributes;
    if (pthread_condattr_init(&attributes) != 0)
        return false;
    const bool ok = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC) == 0 &&
                    pthread_cond_init(condition, &attributes) == 0;
    pthread_condattr_destroy(&attributes);
    return ok;
}

/* False if the leader could not be started, and so the body has not run. */
static bool run_on_new_threads(region *r, kacs_context *context)
{
    if (!create_condition(&r->changed))
        return false;
    const kacs_callbacks caller = context->callbacks;
    context->callbacks = (kacs_callbacks){caller.on_message ? post_line : NULL,
                                          caller.on_notice ? post_notice : NULL,
                                          caller.on_summary ? post_summary : NULL, NULL, r};
    kacs_pool_init(&r->pool);
    context->pool = &r->pool;
    pthread_t leader;
    const bool started = pthread_create(&leader, NULL, lead, r) == 0;
    if (started) {
        run_callbacks(r, context, &caller);
        pthread_join(leader, NULL);
    }
    context->callbacks = caller;
    context->pool = NULL;
    kacs_pool_destroy(&r->pool);
    pthread_cond_destroy(&r->changed);
    pthread_mutex_destroy(&r->lock);
    return started;
}

bool kacs_threads_run(kacs_context *context, int threads, kacs_threads_fn *body, void *data)
{
    if (!kacs_context_poll(context))
        return false;
    if (context->pool) {
        body(data);
        return kacs_context_poll(context);
    }
    region r = {context, body, data, kacs_threads_startable(threads),
                .lock = PTHREAD_MUTEX_INITIALIZER};
    if (r.threads < threads)
        kacs_say(context, KACS_LEVEL_DETAIL, "the system's limits leave room for %d of %d threads",
                 r.threads, threads);
    if (r.threads == 1 || !run_on_new_threads(&r, context))
        body(data);
    return kacs_context_poll(context);
}

typedef struct lone_loop {
    kacs_context *context;
    int threads;
    size_t count;
    kacs_loop_fn *body;
    void *data;
} lone_loop;

static void run_loop(void *data)
{
    const lone_loop *l = data;
    kacs_parallel_for(l->context, l->threads, l->count, l->body, l->data);
}

bool kacs_threads_for(kacs_context *context, int threads, size_t count, kacs_loop_fn *body,
                      void *data)
{
    return kacs_threads_run(context, threads, run_loop,
                            &(lone_loop){context, threads, count, body, data});
}
