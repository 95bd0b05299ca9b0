#include "support/sandbox.h"
#include "support/suite.h"

START_TEST(every_command_prints_what_the_release_did)
{
    shell_ok(
        "\"$SOURCES\"/tests/golden/run.sh now; diff -r \"$SOURCES\"/tests/golden/expected now >&2");
}

SUITE("golden")
{
    tcase_add_test(tests, every_command_prints_what_the_release_did);
}
