#include "support/outbreak.h"

#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    STRETCHES = OUTBREAK_LENGTH / SNP_SPACING,
    GAPS = 3 /* in a draft */
};

void substitute(char *letter)
{
    *letter = DNA[(strchr(DNA, *letter) - DNA + 1) % 4];
}

void plant_snps(char *genome, size_t start, size_t count, size_t spacing)
{
    for (size_t n = 0; n < count; n++)
        substitute(genome + start + n * spacing);
}

/* The branches are numbered as in a heap, from 2. */
outbreak outbreak_create(void)
{
    outbreak o = {.r = {12}};
    o.ancestor = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    for (int i = 0; i < ISOLATES; i++) {
        o.isolates[i] = must_copy(o.ancestor);
        for (size_t branch = ISOLATES + (size_t)i; branch > 1; branch /= 2)
            for (size_t s = 0; s < BRANCH_SNPS; s++)
                substitute(o.isolates[i] +
                           (branch - 1 + s * STRETCHES / BRANCH_SNPS) * SNP_SPACING +
                           SNP_SPACING / 2);
    }
    return o;
}

void outbreak_free(outbreak *o)
{
    free(o->ancestor);
    for (int i = 0; i < ISOLATES; i++)
        free(o->isolates[i]);
}

int outbreak_truth(int x, int y)
{
    return x == y ? 0 : 2 * BRANCH_SNPS + outbreak_truth(x / 2, y / 2);
}

static char *draft_of(rng *r, const char *genome)
{
    char *draft = must_copy("");
    size_t start = 0;
    for (size_t gap = 0; gap <= GAPS; gap++) {
        const size_t stretch = gap * STRETCHES / GAPS + 1 + random_below(r, STRETCHES / GAPS - 1);
        const size_t end =
            gap < GAPS ? stretch * SNP_SPACING + random_below(r, 1000) : strlen(genome);
        char *contig = must_copy(genome + start);
        contig[end - start] = '\0';
        char *turned = reverse_complement(contig);
        draft = joined(
            joined(must_copy(random_chance(r, 0.5) ? contig : turned), must_copy(gap ? "*" : "")),
            draft);
        free(contig);
        free(turned);
        start = end + 100;
    }
    return draft;
}

void write_bacterium(const char *path, const char *chromosome)
{
    rng r = {13};
    char *genome = must_copy(chromosome);
    for (int plasmid = 0; plasmid < 2; plasmid++)
        genome = joined(joined(genome, must_copy("*")), random_letters(&r, DNA, PLASMID_LENGTH));
    write_records(path, genome);
    free(genome);
}

void outbreak_write_relative(outbreak *o, const char *path, double distance)
{
    char *relative = evolved(&o->r, o->ancestor, distance, true);
    write_bacterium(path, relative);
    free(relative);
}

void outbreak_write(outbreak *o, bool drafts)
{
    shell_ok("mkdir -p o");
    for (int i = 0; i < ISOLATES; i++) {
        char *letters = drafts ? draft_of(&o->r, o->isolates[i]) : must_copy(o->isolates[i]);
        (drafts ? write_records : write_bacterium)(
            (char[]){'o', '/', 'i', (char)('0' + i), '.', 'f', 'a', '\0'}, letters);
        free(letters);
    }
}

const char *expect_true_counts(const char *arguments)
{
    const outcome *o =
        shell("kacs dist --distance snps %s | grep '^i[0-7] ' | cut -c 11-", arguments);
    EXPECT(o->status == 0, "%s: %s", arguments, o->err);
    char *row = o->out;
    for (int x = 0; x < ISOLATES; x++, row = strchr(row, '\n') + 1)
        for (int y = 0; y < ISOLATES; y++)
            EXPECT(strtol(row, &row, 10) == outbreak_truth(x, y), "%s: i%d and i%d in:\n%s%s",
                   arguments, x, y, o->out, o->err);
    return o->err;
}

long count_between(const char *x, const char *y, const char *arguments)
{
    const outcome *o =
        shell("kacs dist --distance snps -f tsv %s |"
              "tail -n +2 | awk '$1 $2 == \"%s%s\" || $2 $1 == \"%s%s\" { print $3 }'",
              arguments, x, y, x, y);
    EXPECT(o->status == 0 && *o->out, "%s: no row for %s and %s: %s", arguments, x, y, o->err);
    return strcmp(o->out, "NA\n") == 0 ? -1 : strtol(o->out, NULL, 10);
}
