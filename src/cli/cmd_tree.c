#include "cli/cli.h"

const command tree_command = {
    .name = "tree",
    .bit = TREE,
    .content = KACS_CONTENT_NEWICK,
    .operands = "GENOME...",
    .summary = "the tree of genomes or of a matrix, with a report and a figure",
    .description =
        "Writes as Newick the tree of the genomes, which are given as for 'kacs dist', or\n"
        "of the distances of --matrix. It picks the distance that suits the genomes, from\n"
        "an outbreak to different phyla, and names its choice. It joins neighbours, and\n"
        "then shortens the tree by balanced minimum evolution.",
    .example = "kacs tree --bootstrap 100 --report tree.html genomes/ > tree.nwk",
    .run = run_results};
