/* What a session tells its host: the lines that its options let through, and its progress. */
#include "command/session.h"
#include "core/machine.h"

#include <math.h>

/* In seconds. A host such as Python must take a lock for each report. */
static const double REPORT_INTERVAL = 0.05;

/* The messages of the other layers advise these by the names that the user would type. */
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

static bool is_heard(const kacs_session *s, kacs_level level)
{
    const kacs_level least = s->args.quiet ? KACS_LEVEL_WARNING : KACS_LEVEL_NOTE;
    return s->args.verbose || level >= least;
}

/* Keeps a warning for the report, and gives the line as the host's users would type its advice. */
static kacs_error take_line(const kacs_session *s, kacs_level level, const char *text)
{
    if (level == KACS_LEVEL_WARNING && s->warnings.stream)
        (void)fprintf(s->warnings.stream, "%s\n", text);
    kacs_error line;
    kacs_describe(&line, KACS_OK, "%s", text);
    if (s->answer)
        kacs_spell_as_keywords(s->command, &line);
    return line;
}

static void pass_message(void *data, kacs_level level, const char *text)
{
    const kacs_session *s = data;
    if (!is_heard(s, level))
        return;
    const kacs_error line = take_line(s, level, text);
    if (s->host.on_message)
        s->host.on_message(s->host.context, level, line.message);
}

static void pass_notice(void *data, const kacs_notice *notice)
{
    const kacs_session *s = data;
    if (is_heard(s, kacs_notice_level(notice->code)))
        s->host.on_notice(s->host.context, notice);
}

static void pass_summary(void *data, kacs_notice_code code, const char *text)
{
    kacs_session *s = data;
    const kacs_level level = kacs_notice_level(code);
    s->next_report = 0; /* the host may take a notice for a reason to stop */
    if (is_heard(s, level))
        s->host.on_summary(s->host.context, code, take_line(s, level, text).message);
}

static void show_progress(const kacs_session *s)
{
    if (s->host.on_progress)
        s->host.on_progress(s->host.context, s->stage, s->share);
}

static bool goes_on(const kacs_session *s)
{
    return !s->host.on_poll || s->host.on_poll(s->host.context);
}

static bool pass_progress(void *data, double share)
{
    kacs_session *s = data;
    const double now = kacs_machine_clock();
    if (now < s->next_report)
        return true;
    s->share = fmax(s->share, share);
    show_progress(s);
    if (!goes_on(s))
        return false;
    s->next_report = now + REPORT_INTERVAL;
    return true;
}

void kacs_session_connect(kacs_session *s)
{
    kacs_options *options = &s->args.options;
    options->spellings = flags;
    options->context = s;
    options->on_message = pass_message;
    options->on_notice = s->host.on_notice ? pass_notice : NULL;
    options->on_summary = s->host.on_summary ? pass_summary : NULL;
    options->on_progress = pass_progress;
    s->context.spellings = flags;
    s->context.callbacks = (kacs_callbacks){.on_message = pass_message, .data = s};
    show_progress(s);
}

void kacs_session_begin(kacs_session *s, kacs_stage stage)
{
    if (stage == s->stage)
        return;
    s->stage = stage;
    s->share = s->next_report = 0;
    show_progress(s);
}

kacs_status kacs_session_poll(kacs_session *s)
{
    return kacs_explain(&s->error, goes_on(s) ? KACS_OK : KACS_ERROR_CANCELLED);
}

kacs_status kacs_session_use_store(kacs_session *s, const char *store, kacs_compute_fn *work,
                                   void *result)
{
    const bool tells = store && s->host.on_store;
    if (tells)
        s->host.on_store(s->host.context, store);
    const kacs_status status = work(s, result);
    if (store && status == KACS_ERROR_CANCELLED)
        kacs_say(&s->context, KACS_LEVEL_NOTE,
                 "stopped; the finished pairs are in %s, and the same command resumes", store);
    if (tells)
        s->host.on_store(s->host.context, NULL);
    return status;
}
