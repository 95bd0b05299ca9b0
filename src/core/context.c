#include "core/context.h"

#include "core/options.h"

kacs_status kacs_context_start(kacs_context *context, const kacs_options *options,
                               kacs_error *error)
{
    context->pool = NULL;
    atomic_init(&context->total, 1);
    atomic_init(&context->done, 0);
    atomic_init(&context->status, KACS_OK);
    context->failure.status = KACS_OK;
    return kacs_options_resolve(options, &context->options, error);
}

kacs_status kacs_context_finish(const kacs_context *context, kacs_error *error)
{
    const kacs_status status = (kacs_status)atomic_load(&context->status);
    if (context->failure.status == KACS_OK)
        return kacs_explain(error, status);
    return kacs_fail(error, status, "%s", context->failure.message);
}

void kacs_say(const kacs_options *options, kacs_level level, const char *format, ...)
{
    if (!options->on_message)
        return;
    kacs_error line;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    options->on_message(options->context, level, line.message);
}

void kacs_problems_add(kacs_problems *problems, kacs_status status, const char *format, ...)
{
    kacs_error line;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    kacs_say(problems->options, KACS_LEVEL_ERROR, "%s", line.message);
    if (problems->status == KACS_OK)
        problems->status = kacs_fail(problems->error, status, "%s", line.message);
}

bool kacs_context_advance(kacs_context *context, double work)
{
    /* `+=` on an atomic double would need libatomic. */
    double done = work > 0 ? context->done : 0;
    while (work > 0 && !atomic_compare_exchange_weak(&context->done, &done, done + work))
        continue;
    const kacs_options *options = &context->options;
    if (options->on_progress && kacs_context_running(context) &&
        !options->on_progress(options->context, kacs_context_share(context)))
        kacs_context_check(context, KACS_ERROR_CANCELLED, NULL);
    return kacs_context_running(context);
}

double kacs_context_share(const kacs_context *context)
{
    const double done = context->done;
    const double total = context->total;
    return done < total ? done / total : 1;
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
