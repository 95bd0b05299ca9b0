#include "core/context.h"

#include "core/bits.h"
#include "core/machine.h"
#include "core/options.h"

#include <math.h>

kacs_status kacs_context_start(kacs_context *context, const kacs_options **options,
                               kacs_error *error)
{
    const kacs_options *o = *options = *options ? *options : &kacs_default_options;
    const uint64_t memory = o->max_memory ? o->max_memory : kacs_machine_memory();
    *context = (kacs_context){
        .threads = o->threads ? o->threads : (int)kacs_min(kacs_machine_cpus(), KACS_MAX_THREADS),
        .max_memory = kacs_bounded_bytes(memory),
        .callbacks = {o->on_message, o->on_notice, o->on_summary, o->on_progress, o->context},
        .spellings = o->spellings};
    kacs_context_begin_part(context, 0, 1);
    return kacs_options_check(o, error);
}

void kacs_context_begin_part(kacs_context *context, double start, double share)
{
    context->total = 1;
    context->done = 0;
    context->start = start;
    context->share = share;
}

kacs_status kacs_context_finish(const kacs_context *context, kacs_error *error)
{
    const kacs_status status = (kacs_status)atomic_load(&context->status);
    if (context->failure.status == KACS_OK)
        return kacs_explain(error, status);
    return kacs_fail(error, status, "%s", context->failure.message);
}

void kacs_say(const kacs_context *context, kacs_level level, const char *format, ...)
{
    if (!context->callbacks.on_message || level < context->least_level)
        return;
    kacs_error line;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    context->callbacks.on_message(context->callbacks.data, level, line.message);
}

void kacs_problems_add(kacs_problems *problems, kacs_status status, const char *format, ...)
{
    kacs_error line;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    kacs_say(problems->context, KACS_LEVEL_ERROR, "%s", line.message);
    if (problems->status == KACS_OK)
        problems->status = kacs_fail(problems->error, status, "%s", line.message);
}

bool kacs_context_advance(kacs_context *context, double work)
{
    /* `+=` on an atomic double would need libatomic. */
    double done = work > 0 ? context->done : 0;
    while (work > 0 && !atomic_compare_exchange_weak(&context->done, &done, done + work))
        continue;
    const kacs_callbacks *callbacks = &context->callbacks;
    if (callbacks->on_progress && kacs_context_running(context) &&
        !callbacks->on_progress(callbacks->data, kacs_context_share(context)))
        kacs_context_check(context, KACS_ERROR_CANCELLED, NULL);
    return kacs_context_running(context);
}

double kacs_context_share(const kacs_context *context)
{
    const double done = context->done;
    const double total = context->total;
    return fmin(context->start + context->share * (done < total ? done / total : 1), 1);
}

bool kacs_context_check(kacs_context *context, kacs_status status, const kacs_error *failure)
{
    if (status == KACS_OK)
        return true;
    int running = KACS_OK;
    if (atomic_compare_exchange_strong(&context->status, &running, (int)status) && failure)
        context->failure = *failure;
    return false;
}

bool kacs_context_fail(kacs_context *context, kacs_status status, const char *format, ...)
{
    kacs_error failure = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(failure.message, sizeof failure.message, format, arguments);
    va_end(arguments);
    return kacs_context_check(context, status, &failure);
}
