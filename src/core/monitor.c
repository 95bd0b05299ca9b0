#include "core/monitor.h"

void kacs_say(const kacs_options *options, kacs_level level, const char *format, ...)
{
    if (!options->on_message)
        return;
    kacs_error line;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
#pragma omp critical(kacs_callback)
    options->on_message(options->context, level, line.message);
}

void kacs_monitor_init(kacs_monitor *monitor, const kacs_options *options, double total)
{
    monitor->options = options;
    monitor->total = total;
    monitor->done = 0;
    atomic_init(&monitor->status, KACS_OK);
}

void kacs_monitor_advance(kacs_monitor *monitor, double work)
{
    const kacs_options *options = monitor->options;
    if (!options->on_progress)
        return;
#pragma omp critical(kacs_callback)
    {
        monitor->done += work;
        double share = monitor->done < monitor->total ? monitor->done / monitor->total : 1;
        if (!options->on_progress(options->context, share))
            kacs_monitor_stop(monitor, KACS_ERROR_CANCELLED);
    }
}

void kacs_monitor_stop(kacs_monitor *monitor, kacs_status status)
{
    int running = KACS_OK;
    atomic_compare_exchange_strong(&monitor->status, &running, (int)status);
}
