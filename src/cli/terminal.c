#include "cli/cli.h"

#include <time.h>
#include <unistd.h>

/* Seconds between reports of progress: redrawn on a terminal, and a plain line in a log. */
static const double TERMINAL_INTERVAL = 0.25;
static const double LOG_INTERVAL = 60;

static double now(void)
{
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void terminal_clear(terminal *t)
{
    if (t->line_drawn)
        (void)fputs("\r\033[K", stderr);
    t->line_drawn = false;
}

void terminal_say(void *data, kacs_level level, const char *text)
{
    static const char *const prefixes[] = {"", "note: ", "warning: ", "error: "};
    terminal *t = data;
    terminal_clear(t);
    t->error_shown |= level == KACS_LEVEL_ERROR;
    (void)fprintf(stderr, "kacs: %s%s\n", prefixes[level], text);
}

/* The other stages are short, and their progress is not shown. */
void terminal_show_progress(void *data, kacs_stage stage, double share)
{
    terminal *t = data;
    if (stage != KACS_STAGE_COMPARING) {
        terminal_clear(t);
        return;
    }
    const bool interactive = isatty(STDERR_FILENO);
    const double time = now();
    const double interval = interactive ? TERMINAL_INTERVAL : LOG_INTERVAL;
    if (t->started == 0) {
        t->started = time;
        t->next_report = time + interval;
    }
    if (time < t->next_report || share <= 0)
        return;
    t->next_report = time + interval;
    long long left = (long long)((time - t->started) * (1 - share) / share + 0.5);
    (void)fprintf(stderr, "%skacs: %.1f%% done, %lld:%02lld:%02lld left%s", interactive ? "\r" : "",
                  100 * share, left / 3600, left / 60 % 60, left % 60,
                  interactive ? "\033[K" : "\n");
    t->line_drawn = interactive;
}
