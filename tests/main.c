/* Runs every suite, or the one that CK_RUN_SUITE names. With --list it only names those. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SUITES = 256,
    TIMEOUT = 120 /* seconds; only a hang should come near it */
};

static SRunner *runner;
static const char *names[MOST_SUITES + 1];

void register_suite(const char *name, void (*add_tests)(TCase *tests))
{
    static size_t count;
    if (count == MOST_SUITES)
        abort();
    names[count++] = name;
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, TIMEOUT);
    tcase_add_checked_fixture(tests, sandbox_enter, sandbox_leave);
    add_tests(tests);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, tests);
    if (!runner)
        runner = srunner_create(NULL);
    srunner_add_suite(runner, suite);
}

static bool list_suites(void)
{
    const char *chosen = getenv("CK_RUN_SUITE");
    for (const char **name = chosen ? (const char *[]){chosen, NULL} : names; *name; name++)
        if (puts(*name) < 0)
            return false;
    return true;
}

static bool run_suites(void)
{
    srunner_run_all(runner, CK_ENV);
    return srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
}

int main(int argc, char **argv)
{
    const bool passed = argc == 2 && strcmp(argv[1], "--list") == 0 ? list_suites() : run_suites();
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
