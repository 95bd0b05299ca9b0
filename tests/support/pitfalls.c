#include "support/pitfalls.h"

#include "support/random.h"
#include "support/sandbox.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 60000,
    CONTIG = 1500
};

/* Writes the letters, and frees them. */
static void put(const char *folder, const char *name, char *letters)
{
    char path[64];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    write_records(path, letters);
    free(letters);
}

static char *part_of(const char *letters, size_t start, size_t length)
{
    char *part = must_copy(letters + start);
    part[length] = '\0';
    return part;
}

/* Frees the second. */
static char *with_contig(const char *genome, char *contig)
{
    return joined(joined(must_copy(genome), must_copy("*")), contig);
}

static char *cut_every(const char *letters, size_t period, size_t gap, char filler)
{
    char *cut = must_copy(letters);
    for (size_t i = period; i + gap < strlen(letters); i += period)
        memset(cut + i, filler, gap);
    return cut;
}

static char *half_of_contigs(rng *r, const char *genome)
{
    char *bin = must_copy("");
    for (size_t i = 0; i < LENGTH; i += CONTIG)
        if (random_chance(r, 0.5))
            bin = joined(bin, *bin ? with_contig("", part_of(genome, i, CONTIG))
                                   : part_of(genome, i, CONTIG));
    return bin;
}

static void write_bacteria(rng *r, const char *a, const char *b)
{
    char *plasmid = random_letters(r, DNA, 4500);
    char *strain = evolved(r, a, 0.01, false);
    char *kin = evolved(r, a, 0.2, false);
    char *twin = evolved(r, a, 0.003, false);
    put("plasmid", "a.fa", with_contig(a, must_copy(plasmid)));
    put("plasmid", "strain.fa", must_copy(strain));
    put("plasmid", "unrelated.fa", with_contig(b, must_copy(plasmid)));
    put("plasmid", "plasmid.lone", plasmid);
    put("dirty", "a.fa", must_copy(a));
    put("dirty", "b.fa", must_copy(b));
    put("dirty", "bin.fa", with_contig(a, part_of(b, 7000, 1800)));
    put("dirty", "blend.fa",
        with_contig(a + LENGTH / 6, part_of(kin, 0, LENGTH / 6 - LENGTH / 60)));
    put("dirty", "mix.fa", with_contig(a, part_of(strain, 9000, LENGTH / 3)));
    put("dirty", "kin.fa", kin);
    put("dirty", "strain.fa", strain);
    put("bins", "x.fa", half_of_contigs(r, a));
    put("bins", "y.fa", half_of_contigs(r, twin));
    free(twin);
}

static void write_viruses(rng *r, const char *a, const char *b)
{
    char *virus = part_of(a, 0, 18000);
    for (int n = 0; n < 2; n++) {
        char *relative = evolved(r, virus, 0.0004, false);
        put("dropouts", n ? "B_N.fa" : "A_N.fa", cut_every(relative, 2500, 20, 'N'));
        put("segments", n ? "B.fa" : "A.fa", cut_every(relative, 2250, 1, '*'));
        put("dropouts", n ? "B.fa" : "A.fa", relative);
    }
    for (int n = 0; n < 4; n++)
        put("halves", (char[]){'w', 'h', 'o', 'l', 'e', (char)('0' + n), '.', 'f', 'a', 0},
            evolved(r, virus, 0.0006, false));
    put("halves", "left.fa", part_of(virus, 0, 9000));
    put("halves", "right.fa", part_of(virus, 9000, 9000));
    put("fragment", "whole.fa", evolved(r, virus, 0.002, false));
    put("fragment", "gene.fa", part_of(virus, 3000, 540));
    put("fragment", "stranger.fa", part_of(b, 0, 18000));
    put("fragment", "query.fa", virus);
}

/* A caterpillar: each genome branches off the line that leads to the next. */
static void write_group(rng *r, char letter, char *line)
{
    for (int n = 0; n < 5; n++) {
        put("groups", (char[]){letter, (char)('0' + n), '.', 'f', 'a', 0},
            evolved(r, line, 0.01 * (1 + n % 3), false));
        char *next = evolved(r, line, 0.01, false);
        free(line);
        line = next;
    }
    free(line);
}

void write_pitfalls(void)
{
    rng r = {1};
    char *a = random_letters(&r, DNA, LENGTH);
    char *b = random_letters(&r, DNA, LENGTH);
    shell_ok("mkdir plasmid dirty bins dropouts segments halves fragment groups");
    write_bacteria(&r, a, b);
    write_viruses(&r, a, b);
    write_group(&r, 'a', part_of(a, 0, 10000));
    write_group(&r, 'b', part_of(b, 0, 10000));
    free(a);
    free(b);
}
