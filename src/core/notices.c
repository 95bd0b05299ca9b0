#include "core/notices.h"

#include "core/wording.h"

#include <math.h>
#include <string.h>

enum {
    CASE_TEXT_BYTES = 110 /* of each text in a case, so that a long name leaves room for the rest */
};

/* A template's text so far. What does not fit is cut. */
typedef struct line {
    char text[sizeof(kacs_error){0}.message];
    size_t size;
} line;

static void append(line *l, const char *text, size_t length)
{
    length =
        strnlen(text, length < sizeof l->text - l->size ? length : sizeof l->text - l->size - 1);
    *(char *)mempcpy(l->text + l->size, text, length) = '\0';
    l->size += length;
}

/* Whole numbers in full, and others to two digits or more. */
static void append_number(line *l, double value)
{
    char text[32];
    const bool is_whole = value >= 10 || value == floor(value);
    (void)snprintf(text, sizeof text, is_whole ? "%.0f" : "%.2g", value);
    append(l, text, sizeof text);
}

static bool is_key(const char *key, size_t length, const char *name)
{
    return strlen(name) == length && memcmp(key, name, length) == 0;
}

static const char *text_of(const kacs_notice *notice, const char *key, size_t length)
{
    if (is_key(key, length, "genome"))
        return notice->genome;
    if (is_key(key, length, "other"))
        return notice->other;
    if (is_key(key, length, "file"))
        return notice->file;
    return is_key(key, length, "detail") ? notice->detail : NULL;
}

/* `cases` is NULL for the template of one case. */
static void append_field(line *l, const char *key, size_t length, const kacs_notices *notices,
                         const char *cases)
{
    const char *bar = memchr(key, '|', length);
    const char *text = text_of(&notices->last, key, length);
    if (text)
        append(l, text, cases ? SIZE_MAX : CASE_TEXT_BYTES);
    else if (bar && notices->cases.count == 1)
        append(l, key, (size_t)(bar - key));
    else if (bar)
        append(l, bar + 1, (size_t)(key + length - bar - 1));
    else if (is_key(key, length, "value"))
        append_number(l, notices->last.value);
    else if (is_key(key, length, "count"))
        append_number(l, (double)notices->cases.count);
    else if ((text = is_key(key, length, "cases")
                         ? cases
                         : kacs_term_lookup(notices->context->spellings, key, length)) != NULL)
        append(l, text, SIZE_MAX);
}

static const char *fill_in(line *l, const char *template, const kacs_notices *notices,
                           const char *cases)
{
    l->text[l->size = 0] = '\0';
    while (*template) {
        const size_t length = strcspn(template, *template == '{' ? "}" : "{");
        if (*template == '{')
            append_field(l, template + 1, length - 1, notices, cases);
        else
            append(l, template, length);
        template += length + (*template == '{');
    }
    return l->text;
}

/* A case with a path or a second genome is long. */
static bool names_few(const kacs_wording *wording)
{
    const char *text = wording->one_case ? wording->one_case : "";
    return wording->is_brief || strstr(text, "{other}") || strstr(text, "{file}");
}

static void count_case(kacs_notices *notices, const kacs_notice *notice)
{
    const kacs_wording *wording = kacs_wording_of(notices->code);
    const double severity = wording->least_is_worst ? -notice->value : notice->value;
    notices->last = *notice;
    if (notices->cases.count == 0)
        notices->cases.most = names_few(wording) ? KACS_NAMED_PAIRS : KACS_NAMED_GENOMES;
    line l;
    if (wording->one_case && kacs_shortlist_wants(&notices->cases, severity))
        kacs_shortlist_add(&notices->cases, severity, "%s",
                           fill_in(&l, wording->one_case, notices, NULL));
    else
        notices->cases.count++;
}

static const char *fill_in_line(line *l, kacs_notices *notices)
{
    const kacs_wording *wording = kacs_wording_of(notices->code);
    return fill_in(l, wording->line, notices,
                   wording->one_case ? kacs_shortlist_text(&notices->cases) : "");
}

void kacs_notices_add(kacs_notices *notices, kacs_notice notice)
{
    const kacs_context *context = notices->context;
    notice.code = notices->code;
    count_case(notices, &notice);
    if (context->callbacks.on_notice && kacs_notice_level(notice.code) >= context->least_level)
        context->callbacks.on_notice(context->callbacks.data, &notice);
}

void kacs_notices_report(kacs_notices *notices)
{
    const kacs_level level = kacs_notice_level(notices->code);
    if (notices->cases.count == 0 || level < notices->context->least_level)
        return;
    const kacs_callbacks *callbacks = &notices->context->callbacks;
    line l;
    kacs_error printable;
    kacs_describe(&printable, KACS_OK, "%s", fill_in_line(&l, notices));
    if (callbacks->on_summary)
        callbacks->on_summary(callbacks->data, notices->code, printable.message);
    else if (callbacks->on_message)
        callbacks->on_message(callbacks->data, level, printable.message);
}

void kacs_notify(const kacs_context *context, kacs_notice notice)
{
    kacs_notices notices = {context, .code = notice.code};
    kacs_notices_add(&notices, notice);
    kacs_notices_report(&notices);
}

const char *kacs_notice_name(kacs_notice_code code)
{
    return kacs_wording_of(code) ? kacs_wording_of(code)->name : NULL;
}

kacs_level kacs_notice_level(kacs_notice_code code)
{
    return kacs_wording_of(code) ? kacs_wording_of(code)->level : KACS_LEVEL_DETAIL;
}

kacs_error kacs_notice_reason(const kacs_notice *notice)
{
    const kacs_notices notices = {&(kacs_context){.threads = 1}, .last = *notice};
    kacs_error printable;
    line l;
    kacs_describe(&printable, KACS_OK, "%s",
                  fill_in(&l, kacs_wording_of(notice->code)->reason, &notices, NULL));
    return printable;
}

void kacs_notice_text(const kacs_notice *notice, const kacs_options *options, char *text,
                      size_t size)
{
    const kacs_context context = {.spellings = options ? options->spellings : NULL};
    kacs_notices notices = {&context, .code = notice->code};
    kacs_error printable = {.message = ""};
    if (kacs_wording_of(notice->code)) {
        line l;
        count_case(&notices, notice);
        kacs_describe(&printable, KACS_OK, "%s", fill_in_line(&l, &notices));
    }
    (void)snprintf(text, size, "%s", printable.message);
}
