/* Each test file registers its tests with Check under its own name. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

void register_suite(const char *name, void (*add_tests)(TCase *tests));

#define SUITE(name)                                                                                \
    static void add_tests(TCase *tests);                                                           \
    __attribute__((constructor)) static void register_this_suite(void)                             \
    {                                                                                              \
        register_suite(name, add_tests);                                                           \
    }                                                                                              \
    static void add_tests(TCase *tests)

/* Like ck_assert_msg, but it does not write to Check's log on success, which matters in loops. */
#define EXPECT(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#endif
