#include "cli/cli.h"

#include <stdarg.h>
#include <time.h>
#include <unistd.h>

/* Seconds between reports of progress: redrawn on a terminal, and a plain line in a log. */
static const double TERMINAL_INTERVAL = 0.25;
static const double LOG_INTERVAL = 60;

/* The library's messages advise these by the names that the user would type. */
static const kacs_spelling flags[] = {
    {KACS_TERM_ALPHABET, "--alphabet"},
    {KACS_TERM_COMPACTION, "'kacs store --compact'"},
    {KACS_TERM_DISTANCE, "--distance"},
    {KACS_TERM_FORMAT, "--format"},
    {KACS_TERM_LIST, "--list"},
    {KACS_TERM_MAX_MEMORY, "--max-memory"},
    {KACS_TERM_METHOD, "--method"},
    {KACS_TERM_CORE, "--core"},
    {KACS_TERM_REFERENCE, "--reference"},
    {KACS_TERM_NO_REFINE, "--no-refine"},
    {KACS_TERM_MIN_COVERED, "--min-covered"},
    {KACS_TERM_READS, "--reads"},
    {KACS_TERM_MIN_COUNT, "--min-count"},
    {KACS_TERM_SAMPLES, "--samples"},
    {KACS_TERM_RECURSIVE, "--recursive"},
    {KACS_TERM_FOLDER_NAMES, "--names folder"},
    {KACS_TERM_TRANSLATE, "--translate"},
    {KACS_TERM_GENETIC_CODE, "--genetic-code"},
    {KACS_TERM_NESTED, "--nested"},
    {KACS_TERM_ERRORS, "-k"},
    {KACS_TERM_REFINE, "--refine"},
    {KACS_TERM_NO_READS, "--no-reads"},
    {KACS_TERM_RECORDS, "--records"},
    {KACS_TERM_SKIP_BAD, "--skip-bad"},
    {0},
};

static double now(void)
{
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* A name with control characters must not break the line. */
__attribute__((format(printf, 2, 0))) static void compose(kacs_error *text, const char *format,
                                                          va_list values)
{
    (void)vsnprintf(text->message, sizeof text->message, format, values);
    for (char *c = text->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
}

kacs_status cli_fail(kacs_error *error, kacs_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    compose(error, format, values);
    va_end(values);
    error->status = status;
    return status;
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
    if (level < t->least_level)
        return;
    if (level == KACS_LEVEL_WARNING && t->warnings)
        (void)fprintf(t->warnings, "%s\n", text);
    terminal_clear(t);
    t->error_shown |= level == KACS_LEVEL_ERROR;
    (void)fprintf(stderr, "kacs: %s%s\n", prefixes[level], text);
}

void terminal_say_format(terminal *t, kacs_level level, const char *format, ...)
{
    kacs_error text;
    va_list values;
    va_start(values, format);
    compose(&text, format, values);
    va_end(values);
    terminal_say(t, level, text.message);
}

static bool show_progress(void *data, double share)
{
    terminal *t = data;
    if (t->stop_signal || !t->shows_progress || !t->searching)
        return !t->stop_signal;
    double time = now();
    double interval = t->interactive ? TERMINAL_INTERVAL : LOG_INTERVAL;
    if (t->started == 0) {
        t->started = time;
        t->next_report = time + interval;
    }
    if (time < t->next_report || share <= 0)
        return true;
    t->next_report = time + interval;
    long long left = (long long)((time - t->started) * (1 - share) / share + 0.5);
    (void)fprintf(stderr, "%skacs: %.1f%% done, %lld:%02lld:%02lld left%s",
                  t->interactive ? "\r" : "", 100 * share, left / 3600, left / 60 % 60, left % 60,
                  t->interactive ? "\033[K" : "\n");
    t->line_drawn = t->interactive;
    return true;
}

void terminal_init(terminal *t, const arguments *args, kacs_options *options)
{
    *t = (terminal){.least_level = args->quiet ? KACS_LEVEL_WARNING : KACS_LEVEL_NOTE,
                    .shows_progress = !args->quiet,
                    .interactive = isatty(STDERR_FILENO)};
    if (args->verbose)
        t->least_level = KACS_LEVEL_DETAIL;
    options->spellings = flags;
    options->context = t;
    options->on_message = terminal_say;
    options->on_progress = show_progress;
}
