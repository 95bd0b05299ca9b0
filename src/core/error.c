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
    char buffer[128];
    const char *cause = strerror_r(errno ? errno : EIO, buffer, sizeof buffer);
    kacs_describe(error, KACS_ERROR_IO, "%s: cannot %s: %s", subject, action, cause);
}
