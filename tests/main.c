/* Runs every suite, or the one that CK_RUN_SUITE names. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    TIMEOUT = 120 /* seconds; only a hang should come near it, even under the sanitizers */
};

static SRunner *runner;

void register_suite(const char *name, void (*add_tests)(TCase *tests))
{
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

int main(void)
{
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
