/* The distance of a run that names none. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

static void write_outbreak(void)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    outbreak_free(&o);
}

#define NEAREST "dist --query o/i0.fa --nearest 2"

static const struct {
    const char *command;
    const char *flags; /* that repeat it */
    bool is_noted;
} defaults[] = {
    {"tree", "--distance snps --refine", true},
    {"tree --core 0.9", "--distance snps", true},
    {"tree --reference o/i7.fa", "--distance snps", false},
    {"cluster --threshold 5", "--distance snps", true},
    {NEAREST, "--distance subs", true},
    {"dist", "--distance acs", false},
    {"tree -k 2", "--distance acs", false},
    {"tree --strand both", "--distance acs", false},
    {"cluster -m hamming --threshold 0.001", "--distance acs", false},
    {NEAREST " --method auto", "--distance acs", false},
};

START_TEST(the_plain_command_equals_the_one_with_its_flags)
{
    write_outbreak();
    const char *command = defaults[_i].command;
    const outcome *o = shell("kacs %s o/i[0-3].fa >plain; kacs %s -q %s o/i[0-3].fa | cmp - plain",
                             command, command, defaults[_i].flags);
    EXPECT(o->status == 0, "%s", o->err);
    const char *note = strstr(o->err, "chose ");
    ck_assert(defaults[_i].is_noted ? note && strstr(note, defaults[_i].flags) : !note);
}

START_TEST(an_outbreak_gets_its_tree_and_its_clusters)
{
    write_outbreak();
    ck_assert_str_eq(shell_ok("kacs tree --outgroup i0 o | sed 's/:[0-9.]*//g'"),
                     "(i0,(i1,((i2,i3),((i6,i7),(i4,i5)))));\n");
    ck_assert_str_eq(shell_ok("kacs cluster --threshold 8 o | tail -n +2 | cut -f 2 | xargs"),
                     "1 1 1 1 2 2 2 2\n");
}

static const struct {
    const char *command;
    const char *words;
} wrong_units[] = {
    {"kacs cluster --threshold 0.05 absent", "--distance subs"},
    {"kacs cluster --threshold 2.5 absent", "--distance subs"},
    {"kacs cluster --distance snps --threshold 0.05 absent", "--distance subs"},
    {"kacs cluster --distance subs --threshold 15 absent", "--distance snps"},
    {"kacs cluster -k 3 --threshold 15 absent", "--distance snps"},
    {"kacs cluster -q --distance subs --threshold 2 g", "not numbers of SNPs"},
    {"kacs dist g | kacs cluster --threshold 15 --matrix -", "not numbers of SNPs"},
};

START_TEST(a_threshold_in_the_wrong_unit_is_refused)
{
    write_lineage(3, 2000);
    shell_fails(wrong_units[_i].command, 2, wrong_units[_i].words);
}

START_TEST(the_library_has_the_same_defaults)
{
    write_outbreak();
    kacs_options options = on_threads(1);
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"o", NULL});
    options.for_tree = _i == 0;
    options.threshold = _i == 1 ? 5 : options.threshold;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    for (int y = 1; y < ISOLATES; y++)
        ck_assert_double_eq(kacs_matrix_distance(matrix, 0, (size_t)y), outbreak_truth(0, y));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("defaults")
{
    tcase_add_loop_test(tests, the_plain_command_equals_the_one_with_its_flags, 0, COUNT(defaults));
    tcase_add_test(tests, an_outbreak_gets_its_tree_and_its_clusters);
    tcase_add_loop_test(tests, a_threshold_in_the_wrong_unit_is_refused, 0, COUNT(wrong_units));
    tcase_add_loop_test(tests, the_library_has_the_same_defaults, 0, 2);
}
