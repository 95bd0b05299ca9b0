#include "core/error.h"

#include <errno.h>
#include <string.h>

void kacs_format_line(char *line, size_t size, const char *format, va_list arguments)
{
    if (vsnprintf(line, size, format, arguments) < 0)
        line[0] = '\0';
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
}

void kacs_describe(kacs_error *error, kacs_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    kacs_format_line(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void kacs_describe_errno(kacs_error *error, const char *subject, const char *action)
{
    const int number = errno ? errno : EIO;
    char buffer[128];
    /* glibc has a strerror_r of its own. Other C libraries, such as musl, have that of POSIX. */
#if defined(__GLIBC__) && defined(_GNU_SOURCE)
    const char *cause = strerror_r(number, buffer, sizeof buffer);
#else
    const char *cause = strerror_r(number, buffer, sizeof buffer) == 0 ? buffer : "unknown error";
#endif
    kacs_describe(error, KACS_ERROR_IO, "%s: cannot %s: %s", subject, action, cause);
}
