/* Each flaw of a real collection gives the right answer, or one warning that names its cause. */
#include "support/pitfalls.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

#define ACS "kacs dist -t 1 "
#define SUBS ACS "--distance subs "
#define PAIRS(columns) " -f tsv | tail -n +2 | cut -f " columns
#define ROUNDED " -f tsv | awk 'NR > 1 { printf \"%.3f \", $3 }'"
#define QUERY "--nearest 1 --query fragment/query.fa "

static const warning_case cases[] = {
    {ACS "plasmid", NULL, 1,
     "1 pair is too small because of a few long matches, probably a shared plasmid, phage or "
     "contaminant: 'a' and 'unrelated' ("},
    {ACS "--method yfast -k 0 plasmid", NULL, 1, "-fold). Use --distance subs"},
    {ACS "--method greedy -m edit plasmid", NULL, 1, "a few long matches"},
    {ACS "--store s plasmid >out 2>&1;" ACS "--store s plasmid", NULL, 1, "a few long matches"},
    {"for i in 1 2; do " ACS "--store s --shard $i/2 plasmid; done; kacs store --compact s;" ACS
     "--store s plasmid",
     NULL, 1, "a few long matches"},
    {ACS "dirty/{a,b,bin}.fa", NULL, 1, "phage or contaminant: 'b' and 'bin'"},
    {ACS "dropouts", NULL, 1,
     "2 genomes to close relatives are distorted by contig ends and runs of N, which count as "
     "differences: 'A_N' (8 pieces), 'B_N'"},
    {ACS "segments", NULL, 1, "distorted by contig ends"},
    {ACS "bins", NULL, 2, "each lacks much of the other, as incomplete metagenome bins do"},
    {ACS "halves/{left,whole0}.fa", NULL, 1, "very unequal lengths"},
    {ACS "dropouts/{A,B}.fa", NULL, 0, NULL},
    {ACS "dirty/{a,b,kin,strain}.fa", NULL, 0, NULL},
    {ACS "dropouts/A_N.fa <(cat dropouts/A_N.fa)", NULL, 0, NULL},
    {"sed -i 's/NN/NNNN/g' dropouts/*;" SUBS "dropouts", NULL, 1,
     "warning: 2 genomes are over 1% ambiguous"},
    {"kacs dist \"$EXAMPLES\"/helicobacter/{G27,SJM180,ELS37}.*", NULL, 0, NULL},
    {ACS "\"$EXAMPLES\"/mitochondria", NULL, 0, NULL},

    {SUBS "plasmid" PAIRS("1,2,13"), "a\tstrain\t1\na\tunrelated\t0\nstrain\tunrelated\t0\n", 2,
     "only a small part of the shorter genome"},
    {SUBS "plasmid/{a,unrelated}.fa | cut -c 12-",
     "\n0.0000000000 1.0000000000\n1.0000000000 0.0000000000\n", 1, "A lower --min-covered"},
    {SUBS "--min-covered 0.05 plasmid/{a,unrelated}.fa" ROUNDED, "0.000 ", 0, NULL},
    {SUBS "--min-covered 0.95 dirty/bin.fa plasmid/a.fa" PAIRS("13"), "1\n", 0, NULL},
    {SUBS "--min-covered 0.99 dirty/bin.fa plasmid/a.fa" PAIRS("13"), "0\n", 1, NULL},
    {SUBS "dirty/{b,bin}.fa" PAIRS("12,13"), "NA\t0\n", 1, "'b' and 'bin' (3%)"},
    {"cat fragment/query.fa groups/[ab]?.fa fragment/stranger.fa >big.fa; cat fragment/query.fa "
     "<(rev dirty/b.fa | head -c 40000 | grep -v '>') >other.fa;" SUBS "big.fa other.fa",
     NULL, 1, "comes from that part alone: 'big' and 'other' (3"},
    {SUBS "dirty/{kin,blend}.fa", NULL, 1, "nearly identical in some regions"},
    {SUBS "dirty/{strain,mix}.fa", NULL, 1, "two different copies of much of the sequence"},
    {SUBS "dirty/{a,bin,strain}.fa" ROUNDED, "0.000 0.010 0.010 ", 0, NULL},
    {SUBS "plasmid/{a.fa,plasmid.lone}" ROUNDED, "0.000 ", 0, NULL},
    {SUBS "fragment/{gene,query}.fa" ROUNDED, "0.000 ", 0, NULL},
    {SUBS "bins" ROUNDED, "0.003 ", 0, NULL},
    {SUBS "segments" ROUNDED, "0.001 ", 0, NULL},
    {SUBS "dropouts/{A,A_N}.fa" PAIRS("3"), "0.0000000000\n", 0, NULL},
    {SUBS "groups", NULL, 1, "25 pairs have no distance, because too little of the DNA aligns"},
    {SUBS "--max-distance 1 plasmid" PAIRS("1,2"), "a\tstrain\n", 2, NULL},

    {SUBS QUERY "fragment/{gene,whole}.fa" PAIRS("2"), "whole\n", 0,
     "far more of the query: 'gene' for 'query'"},
    {"head -c 8000 fragment/query.fa >part.fa;" SUBS QUERY "part.fa fragment/whole.fa" PAIRS("2"),
     "part\n", 0, NULL},
    {SUBS QUERY "fragment/{gene,stranger}.fa" PAIRS("2"), "gene\n", 0, NULL},
    {SUBS QUERY "fragment/stranger.fa groups/b0.fa" PAIRS("2"), "", 1,
     "shares enough sequence with it: 'query'"},
    {ACS "-k 2 " QUERY "fragment/stranger.fa groups/b0.fa", NULL, 1,
     "so the hits mean little: 'query'"},
    {ACS QUERY "fragment/{stranger,whole}.fa" PAIRS("2"), "whole\n", 0, NULL},
    {ACS "--nearest 1 --query \"$EXAMPLES\"/mitochondria/{human,fugu}.fa", NULL, 0, NULL},
};

START_TEST(a_flaw_gives_the_right_answer_or_its_warning)
{
    write_pitfalls();
    check_warning_case(&cases[_i]);
}

/* A twentieth is homologous, at 0.35 substitutions per site. */
START_TEST(distant_genera_are_measured_on_little)
{
    rng r = {1};
    char *genes = random_letters(&r, DNA, 10000);
    char *y = joined(evolved(&r, genes, 0.35, true), random_letters(&r, DNA, 190000));
    char *x = joined(genes, random_letters(&r, DNA, 190000));
    write_records("x", x);
    write_records("y", y);
    ck_assert_double_eq_tol(strtod(shell_warns(SUBS "x y" PAIRS("3"), 0, NULL), NULL), 0.35, 0.03);
    free(x);
    free(y);
}

START_TEST(the_least_share_is_for_subs)
{
    write_three();
    shell_fails("kacs dist --min-covered 0.5 a.fa b.fa", 2, "--min-covered needs --distance subs");
    shell_fails(SUBS "--min-covered 50 a.fa b.fa", 2, "a number from 0 to 1");
}

SUITE("caveats")
{
    tcase_add_loop_test(tests, a_flaw_gives_the_right_answer_or_its_warning, 0, COUNT(cases));
    tcase_add_test(tests, distant_genera_are_measured_on_little);
    tcase_add_test(tests, the_least_share_is_for_subs);
}
