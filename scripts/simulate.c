/* Seeded genomes for the benchmark, written as FASTA. Run it with no arguments for its usage. */
#include "support/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put_record(const char *name, size_t number, const char *letters, size_t length)
{
    printf(">%s%zu\n%.*s\n", name, number, (int)length, letters);
}

static void put_genome(char *letters)
{
    put_record("simulated", 1, letters, strlen(letters));
    free(letters);
}

/* All the records of the FASTA file on standard input, end to end. */
static char *read_genome(void)
{
    char *letters = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&letters, &length);
    char *line = NULL;
    size_t room = 0;
    while (memory && getline(&line, &room, stdin) > 0)
        if (*line != '>')
            (void)fwrite(line, 1, strcspn(line, "\r\n"), memory);
    if (!memory || fclose(memory) != 0)
        abort();
    free(line);
    return letters;
}

static size_t count_of(const char *word)
{
    return strtoull(word, NULL, 10);
}

static void make_random(char **words)
{
    put_genome(random_letters(&(rng){count_of(words[0])}, DNA, count_of(words[1])));
}

static void make_repeat(char **words)
{
    put_genome(tandem_repeat(words[1], count_of(words[0])));
}

static void make_mutant(char **words)
{
    char *genome = read_genome();
    put_genome(mutated(&(rng){~count_of(words[0])}, genome, DNA, strtod(words[1], NULL), 0));
    free(genome);
}

static const struct {
    const char *name;
    const char *usage;
    int words;
    void (*run)(char **words);
} commands[] = {
    {"random", "SEED LENGTH", 2, make_random},
    {"repeat", "LENGTH UNIT", 2, make_repeat},
    {"mutate", "SEED SHARE-OF-LETTERS < GENOME", 2, make_mutant},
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
