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

/* strerror_r has two forms. GNU's returns the text, which need not be in the buffer; that of POSIX,
 * which musl has, returns 0 once the buffer holds it. */
static inline const char *from_gnu(const char *text, const char *buffer)
{
    return text ? text : buffer;
}

static inline const char *from_posix(int failure, const char *buffer)
{
    return failure ? "unknown error" : buffer;
}

#define TEXT_OF(call, buffer) _Generic(call, int : from_posix, default : from_gnu)(call, buffer)

void kacs_describe_errno(kacs_error *error, const char *subject, const char *action)
{
    char buffer[128] = "";
    const char *cause = TEXT_OF(strerror_r(errno ? errno : EIO, buffer, sizeof buffer), buffer);
    kacs_describe(error, KACS_ERROR_IO, "%s: cannot %s: %s", subject, action, cause);
}
