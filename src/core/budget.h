/* Holding a task's needs against the memory that the call is granted. */
#ifndef KACS_CORE_BUDGET_H
#define KACS_CORE_BUDGET_H

#include "core/context.h"

enum {
    KACS_PROGRAM_BYTES = 12 << 20, /* the code, its libraries and small buffers */
    KACS_THREAD_BYTES = 2 << 20
};

/* The bytes that are granted, or 2^62 if there are more. */
static inline int64_t kacs_granted_bytes(const kacs_options *options)
{
    return options->max_memory >> 62 ? INT64_C(1) << 62 : (int64_t)options->max_memory;
}

/* The bytes of a task with those of the program. A task that is smaller than the program is not
 * refused for the program's sake. */
static inline int64_t kacs_with_program(int64_t bytes)
{
    return bytes + (bytes < KACS_PROGRAM_BYTES ? bytes : KACS_PROGRAM_BYTES);
}

/* Fails if more is needed than is granted, and names both amounts. The format gives the start of
 * the message, such as "this tree needs". */
kacs_status kacs_check_allowance(const kacs_options *options, int64_t needed, kacs_error *error,
                                 const char *format, ...) KACS_PRINTF(4, 5);

/* The memory of a task whose needs show only as it goes. Its threads share it. */
typedef struct kacs_ledger {
    kacs_context *context;
    _Atomic int64_t bytes;    /* beside those of the program */
    _Atomic int64_t promised; /* to the threads whose turn it is */
} kacs_ledger;

/* Enters some bytes, before they are allocated. If they are too many, it stops the context with a
 * message as above, and returns false. */
bool kacs_ledger_charge(kacs_ledger *ledger, int64_t bytes, const char *format, ...)
    KACS_PRINTF(3, 4);

static inline void kacs_ledger_refund(kacs_ledger *ledger, int64_t bytes)
{
    ledger->bytes -= bytes;
}

/* The bytes that could still be charged. */
int64_t kacs_ledger_spare(const kacs_ledger *ledger);

/* Around a step that will charge about so many bytes. The first waits until they fit easily beside
 * those of other such steps, or there is no other, or the context has stopped. So threads that
 * would not fit together take turns. */
void kacs_ledger_begin_turn(kacs_ledger *ledger, int64_t bytes);

static inline void kacs_ledger_end_turn(kacs_ledger *ledger, int64_t bytes)
{
    ledger->promised -= bytes;
}

#endif
