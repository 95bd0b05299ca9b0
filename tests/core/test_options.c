/* The words of messages. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

START_TEST(messages_advise_in_plain_words_or_in_the_hosts)
{
    static const kacs_spelling keywords[] = {{KACS_TERM_DISTANCE, "distance ="}, {0}};
    kacs_genomes *genomes = genomes_of((const char *[]){"MKVLEQFPIL", "MKVEELFQ"}, 2, NULL);
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SNPS;
    options.spellings = _i ? keywords : NULL;
    kacs_matrix *matrix = NULL;
    kacs_error error;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, &error), KACS_ERROR_INPUT);
    ck_assert_ptr_nonnull(
        strstr(error.message, _i ? "use distance = acs" : "use the distance acs"));
    options.distance = (kacs_distance)99;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, &error), KACS_ERROR_ARGUMENT);
    kacs_genomes_free(genomes);
}

START_TEST(only_the_commands_name_flags)
{
    ck_assert_str_eq(shell_ok("cd \"$SOURCES\"/src; find . -name '*.[ch]' ! -path './command/*' |"
                              "xargs awk '/^[^\"]*\"[^\"]*--[a-z]/ { print FILENAME, FNR }'"),
                     "");
}

SUITE("options")
{
    tcase_add_loop_test(tests, messages_advise_in_plain_words_or_in_the_hosts, 0, 2);
    tcase_add_test(tests, only_the_commands_name_flags);
}
