#include "core/budget.h"

#include "core/bits.h"
#include "core/options.h"

#include <time.h>

enum {
    /* A tiny resources is best refused by a task that knows its whole needs. So a ledger always has
     * room for reading a bacterium. */
    LEAST_ROOM = 12 << 20
};

static KACS_PRINTF(4, 0) kacs_status
    refuse(const kacs_options *options, int64_t needed, kacs_error *error, const char *format,
           va_list arguments)
{
    char start[sizeof error->message];
    kacs_format_line(start, sizeof start, format, arguments);
    return kacs_fail(error, KACS_ERROR_MEMORY, "%s %lldM of memory, and %lldM are granted; see %s",
                     start, (long long)kacs_divide_up(needed, 1 << 20),
                     (long long)(kacs_granted_bytes(options) >> 20),
                     kacs_term_text(options, KACS_TERM_MAX_MEMORY));
}

kacs_status kacs_check_allowance(const kacs_options *options, int64_t needed, kacs_error *error,
                                 const char *format, ...)
{
    if (needed <= kacs_granted_bytes(options))
        return KACS_OK;
    va_list arguments;
    va_start(arguments, format);
    const kacs_status status = refuse(options, needed, error, format, arguments);
    va_end(arguments);
    return status;
}

static int64_t room_of(const kacs_ledger *ledger)
{
    return kacs_max(kacs_granted_bytes(&ledger->context->options) - KACS_PROGRAM_BYTES, LEAST_ROOM);
}

int64_t kacs_ledger_spare(const kacs_ledger *ledger)
{
    return room_of(ledger) - ledger->bytes;
}

void kacs_ledger_begin_turn(kacs_ledger *ledger, int64_t bytes)
{
    static const struct timespec pause = {.tv_nsec = 10000000};
    for (;;) {
        int64_t others = ledger->promised;
        if (others > 0 && others + bytes > kacs_ledger_spare(ledger) / 2 &&
            kacs_context_poll(ledger->context))
            (void)nanosleep(&pause, NULL);
        else if (atomic_compare_exchange_strong(&ledger->promised, &others, others + bytes))
            return;
    }
}

bool kacs_ledger_charge(kacs_ledger *ledger, int64_t bytes, const char *format, ...)
{
    const int64_t total = atomic_fetch_add(&ledger->bytes, bytes) + bytes;
    if (total <= room_of(ledger))
        return true;
    kacs_error error;
    va_list arguments;
    va_start(arguments, format);
    refuse(&ledger->context->options, KACS_PROGRAM_BYTES + total, &error, format, arguments);
    va_end(arguments);
    return kacs_context_check(ledger->context, KACS_ERROR_MEMORY, &error);
}
