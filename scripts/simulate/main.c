/* Seeded genomes for the benchmark, written as FASTA. Run it with no arguments for its usage. */
#include "simulate/commands.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    const char *usage;
    int words;
    void (*run)(char **words);
} commands[] = {
    {"random", "SEED LENGTH", 2, make_random},
    {"repeat", "LENGTH UNIT", 2, make_repeat},
    {"mutate", "SEED SHARE-OF-LETTERS < GENOME", 2, make_mutant},
    {"evolve", "SEED DISTANCE clean|indels|messy < GENOME", 3, make_relative},
    {"uneven", "SEED gamma|islands RATE clean|indels < GENOME > GENOME 2> DISTANCE", 4,
     make_uneven},
    {"clade", "SEED TAXA LENGTH LONGEST-BRANCH > GENOMES 2> TREE", 4, make_clade},
    {"species", "SEED GENOMES LENGTH", 3, make_species},
    {"reads", "SEED COUNT LENGTH < GENOME", 3, make_reads},
    {"pairs", "SEED DEPTH ERROR-RATE STEM < GENOME", 4, make_pairs},
    {"proteins", "COUNT < GENOME", 1, make_proteins},
    {"viruses", "SEED COUNT SNPS-PER-BRANCH STEM < ANCESTOR", 4, make_viruses},
    {"bacteria", "SEED COUNT SNPS-PER-BRANCH STEM drafts|finished < ANCESTOR", 5, make_bacteria},
};

int main(int argc, char **argv)
{
    const size_t count = sizeof commands / sizeof *commands;
    for (size_t c = 0; c < count; c++) {
        if (argc == commands[c].words + 2 && strcmp(argv[1], commands[c].name) == 0) {
            commands[c].run(argv + 2);
            return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
        }
    }
    for (size_t c = 0; c < count; c++)
        (void)fprintf(stderr, "simulate %s %s\n", commands[c].name, commands[c].usage);
    return 2;
}
