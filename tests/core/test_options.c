/* Callers that were built against another release's header, and the words of messages. The caller
 * of the first release itself is among the goldens. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The first release's options end with `outgroup`. The sanitizers catch any access past them. */
START_TEST(smaller_options_are_read_only_as_far_as_they_go)
{
    const size_t size = offsetof(kacs_options, outgroup) + sizeof(const char *);
    ck_assert_uint_lt(size, sizeof(kacs_options));
    void *bytes = must_allocate(size, 1);
    kacs_options_init_sized(bytes, size);
    memcpy((char *)bytes + offsetof(kacs_options, errors), &(int){0}, sizeof(int));
    kacs_genomes *genomes = genomes_of((const char *[]){"ACGTACGGT", "TTACGACGGA"}, 2, bytes);
    memcpy((char *)bytes + offsetof(kacs_options, strand), &(kacs_strand){KACS_STRAND_FORWARD},
           sizeof(kacs_strand));
    kacs_matrix *matrix = matrix_of(genomes, bytes);
    ck_assert_double_eq(kacs_matrix_acs(matrix, 0, 1), 21.0 / 9);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    free(bytes);
}

START_TEST(larger_options_serve_unless_a_later_field_is_set)
{
    struct {
        kacs_options known;
        uint64_t later[2];
    } options;
    memset(&options, 0xff, sizeof options);
    kacs_options_init_sized(&options.known, sizeof options);
    kacs_genomes *genomes =
        genomes_of((const char *[]){"ACGTACGGT", "TTACGACGGA"}, 2, &options.known);
    options.later[1] = UINT64_C(1) << 63;
    kacs_matrix *matrix = NULL;
    kacs_error error;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options.known, &matrix, &error),
                     KACS_ERROR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(error.message, "an option of a later release is set"));
    kacs_genomes_free(genomes);
}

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

START_TEST(no_text_of_the_library_names_a_flag)
{
    ck_assert_str_eq(shell_ok("cd \"$SOURCES\"/src; find . -name '*.[ch]' ! -path './cli/*' |"
                              "xargs awk '/^[^\"]*\"[^\"]*--[a-z]/ { print FILENAME, FNR }'"),
                     "");
}

SUITE("options")
{
    tcase_add_test(tests, smaller_options_are_read_only_as_far_as_they_go);
    tcase_add_test(tests, larger_options_serve_unless_a_later_field_is_set);
    tcase_add_loop_test(tests, messages_advise_in_plain_words_or_in_the_hosts, 0, 2);
    tcase_add_test(tests, no_text_of_the_library_names_a_flag);
}
