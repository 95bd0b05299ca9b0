/* The genomes of a lineage, with the flaws that sequencing leaves in them. */
#include "simulate/commands.h"
#include "simulate/fasta.h"
#include "simulate/lineage.h"

#include <string.h>
#include <sys/stat.h>

/* A consensus of tiled amplicons lacks its ends, and those amplicons that failed. */
enum {
    LONGEST_TRIM = 100,
    AMPLICON = 300,
    MOST_DROPOUTS = 5,
    GENOMES_FOR_DROPOUTS = 3 /* one in so many has any */
};

/* An assembly of short reads. */
enum {
    SHORTEST_CONTIG = 500,
    LONGEST_CONTIG = 100000,
    LONGEST_GAP = 1000,
    FRAYED_END = 50,   /* letters at the end of a contig, which few reads cover */
    ENDS_FOR_ERROR = 5 /* one in so many has a wrong letter */
};

static size_t at_most(size_t value, size_t bound)
{
    return value < bound ? value : bound;
}

static void emit_consensus(void *stream, rng *r, size_t number, char *letters, size_t length)
{
    const bool fails = random_below(r, GENOMES_FOR_DROPOUTS) == 0;
    for (size_t n = fails ? 1 + random_below(r, MOST_DROPOUTS) : 0; n > 0; n--) {
        const size_t start = random_below(r, length / AMPLICON) * AMPLICON;
        memset(letters + start, 'N', at_most(AMPLICON, length - start));
    }
    const size_t head = random_below(r, at_most(LONGEST_TRIM, length / 2));
    const size_t tail = random_below(r, at_most(LONGEST_TRIM, length / 2));
    put_record(stream, "t", number, letters + head, length - head - tail);
}

/* Reverses and complements in place, by a table, since this is most of the time for a draft. */
static void flip(char *letters, size_t length)
{
    static const char complements[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    for (size_t i = 0; 2 * i < length; i++) {
        const char left = complements[(unsigned char)letters[i]];
        const char right = complements[(unsigned char)letters[length - 1 - i]];
        letters[i] = (char)(right ? right : 'N');
        letters[length - 1 - i] = (char)(left ? left : 'N');
    }
}

static void fray(rng *r, char *contig, size_t length)
{
    for (int end = 0; end < 2; end++) {
        const size_t depth = random_below(r, at_most(FRAYED_END, length));
        char *letter = contig + (end ? length - 1 - depth : depth);
        if (random_below(r, ENDS_FOR_ERROR) == 0)
            *letter = *letter == 'A' ? 'C' : 'A';
    }
}

static FILE *create_genome_file(const char *folder, size_t number)
{
    char name[32];
    (void)snprintf(name, sizeof name, "/t%zu.fasta", number);
    return create_output(folder, name);
}

static void emit_draft(void *folder, rng *r, size_t number, char *letters, size_t length)
{
    FILE *stream = create_genome_file(folder, number);
    for (size_t start = 0, contig = 1; start < length; contig++) {
        const size_t size = at_most(
            SHORTEST_CONTIG + random_below(r, LONGEST_CONTIG - SHORTEST_CONTIG), length - start);
        fray(r, letters + start, size);
        if (random_chance(r, 0.5))
            flip(letters + start, size);
        put_record(stream, "contig", contig, letters + start, size);
        start += size + random_below(r, LONGEST_GAP);
    }
    close_file(stream);
}

static void emit_finished(void *folder, rng *r, size_t number, char *letters, size_t length)
{
    (void)r;
    FILE *stream = create_genome_file(folder, number);
    put_record(stream, "t", number, letters, length);
    close_file(stream);
}

static lineage lineage_of(char **words)
{
    return (lineage){count_of(words[0]), count_of(words[1]), count_of(words[2]), .stem = words[3]};
}

void make_viruses(char **words)
{
    char *ancestor = read_genome();
    lineage l = lineage_of(words);
    l.emit = emit_consensus;
    l.context = create_output(l.stem, ".fasta");
    evolve_lineage(&l, ancestor);
    close_file(l.context);
    free(ancestor);
}

void make_bacteria(char **words)
{
    char *ancestor = read_genome();
    lineage l = lineage_of(words);
    l.exchanges = true;
    l.emit = strcmp(words[4], "finished") == 0 ? emit_finished : emit_draft;
    l.context = words[3];
    (void)mkdir(l.stem, 0777); /* if there is no folder, its first file will say so */
    evolve_lineage(&l, ancestor);
    free(ancestor);
}
