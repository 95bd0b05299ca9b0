/* Notices as data, and their words. */
#include "core/notices.h"
#include "core/terms.h"
#include "core/wording.h"

#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <pthread.h>
#include <string.h>

static void check_template(const char *name, const char *template, bool is_line)
{
    for (const char *key = template; (key = strchr(key, '{')) != NULL;) {
        const size_t length = strcspn(++key, "{}");
        char word[128];
        (void)snprintf(word, sizeof word, " %.*s ", (int)length, key);
        const bool of_line = strchr(word, '|') || strstr(" count cases ", word) ||
                             kacs_term_lookup(NULL, key, length);
        EXPECT(key[length] == '}' &&
                   (strstr(" genome other file detail value ", word) || (is_line && of_line)),
               "%s has '%s'", name, word);
    }
}

START_TEST(every_code_has_a_name_of_its_own_and_whole_words)
{
    kacs_notice_code code = 0;
    for (; kacs_wording_of(code); code++) {
        const kacs_wording *wording = kacs_wording_of(code);
        EXPECT(wording->name && wording->line, "code %d", (int)code);
        for (kacs_notice_code other = 0; other < code; other++)
            ck_assert_str_ne(wording->name, kacs_notice_name(other));
        check_template(wording->name, wording->line, true);
        ck_assert(!strstr(wording->line, "{cases}") == !wording->one_case);
        if (wording->one_case)
            check_template(wording->name, wording->one_case, false);
    }
    ck_assert(code > KACS_NOTICE_UNLINKED_PAIR && !kacs_notice_name(code));
}

START_TEST(a_name_stays_text_and_a_line_is_cut_to_fit)
{
    const kacs_notice notice = {KACS_NOTICE_UNEQUAL_LENGTHS, "{count}%s\n", "b", .value = 2.54};
    kacs_options options = on_threads(1);
    options.spellings = (kacs_spelling[]){{KACS_TERM_DISTANCE, "distance ="}, {0}};
    char text[400];
    kacs_notice_text(&notice, &options, text, sizeof text);
    ck_assert_ptr_nonnull(strstr(text, "the genomes of 1 pair have"));
    ck_assert_ptr_nonnull(strstr(text, ": '{count}%s?' and 'b' (2.5-fold). One may be"));
    ck_assert_ptr_nonnull(strstr(text, "so use distance = subs"));
    kacs_notice_text(&notice, NULL, text, 8);
    ck_assert_str_eq(text, "the gen");
}

static void keep_line(void *data, kacs_level level, const char *text)
{
    (void)level;
    kacs_describe(data, KACS_OK, "%s", text);
}

/* The advice comes last, so a line that is cut would lose it. */
START_TEST(long_names_cut_neither_a_case_nor_the_advice)
{
    char name[201] = "";
    memset(name, 'x', sizeof name - 1);
    kacs_error line;
    const kacs_context context = {.callbacks = {.on_message = keep_line, .data = &line}};
    for (kacs_notice_code code = 0; kacs_wording_of(code); code++) {
        const kacs_wording *wording = kacs_wording_of(code);
        kacs_notices notices = {&context, .code = code};
        for (int n = 0; n < 1000; n++)
            kacs_notices_add(&notices, (kacs_notice){code, name, name, 1e9, name, name});
        kacs_notices_report(&notices);
        EXPECT(strlen(line.message) + 1 < sizeof line.message &&
                   (!wording->one_case || strlen(notices.cases.worst->text) + 1 < KACS_CASE_ROOM),
               "%s is cut", wording->name);
    }
}

START_TEST(a_reason_names_no_file_and_needs_no_context)
{
    for (kacs_notice_code code = 0; kacs_wording_of(code); code++) {
        const kacs_wording *wording = kacs_wording_of(code);
        if (!wording->reason)
            continue;
        check_template(wording->name, wording->reason, false);
        EXPECT(!strstr(wording->reason, "{file}") && !strstr(wording->reason, "{detail}"), "%s",
               wording->name);
    }
}

typedef struct listener {
    pthread_t thread;
    char notices[1024];
    int warnings;
} listener;

static void hear_notice(void *data, const kacs_notice *notice)
{
    listener *l = data;
    ck_assert(pthread_equal(l->thread, pthread_self()));
    const size_t used = strlen(l->notices);
    (void)snprintf(l->notices + used, sizeof l->notices - used, "%s %s %.0f; ",
                   kacs_notice_name(notice->code), notice->genome, notice->value);
}

static void hear_line(void *data, kacs_level level, const char *text)
{
    (void)text;
    ((listener *)data)->warnings += level == KACS_LEVEL_WARNING;
}

START_TEST(each_case_comes_as_data_and_all_share_one_line)
{
    outbreak o = outbreak_create();
    o.isolates[2][OUTBREAK_LENGTH / 2] = o.isolates[5][OUTBREAK_LENGTH / 4] = '\0';
    kacs_genomes *genomes = genomes_of((const char *const *)o.isolates, ISOLATES, NULL);
    listener l = {.thread = pthread_self()};
    kacs_options options = on_threads(1 + _i);
    options.distance = KACS_DISTANCE_SNPS;
    options.on_notice = hear_notice;
    options.on_message = hear_line;
    options.context = &l;
    kacs_matrix_free(matrix_of(genomes, &options));
    ck_assert_str_eq(l.notices, "partial g2 50; partial g5 25; ");
    ck_assert_int_eq(l.warnings, 1);
    kacs_genomes_free(genomes);
    outbreak_free(&o);
}

SUITE("notices")
{
    tcase_add_test(tests, every_code_has_a_name_of_its_own_and_whole_words);
    tcase_add_test(tests, a_name_stays_text_and_a_line_is_cut_to_fit);
    tcase_add_test(tests, long_names_cut_neither_a_case_nor_the_advice);
    tcase_add_test(tests, a_reason_names_no_file_and_needs_no_context);
    tcase_add_loop_test(tests, each_case_comes_as_data_and_all_share_one_line, 0, 2);
}
