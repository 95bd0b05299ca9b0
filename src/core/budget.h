/* The memory budget of a call. The context counts the bytes that are held. A step whose needs are
 * known asks whether they fit beside those, and one whose needs show as it goes is charged for
 * them. */
#ifndef KACS_CORE_BUDGET_H
#define KACS_CORE_BUDGET_H

#include "core/context.h"

enum {
    KACS_PROGRAM_BYTES = 12 << 20, /* the code, its libraries and small buffers */
    KACS_THREAD_BYTES = 2 << 20
};

/* The peak of the process, if a step takes so many bytes beside those that are held. */
static inline int64_t kacs_budget_peak(const kacs_context *context, int64_t bytes)
{
    return KACS_PROGRAM_BYTES + context->held + bytes;
}

/* The bytes that could still be charged. */
int64_t kacs_budget_spare(const kacs_context *context);

bool kacs_budget_fits(const kacs_context *context, int64_t bytes);

/* The threads of the context, or as many as fit beside `shared` bytes; at least one. */
int kacs_budget_threads(const kacs_context *context, int64_t shared, int64_t each);

/* Stops the context for a step that does not fit, and names what is needed and what is granted. The
 * format gives the start of the message, such as "this tree needs". `alternative` is another way
 * out than more memory, or NULL. Returns false. */
bool kacs_budget_refuse(kacs_context *context, int64_t bytes, const char *alternative,
                        const char *format, ...) KACS_PRINTF(4, 5);

/* Enters some bytes before they are allocated, from any thread. If they are too many, it refuses.
 */
bool kacs_budget_charge(kacs_context *context, int64_t bytes, const char *format, ...)
    KACS_PRINTF(3, 4);

static inline void kacs_budget_refund(kacs_context *context, int64_t bytes)
{
    context->held -= bytes;
}

/* Around a step that will charge about so many bytes. The first waits until they fit easily beside
 * those of other such steps, or there is no other, or the context has stopped. So threads that
 * would not fit together take turns. */
void kacs_budget_begin_turn(kacs_context *context, int64_t bytes);

static inline void kacs_budget_end_turn(kacs_context *context, int64_t bytes)
{
    context->promised -= bytes;
}

#endif
