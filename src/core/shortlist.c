#include "core/shortlist.h"

#include <string.h>

void kacs_shortlist_add(kacs_shortlist *list, double severity, const char *format, ...)
{
    size_t slot = list->count < list->most ? list->count : list->most;
    list->count++;
    for (; slot > 0 && list->worst[slot - 1].severity < severity; slot--)
        if (slot < list->most)
            list->worst[slot] = list->worst[slot - 1];
    if (slot == list->most)
        return;
    list->worst[slot].severity = severity;
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(list->worst[slot].text, KACS_CASE_ROOM, format, arguments);
    va_end(arguments);
}

const char *kacs_shortlist_text(kacs_shortlist *list)
{
    enum {
        END_ROOM = 40
    };
    char *next = list->text;
    const char *end = list->text + sizeof list->text - END_ROOM;
    size_t named = 0;
    *next = '\0';
    for (; named < list->count && named < list->most; named++) {
        const char *text = list->worst[named].text;
        if (next + strlen(text) >= end)
            break;
        next = stpcpy(stpcpy(next, named ? ", " : ""), text);
    }
    if (named < list->count)
        (void)snprintf(next, END_ROOM - 2, " and %zu more", list->count - named);
    return list->text;
}
