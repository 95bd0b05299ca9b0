#include "cli/cli.h"

const command tree_command = {
    .name = "tree",
    .bit = TREE,
    .operands = "GENOME...",
    .summary = "the tree of genomes or of a matrix, with a report and a figure",
    .description =
        "Writes as Newick the neighbour-joining tree of the genomes, which are given as\n"
        "for 'kacs dist', or of the distances of --matrix. With --refine, NNI and SPR\n"
        "moves then shorten it by balanced minimum evolution. --distance auto picks the\n"
        "settings that suit the genomes, from an outbreak to different phyla.",
    .example = "kacs tree --distance auto --bootstrap 100 --report tree.html genomes/ > tree.nwk",
    .run = run_results};
