/* Filling in a kacs_error. Each function returns the status, and accepts a NULL error. */
#ifndef KACS_CORE_ERROR_H
#define KACS_CORE_ERROR_H

#include "kacs.h"

#include <stdarg.h>

#define KACS_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* Formats into `line`, with control characters replaced so that users' text cannot break it. */
void kacs_format_line(char *line, size_t size, const char *format, va_list arguments)
    KACS_PRINTF(3, 0);

void kacs_describe(kacs_error *error, kacs_status status, const char *format, ...)
    KACS_PRINTF(3, 4);

/* A macro, so that static analysis sees which status comes back. */
#define kacs_fail(error, status, ...) (kacs_describe((error), (status), __VA_ARGS__), (status))

/* Describes a failure that a lower layer reported by its status alone; passes KACS_OK through. */
static inline kacs_status kacs_explain(kacs_error *error, kacs_status status)
{
    if (status != KACS_OK)
        kacs_describe(error, status, status == KACS_ERROR_MEMORY ? "out of memory" : "cancelled");
    return status;
}

static inline kacs_status kacs_fail_memory(kacs_error *error)
{
    return kacs_explain(error, KACS_ERROR_MEMORY);
}

/* Fails unless `count` of some `things`, from number `first` on, are among the `total`. */
static inline kacs_status kacs_check_range(const char *things, uint64_t first, uint64_t count,
                                           uint64_t total, kacs_error *error)
{
    if (first <= total && count <= total - first)
        return KACS_OK;
    return kacs_fail(
        error, KACS_ERROR_ARGUMENT, "%llu %s from number %llu on are not among the %llu",
        (unsigned long long)count, things, (unsigned long long)first, (unsigned long long)total);
}

/* "SUBJECT: cannot ACTION: " and the system's words for errno. */
void kacs_describe_errno(kacs_error *error, const char *subject, const char *action);

static inline kacs_status kacs_fail_errno(kacs_error *error, const char *subject,
                                          const char *action)
{
    kacs_describe_errno(error, subject, action);
    return KACS_ERROR_IO;
}

#endif
