#include "core/roll.h"

#include <string.h>

void kacs_roll_add(kacs_roll *roll, double severity, const char *format, ...)
{
    size_t slot = roll->count < roll->most ? roll->count : roll->most;
    roll->count++;
    for (; slot > 0 && roll->worst[slot - 1].severity < severity; slot--)
        if (slot < roll->most)
            roll->worst[slot] = roll->worst[slot - 1];
    if (slot == roll->most)
        return;
    roll->worst[slot].severity = severity;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(roll->worst[slot].text, KACS_CASE_ROOM, format, arguments);
    va_end(arguments);
}

const char *kacs_roll_list(kacs_roll *roll)
{
    enum {
        END_ROOM = 40
    };
    char *next = roll->list;
    const char *end = roll->list + sizeof roll->list - END_ROOM;
    size_t named = 0;
    *next = '\0';
    for (; named < roll->count && named < roll->most; named++) {
        const char *text = roll->worst[named].text;
        if (next + strlen(text) >= end)
            break;
        next = stpcpy(stpcpy(next, named ? ", " : ""), text);
    }
    if (named < roll->count)
        (void)snprintf(next, END_ROOM - 2, " and %zu more", roll->count - named);
    return roll->list;
}
