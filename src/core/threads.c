/* The library's only parallel region. It is opened by a new thread, the leader, while the caller
 * waits and runs the callbacks.
 *
 * An OpenMP runtime keeps idle threads for whichever thread opened a region, and after fork() would
 * wait for them for ever. A new leader has none, and its team ends with it. It is also outside any
 * parallel region of the host program, so it gets its threads without nesting. */
#include "core/threads.h"

#include "core/thread_limit.h"

#include <omp.h>
#include <time.h>

enum {
    NANOSECONDS = 1000000000,
    PROGRESS_INTERVAL = NANOSECONDS / 50
};

/* A line or a notice, on its way to the calling thread. */
typedef struct message {
    kacs_level level;
    const char *text;
    const kacs_notice *notice; /* if there is no text */
} message;

typedef struct team {
    kacs_context *context;
    kacs_threads_fn *body;
    void *data;
    int threads;
    kacs_pool pool;

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t changed;
    const message *message; /* that waits for the caller, or NULL */
    bool finished;
} team;

/* Returns once the caller has passed the message on. */
static void post(team *t, const message *m)
{
    pthread_mutex_lock(&t->lock);
    while (t->message)
        pthread_cond_wait(&t->changed, &t->lock);
    t->message = m;
    pthread_cond_broadcast(&t->changed);
    while (t->message == m)
        pthread_cond_wait(&t->changed, &t->lock);
    pthread_mutex_unlock(&t->lock);
}

static void post_line(void *data, kacs_level level, const char *text)
{
    post(data, &(message){level, text, NULL});
}

static void post_notice(void *data, const kacs_notice *notice)
{
    post(data, &(message){.notice = notice});
}

static void *lead(void *data)
{
    team *t = data;
#pragma omp parallel num_threads(t->threads)
    {
        if (omp_get_thread_num() == 0) {
            t->body(t->data);
            kacs_pool_close(&t->pool);
        } else if (kacs_threads_check_stack(t->context)) {
            kacs_pool_help(&t->pool);
        }
    }

    pthread_mutex_lock(&t->lock);
    t->finished = true;
    pthread_cond_broadcast(&t->changed);
    pthread_mutex_unlock(&t->lock);
    return NULL;
}

/* With the lock held, waits for a message, the end, or the time for the next report of progress. */
static void await_news(team *t)
{
    struct timespec deadline;
    (void)clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_nsec += PROGRESS_INTERVAL;
    deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
    deadline.tv_nsec %= NANOSECONDS;
    while (!t->message && !t->finished &&
           pthread_cond_timedwait(&t->changed, &t->lock, &deadline) == 0)
        continue;
}

/* No lock is held during a callback, so it may take its time, or call the library again. */
static void run_callbacks(team *t, kacs_context *context, const kacs_callbacks *caller)
{
    pthread_mutex_lock(&t->lock);
    for (await_news(t); !t->finished; await_news(t)) {
        const message *m = t->message;
        pthread_mutex_unlock(&t->lock);
        if (m && m->text)
            caller->on_message(caller->data, m->level, m->text);
        else if (m)
            caller->on_notice(caller->data, m->notice);
        if (caller->on_progress && kacs_context_running(context) &&
            !caller->on_progress(caller->data, kacs_context_share(context)))
            kacs_context_check(context, KACS_ERROR_CANCELLED, NULL);
        pthread_mutex_lock(&t->lock);
        if (m) {
            t->message = NULL;
            pthread_cond_broadcast(&t->changed);
        }
    }
    pthread_mutex_unlock(&t->lock);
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
static bool run_on_new_threads(team *t, kacs_context *context)
{
    if (!create_condition(&t->changed))
        return false;
    const kacs_callbacks caller = context->callbacks;
    context->callbacks = (kacs_callbacks){caller.on_message ? post_line : NULL,
                                          caller.on_notice ? post_notice : NULL, NULL, t};
    kacs_pool_init(&t->pool);
    context->pool = &t->pool;
    pthread_t leader;
    const bool started = pthread_create(&leader, NULL, lead, t) == 0;
    if (started) {
        run_callbacks(t, context, &caller);
        pthread_join(leader, NULL);
    }
    context->callbacks = caller;
    context->pool = NULL;
    kacs_pool_destroy(&t->pool);
    pthread_cond_destroy(&t->changed);
    pthread_mutex_destroy(&t->lock);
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
    team t = {context, body, data, kacs_threads_startable(threads),
              .lock = PTHREAD_MUTEX_INITIALIZER};
    if (t.threads < threads)
        kacs_say(context, KACS_LEVEL_DETAIL, "the system's limits leave room for %d of %d threads",
                 t.threads, threads);
    if (t.threads == 1 || !run_on_new_threads(&t, context))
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
