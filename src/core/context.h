/* One call into the library: its threads, its memory, its callbacks, and how it is getting on. The
 * threads of a call share it, and nothing is shared between calls. */
#ifndef KACS_CORE_CONTEXT_H
#define KACS_CORE_CONTEXT_H

#include "core/error.h"
#include "core/terms.h"

#include <stdatomic.h>

/* Each function may be NULL. */
typedef struct kacs_callbacks {
    kacs_message_fn *on_message;
    kacs_notice_fn *on_notice;
    kacs_summary_fn *on_summary;
    kacs_progress_fn *on_progress;
    void *data;
} kacs_callbacks;

typedef struct kacs_context {
    int threads;
    struct kacs_pool
        *pool; /* the threads that help with its loops; NULL outside kacs_threads_run */

    int64_t max_memory; /* in bytes, as are the next two; see core/budget.h */
    _Atomic int64_t held;
    _Atomic int64_t promised;

    kacs_callbacks callbacks; /* kacs_threads_run replaces them while it runs */
    const kacs_spelling *spellings;
    kacs_level least_level; /* of what the caller gets to hear */

    _Atomic double total; /* the work in hand, in the unit that kacs_context_advance is given */
    _Atomic double done;
    _Atomic double start; /* the share of the whole call that came before that work, */
    _Atomic double share; /* and the share that it is */

    atomic_int status;
    kacs_error failure; /* the cause of the stop, if it has more to say than its status */
} kacs_context;

/* Checks a caller's options, and points to the defaults if there are none. */
kacs_status kacs_context_start(kacs_context *context, const kacs_options **options,
                               kacs_error *error);

/* The call's status, and its cause in `error`. No other thread of the call may still run. */
kacs_status kacs_context_finish(const kacs_context *context, kacs_error *error);

/* Begins a part of the call, with a total work of 1 until that is set. */
void kacs_context_begin_part(kacs_context *context, double start, double share);

/* What the caller's users know a setting as, for a message that advises it. */
static inline const char *kacs_term_text(const kacs_context *context, kacs_term term)
{
    return kacs_term_spelling(context->spellings, term);
}

/* Sends one line of the account of the run. What is found out about the genomes, and every warning,
 * goes through core/notices.h instead. */
void kacs_say(const kacs_context *context, kacs_level level, const char *format, ...)
    KACS_PRINTF(3, 4);

/* Bad inputs, of which a call reports all before it fails. */
typedef struct kacs_problems {
    const kacs_context *context;
    kacs_error *error;  /* gets the first; may be NULL */
    kacs_status status; /* of the first */
} kacs_problems;

void kacs_problems_add(kacs_problems *problems, kacs_status status, const char *format, ...)
    KACS_PRINTF(3, 4);

/* Reports finished work, which gives the caller a chance to cancel. Returns whether to go on. */
bool kacs_context_advance(kacs_context *context, double work);

/* Only gives that chance. Every loop that can run for long calls one of the two at least every few
 * tenths of a second. */
static inline bool kacs_context_poll(kacs_context *context)
{
    return kacs_context_advance(context, 0);
}

/* The share of the work that is done, from 0 to 1. */
double kacs_context_share(const kacs_context *context);

/* Unless `status` is KACS_OK, asks all threads to stop; `failure` describes it, or is NULL. The
 * first reason stays. Returns whether `status` is KACS_OK. */
bool kacs_context_check(kacs_context *context, kacs_status status, const kacs_error *failure);

/* Stops with a message of one line. Returns false. */
bool kacs_context_fail(kacs_context *context, kacs_status status, const char *format, ...)
    KACS_PRINTF(3, 4);

/* Stops with "SUBJECT: cannot ACTION: " and the system's words for errno. Returns false. */
static inline bool kacs_context_fail_errno(kacs_context *context, const char *subject,
                                           const char *action)
{
    kacs_error error;
    return kacs_context_check(context, kacs_fail_errno(&error, subject, action), &error);
}

/* Stops for lack of memory unless `allocated`, which it returns. */
static inline bool kacs_context_require(kacs_context *context, bool allocated)
{
    if (!allocated)
        kacs_context_check(context, KACS_ERROR_MEMORY, NULL);
    return allocated;
}

static inline bool kacs_context_running(const kacs_context *context)
{
    return atomic_load_explicit(&context->status, memory_order_relaxed) == KACS_OK;
}

/* One thread's way to poll from loops whose turns are too short for a callback each. */
typedef struct kacs_progress {
    kacs_context *context;
    int64_t effort; /* since the last poll */
} kacs_progress;

enum {
    KACS_POLL_EFFORT = 1 << 21
};

/* `effort` is in steps of a few nanoseconds. Returns whether to go on; once false, always false. */
static inline bool kacs_progress_step(kacs_progress *progress, int64_t effort)
{
    progress->effort += effort;
    if (progress->effort >= KACS_POLL_EFFORT && kacs_context_poll(progress->context))
        progress->effort = 0;
    return progress->effort < KACS_POLL_EFFORT;
}

#endif
