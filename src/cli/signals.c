/* A signal ends kacs at once, except while it writes to a store. The library then gets a moment to
 * save what is finished or to clear up, and an alarm sees to it that a moment is all it gets. */
#include "cli/cli.h"

#include <signal.h>
#include <unistd.h>

enum {
    GRACE_SECONDS = 1
};

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
static _Atomic int *_Atomic caught; /* the stop_signal of the terminal */

static void give_up(int number)
{
    (void)number;
    (void)raise(*caught);
}

static void note_signal(int number)
{
    *caught = number;
    (void)signal(number, SIG_DFL); /* a second one ends the process at once */
    (void)signal(SIGALRM, give_up);
    alarm(GRACE_SECONDS);
}

/* A signal that was set to be ignored stays so. */
static void set_handlers(void (*handler)(int))
{
    for (size_t s = 0; s < sizeof stop_signals / sizeof *stop_signals; s++)
        if (signal(stop_signals[s], handler) == SIG_IGN)
            (void)signal(stop_signals[s], SIG_IGN);
}

void signals_defer(terminal *t)
{
    caught = &t->stop_signal;
    set_handlers(note_signal);
}

void signals_resume(terminal *t, const char *store)
{
    set_handlers(SIG_DFL);
    if (!*caught)
        return;
    terminal_say_format(t, KACS_LEVEL_NOTE,
                        "stopped; the finished pairs are in %s, and the same command resumes",
                        store);
    (void)raise(*caught);
}
