/* Each command takes the words of its usage in main.c. */
#ifndef SCRIPTS_SIMULATE_COMMANDS_H
#define SCRIPTS_SIMULATE_COMMANDS_H

#include <stdlib.h>

void make_random(char **words);
void make_repeat(char **words);
void make_mutant(char **words);
void make_relative(char **words);
void make_uneven(char **words);
void make_clade(char **words);
void make_species(char **words);
void make_reads(char **words);
void make_pairs(char **words);
void make_proteins(char **words);

/* Genomes t1, t2 and so on: the records of STEM.fasta, or the files of the folder STEM. Their truth
 * goes beside that; see lineage.h. */
void make_viruses(char **words);
void make_bacteria(char **words);

static inline size_t count_of(const char *word)
{
    return strtoull(word, NULL, 10);
}

#endif
