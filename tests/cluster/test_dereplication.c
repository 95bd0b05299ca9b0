/* Clusters of genomes: what links them, and which one stands for the others. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 4000
};

/* So many letters, with every `stride`-th one changed, in contigs of `contig` letters. */
static void write_assembly(const char *path, const char *letters, size_t length, size_t stride,
                           size_t contig)
{
    char *text = must_copy(letters);
    text[length] = '\0';
    for (size_t i = stride / 2; stride && i < length; i += stride)
        text[i] = text[i] == 'A' ? 'C' : 'A';
    for (size_t i = contig; contig && i < length; i += contig)
        text[i] = '*';
    write_records(path, text);
    free(text);
}

/* The flawed assemblies have no differences, so they are at least as central as the good ones. */
static void write_assemblies(void)
{
    char *letters = random_letters(&(rng){1}, DNA, 3 * (size_t)LENGTH);
    write_assembly("centre", letters, LENGTH, 0, 0);
    write_assembly("good", letters, LENGTH, 1000, 0);
    write_assembly("good2", letters, LENGTH, 700, 0);
    write_assembly("draft", letters, LENGTH, 0, 400);
    write_assembly("fragment", letters, LENGTH * 6 / 10, 0, 0);
    write_assembly("fifth", letters, LENGTH / 5, 0, 0);
    write_assembly("fifth2", letters + LENGTH / 10, LENGTH / 5, 0, 0);
    write_assembly("dirty", letters, LENGTH * 3 / 2, 0, 400);
    write_assembly("chimera", letters, LENGTH * 5 / 2, 0, LENGTH);
    write_assembly("other", letters + LENGTH - LENGTH / 10, LENGTH, 0, 0);
    write_assembly("plasmid", letters + LENGTH - LENGTH / 10, LENGTH / 10, 0, 0);
    write_assembly("left", letters, LENGTH / 2, 0, 0);
    write_assembly("right", letters + LENGTH / 2, LENGTH / 2, 0, 0);
    free(letters);
}

#define CLUSTER "kacs cluster -t 1 "
#define ANI CLUSTER "--ani 99 "

static const struct {
    const char *command;
    const char *representatives; /* in byte order */
    const char *warning;
} cases[] = {
    {ANI "good good2 centre", "centre", NULL},
    {ANI "draft good", "good", NULL},
    {ANI "fragment draft dirty good", "good", "its relatives lack: 'dirty' (33% of its bases)"},
    {ANI "fifth fifth2 draft", "draft", "partial"},
    {ANI "fragment good", "good", "partial: 'fragment' (covers 60% of a relative)"},
    {ANI "dirty good", "good", "its relatives lack: 'dirty' (33% of its bases)"},
    {ANI "chimera good2 good", "good", "its relatives lack: 'chimera' (59% of its bases)"},
    {ANI "centre other", "centre other", "'centre' and 'other' (10%)"},
    {ANI "--min-covered 0.05 centre other", "centre other",
     "50% of the shorter genome is shared: 'centre' and 'other' (10%)"},
    {ANI "centre other plasmid", "centre other", "(10%)"},
    {ANI "--linkage complete centre other plasmid", "centre other", "(10%)"},
    {ANI "--linkage complete left right good good2", "good",
     "'left' (covers 50% of a relative), 'right' (covers 50%"},
    {ANI "--linkage average left right good good2", "good",
     "'left' (covers 50% of a relative), 'right' (covers 50%"},
    {ANI "--linkage complete left right good", "good right",
     "'left' (covers 50% of a relative), 'right' (covers 50%"},
    {CLUSTER "--ani 99.9 centre good", "centre", NULL},
    {CLUSTER "--ani 99.900001 centre good", "centre good", NULL},
    {CLUSTER "--distance subs --threshold 0.0010006673 centre good", "centre", NULL},
    {"echo '2\na\nb 3' | kacs cluster --threshold 15 --matrix -", "a", NULL},
    {CLUSTER "--distance acs --threshold 0.005 centre good other", "centre other",
     "a few long matches"},
};

START_TEST(each_cluster_gets_a_complete_and_central_genome)
{
    write_assemblies();
    const outcome *o = shell("%s | tail -n +2 | cut -f 3 | sort -u | paste -sd ' ' | tr -d '\\n'",
                             cases[_i].command);
    ck_assert_str_eq(o->out, cases[_i].representatives);
    const char *warning = cases[_i].warning;
    ck_assert_msg(warning ? strstr(o->err, warning) != NULL : !strstr(o->err, "warning"), "%s",
                  o->err);
}

SUITE("dereplication")
{
    tcase_add_loop_test(tests, each_cluster_gets_a_complete_and_central_genome, 0, COUNT(cases));
}
