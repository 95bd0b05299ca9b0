/* A signal ends kacs at once, and takes an unfinished output with it. But while kacs writes to a
 * store, the library gets a moment to save what is finished or to clear up, and an alarm sees to it
 * that a moment is all it gets. */
#include "cli/cli.h"

#include <signal.h>
#include <unistd.h>

enum {
    GRACE_SECONDS = 1
};

/* Each list ends with 0. */
static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, 0};
static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, 0};

static _Atomic int caught;
static const char *_Atomic unfinished;

/* A signal that was set to be ignored, as by nohup, stays so. */
static void set_handlers(const int *signals, void (*handler)(int))
{
    for (; *signals; signals++)
        if (signal(*signals, handler) == SIG_IGN)
            (void)signal(*signals, SIG_IGN);
}

static void give_up(int number)
{
    (void)number;
    (void)raise(caught);
}

static void note_signal(int number)
{
    caught = number;
    (void)signal(number, SIG_DFL); /* a second one ends the process at once */
    (void)signal(SIGALRM, give_up);
    alarm(GRACE_SECONDS);
}

bool signals_poll(void *data)
{
    (void)data;
    return !caught;
}

void signals_guard_store(void *data, const char *store)
{
    (void)data;
    set_handlers(stop_signals, store ? note_signal : SIG_DFL);
    if (!store && caught)
        (void)raise(caught);
}

static void remove_unfinished(int number)
{
    const char *path = unfinished;
    if (path)
        unlink(path);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void signals_guard_temporary(void *data, const char *path)
{
    (void)data;
    unfinished = path;
    set_handlers(fatal_signals, remove_unfinished);
}
