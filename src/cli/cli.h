/* The kacs program: the library's commands, with a terminal and signals. It sees the library only
 * through the public header. */
#ifndef KACS_CLI_CLI_H
#define KACS_CLI_CLI_H

#include "kacs.h"

/* ---- terminal.c ---- */

/* Standard error: messages, and the progress line between them. It starts as zeros. */
typedef struct terminal {
    bool line_drawn;
    bool error_shown;
    double started;
    double next_report;
} terminal;

/* Callbacks of a kacs_host, whose context is the terminal. */
void terminal_say(void *data, kacs_level level, const char *text);
void terminal_show_progress(void *data, kacs_stage stage, double share);

void terminal_clear(terminal *t);

/* ---- signals.c: the host's other callbacks ---- */

bool signals_poll(void *data);
void signals_guard_store(void *data, const char *store);
void signals_guard_temporary(void *data, const char *path);

#endif
