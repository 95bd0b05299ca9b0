#include "core/budget.h"

#include "core/bits.h"

#include <time.h>

enum {
    /* A tiny budget is best refused by a step that knows its whole needs. So there is always room
     * to be charged for reading a bacterium. */
    LEAST_ROOM = 12 << 20
};

int64_t kacs_budget_spare(const kacs_context *context)
{
    return kacs_max(context->max_memory - KACS_PROGRAM_BYTES, LEAST_ROOM) - context->held;
}

/* What is smaller than the program is not refused for the program's sake. */
bool kacs_budget_fits(const kacs_context *context, int64_t bytes)
{
    const int64_t total = context->held + bytes;
    return total + kacs_min(total, KACS_PROGRAM_BYTES) <= context->max_memory;
}

int kacs_budget_threads(const kacs_context *context, int64_t shared, int64_t each)
{
    const int64_t spare = context->max_memory - kacs_budget_peak(context, shared);
    return (int)kacs_clamp(spare / kacs_max(each, 1), 1, context->threads);
}

static KACS_PRINTF(4, 0) void refuse(kacs_context *context, int64_t bytes, const char *alternative,
                                     const char *format, va_list arguments)
{
    char start[sizeof context->failure.message];
    kacs_format_line(start, sizeof start, format, arguments);
    kacs_context_fail(
        context, KACS_ERROR_MEMORY,
        "%s %lldM of memory, but the limit is %lldM; raise it with %s if the computer has more%s%s",
        start, (long long)kacs_divide_up(kacs_budget_peak(context, bytes), 1 << 20),
        (long long)(context->max_memory >> 20), kacs_term_text(context, KACS_TERM_MAX_MEMORY),
        alternative ? ", or " : "", alternative ? alternative : "");
}

bool kacs_budget_refuse(kacs_context *context, int64_t bytes, const char *alternative,
                        const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse(context, bytes, alternative, format, arguments);
    va_end(arguments);
    return false;
}

bool kacs_budget_charge(kacs_context *context, int64_t bytes, const char *format, ...)
{
    context->held += bytes;
    if (kacs_budget_spare(context) >= 0)
        return true;
    va_list arguments;
    va_start(arguments, format);
    refuse(context, 0, NULL, format, arguments);
    va_end(arguments);
    return false;
}

void kacs_budget_begin_turn(kacs_context *context, int64_t bytes)
{
    static const struct timespec pause = {.tv_nsec = 10000000};
    for (;;) {
        int64_t others = context->promised;
        if (others > 0 && others + bytes > kacs_budget_spare(context) / 2 &&
            kacs_context_poll(context))
            (void)nanosleep(&pause, NULL);
        else if (atomic_compare_exchange_strong(&context->promised, &others, others + bytes))
            return;
    }
}
