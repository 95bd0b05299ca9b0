#include "core/monitor.h"

#include "core/options.h"

kacs_status kacs_monitor_start(kacs_monitor *monitor, const kacs_options *options,
                               kacs_error *error)
{
    monitor->pool = NULL;
    atomic_init(&monitor->total, 1);
    atomic_init(&monitor->done, 0);
    atomic_init(&monitor->status, KACS_OK);
    monitor->failure.status = KACS_OK;
    return kacs_options_resolve(options, &monitor->options, error);
}

kacs_status kacs_monitor_finish(const kacs_monitor *monitor, kacs_error *error)
{
    const kacs_status status = (kacs_status)atomic_load(&monitor->status);
    if (monitor->failure.status == KACS_OK)
        return kacs_explain(error, status);
    return kacs_fail(error, status, "%s", monitor->failure.message);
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

bool kacs_monitor_advance(kacs_monitor *monitor, double work)
{
    /* `+=` on an atomic double would need libatomic. */
    double done = work > 0 ? monitor->done : 0;
    while (work > 0 && !atomic_compare_exchange_weak(&monitor->done, &done, done + work))
        continue;
    const kacs_options *options = &monitor->options;
    if (options->on_progress && kacs_monitor_running(monitor) &&
        !options->on_progress(options->context, kacs_monitor_share(monitor)))
        kacs_monitor_check(monitor, KACS_ERROR_CANCELLED, NULL);
    return kacs_monitor_running(monitor);
}

double kacs_monitor_share(const kacs_monitor *monitor)
{
    const double done = monitor->done;
    const double total = monitor->total;
    return done < total ? done / total : 1;
}

bool kacs_monitor_check(kacs_monitor *monitor, kacs_status status, const kacs_error *failure)
{
    if (status == KACS_OK)
        return true;
    int running = KACS_OK;
    if (atomic_compare_exchange_strong(&monitor->status, &running, (int)status) && failure)
        monitor->failure = *failure;
    return false;
}
