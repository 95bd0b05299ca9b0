#include "cli/option_table.h"

#include <string.h>

#define FIELD(name) .field = offsetof(arguments, name)

enum {
    MATRIX = DIST | TREE | CLUSTER,
    ALL = MATRIX | LAMBDA | PLCP | MAPPABILITY | LCS | OVERLAPS,
    HELP_COLUMN = 26
};

const option option_table[] = {
    {"errors", "N", "errors allowed in a match; 0 is plain ACS [2]", FIELD(options.errors), INTEGER,
     0, KACS_MAX_ERRORS, ALL, 'k', .for_genomes = true},
    {"model", "hamming|edit", "what counts as an error [hamming]", FIELD(options.model), CHOICE,
     .commands = ALL, 'm', .for_genomes = true},
    {"strand", "both|forward", "the strands searched [both for DNA]", FIELD(options.strand), CHOICE,
     KACS_STRAND_BOTH, .commands = ALL | SNPS, .for_genomes = true},
    {"alphabet", "auto|dna|protein", "what the letters are [auto]", FIELD(options.alphabet), CHOICE,
     .commands = ALL | SNPS, .for_genomes = true},
    {"method", "auto|yfast|greedy", "auto and yfast are exact; greedy is a lower bound [auto]",
     FIELD(options.method), CHOICE, .commands = ALL, .for_genomes = true},
    {"distance", "", "subs is substitutions per site; auto picks for the best tree [acs]",
     FIELD(options.distance), DISTANCE, .commands = MATRIX, .for_genomes = true},
    {"translate", NULL, "compare DNA by the proteins of its open reading frames",
     FIELD(options.translate), FLAG, .commands = MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"genetic-code", "N", "NCBI's number, such as 2 for vertebrate mitochondria [11]",
     FIELD(options.genetic_code), INTEGER, 1, 33, MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"nested", NULL, "compare strains by their DNA, and species by one strain each",
     FIELD(options.nested), FLAG, .commands = DIST | TREE, .for_genomes = true},
    {"min-covered", "SHARE", "for subs: the least share of the shorter genome [0.25 to 0.02]",
     FIELD(options.min_covered), SHARE, 0, 100, MATRIX, .for_genomes = true},
    {"reference", "FILE", "for SNPs: the genome whose sites are used [a central one]",
     FIELD(reference), TEXT, .commands = MATRIX | SNPS, .for_genomes = true},
    {"core", "SHARE", "for SNPs: the share of genomes that must have a site [about 0.95]",
     FIELD(options.core), SHARE, 0, 100, MATRIX | SNPS, .for_genomes = true},
    {"mask", "FILE", "for SNPs: leave out these regions of the reference, as BED",
     FIELD(options.mask), TEXT, .commands = MATRIX | SNPS, .for_genomes = true},
    {"no-filter", NULL, "for SNPs: keep dense SNPs and the ends of contigs",
     FIELD(options.no_filter), FLAG, .commands = MATRIX | SNPS, .for_genomes = true},
    {"bootstrap", "N", "replicates for branch support [0]", FIELD(options.bootstrap), INTEGER, 0,
     KACS_MAX_REPLICATES, .commands = DIST | TREE, .for_genomes = true},
    {"seed", "N", "of the bootstrap [1]", FIELD(options.seed), NUMBER, .commands = DIST | TREE,
     .for_genomes = true},
    {"query", "GENOME", "repeatable: only these against the others, as tsv", .kind = OPERAND,
     QUERY_GENOME, .commands = DIST},
    {"nearest", "N", "keep only each query's N closest", FIELD(options.nearest), INTEGER, 1,
     KACS_MAX_GENOMES, .commands = DIST},
    {"max-distance", "D", "write only the pairs within D, as tsv", FIELD(options.max_distance),
     REAL, .commands = DIST},
    {"threshold", "T", "link genomes at a distance of at most T", FIELD(options.threshold), REAL,
     .commands = CLUSTER},
    {"ani", "P", "or at an ANI of at least P percent; implies --distance subs", FIELD(options.ani),
     REAL, KACS_LEAST_ANI, 100, .commands = CLUSTER},
    {"linkage", "single|complete|average",
     "two clusters' nearest, furthest or mean pair counts [single]", FIELD(options.linkage), CHOICE,
     .commands = CLUSTER},
    {"store", "DIR", "keep finished pairs there, and reuse them", FIELD(options.store), TEXT,
     .commands = MATRIX, .for_genomes = true},
    {"shard", "I/N", "compute share I of N into the store, and write no matrix", .kind = SHARD,
     .commands = DIST},
    {"max-memory", "SIZE", "such as 500M or 8G [what the process is granted]",
     FIELD(options.max_memory), SIZE, .commands = ALL | STORE | SNPS},
    {"dry-run", NULL, "only say the pairs to do, the memory and the time", FIELD(dry_run), FLAG,
     .commands = MATRIX, .for_genomes = true},
    {"compact", NULL, "first rewrite it as one file, without duplicates and damage", FIELD(compact),
     FLAG, .commands = STORE},
    {"matrix", "FILE", "PHYLIP, NEXUS, a labelled square or tsv, in place of genomes",
     FIELD(matrix), TEXT, .commands = TREE | CLUSTER},
    {"bionj", NULL, "join neighbours by BIONJ", FIELD(options.bionj), FLAG, .commands = TREE},
    {"refine", NULL, "shorten the tree by balanced minimum evolution [for snps, auto]",
     FIELD(options.refine), SWITCH, KACS_REFINE_ON, .commands = DIST | TREE},
    {"no-refine", NULL, "keep the tree as it was joined", FIELD(options.refine), SWITCH,
     KACS_REFINE_OFF, .commands = DIST | TREE},
    {"midpoint", NULL, "root halfway along the longest path", FIELD(options.midpoint), FLAG,
     .commands = TREE},
    {"outgroup", "NAME[,NAME...]", "root above these genomes", FIELD(options.outgroup), TEXT,
     .commands = TREE},
    {"report", "FILE", "also write an HTML report", FIELD(report), TEXT, .commands = DIST | TREE},
    {"mu", "N[,N...]", "write the least length with N unique substrings", FIELD(mu), TEXT,
     .commands = MAPPABILITY},
    {"length", "M", "write as BED the regions whose M-letter substrings are unique", FIELD(length),
     INTEGER, 1, KACS_MAX_LETTERS, .commands = MAPPABILITY},
    {"alignment", NULL, "show the alignment after the row", FIELD(alignment), FLAG,
     .commands = LCS},
    {"min-length", "N", "the shortest overlap [20]", FIELD(options.min_length), INTEGER, 1,
     KACS_MAX_LETTERS, .commands = OVERLAPS},
    {"all", NULL, "every pair, not only each record's longest overlap", FIELD(options.all), FLAG,
     .commands = OVERLAPS},
    {"error-rate", "E", "allow E errors for each letter, rounded up, in place of k",
     FIELD(options.error_rate), SHARE, 0, 50, .commands = OVERLAPS},
    {"list", "FILE", "genomes, one path a line, with an optional name after a tab", .kind = OPERAND,
     LIST_FILE, .commands = MATRIX | SNPS, 'l'},
    {"records", NULL, "each record is a genome (implied by a single file)", FIELD(options.records),
     FLAG, .commands = MATRIX | SNPS, .for_genomes = true},
    {"samples", "FILE", "a sheet with a sample's name and then its files on each row",
     .kind = OPERAND, SAMPLE_SHEET, .commands = MATRIX | SNPS},
    {"reads", NULL, "FASTQ, SAM and BAM are read sets; x_R1 with x_R2 is the sample x",
     FIELD(options.reads), FLAG, .commands = MATRIX | SNPS, .for_genomes = true},
    {"min-count", "N", "for reads: the least count of a trusted word [from the data]",
     FIELD(options.min_count), INTEGER, 1, KACS_MAX_MIN_COUNT, MATRIX | SNPS, .for_genomes = true},
    {"recursive", NULL, "look in subfolders too", FIELD(options.recursive), FLAG,
     .commands = MATRIX | SNPS, .for_genomes = true},
    {"names", "file|folder|word|header", "what names a file's genome [file], or a record's [word]",
     FIELD(options.names), CHOICE, KACS_NAMING_FILE, .commands = MATRIX | SNPS,
     .for_genomes = true},
    {"skip-bad", NULL, "warn about a genome that cannot be read, and go on without it",
     FIELD(options.skip_bad), FLAG, .commands = MATRIX | SNPS, .for_genomes = true},
    {"output", "FILE", "where the result goes [standard output]", FIELD(output), TEXT,
     .commands = ALL | STORE | SNPS, 'o'},
    {"format", "phylip|phylip-strict|phylip-lower|tsv|nexus", "the matrix's format [phylip]",
     FIELD(format), CHOICE, 1, .commands = DIST, 'f'},
    {"format", "tsv|bedgraph", "the table, or its lengths as a track [tsv]", FIELD(bedgraph),
     CHOICE, .commands = LAMBDA | PLCP, 'f'},
    {"format", "vcf|fasta|fasta-full",
     "the sites, their alignment, or that of every position [vcf]", FIELD(snps_format), CHOICE,
     .commands = SNPS, 'f'},
    {"name-map", "FILE", "also write a table from the written names to the genomes'",
     FIELD(name_map), TEXT, .commands = DIST},
    {"threads", "N", "threads [the CPUs granted to the process]", FIELD(options.threads), INTEGER,
     1, KACS_MAX_THREADS, ALL | SNPS, 't'},
    {"verbose", NULL, "say how the work was divided", FIELD(verbose), FLAG,
     .commands = ALL | STORE | SNPS, 'v'},
    {"quiet", NULL, "no progress and no notes; warnings stay", FIELD(quiet), FLAG,
     .commands = ALL | STORE | SNPS, 'q'},
    {"help", NULL, "show this help", FIELD(help), FLAG, .commands = ALL | STORE | SNPS, 'h'},
    {0}};

option_value value_of(const option *o)
{
    option_value value;
    (void)snprintf(value.text, sizeof value.text, "%s", o->value ? o->value : "");
    for (int d = 0; o->kind == DISTANCE && kacs_distance_name((kacs_distance)d); d++) {
        const size_t used = strlen(value.text);
        (void)snprintf(value.text + used, sizeof value.text - used, "%s%s", d ? "|" : "",
                       kacs_distance_name((kacs_distance)d));
    }
    return value;
}

void print_command_help(const command *c)
{
    printf("Usage: kacs %s [OPTION]... %s\n\n%s\n\nOptions:\n", c->name, c->operands,
           c->description);
    for (const option *o = option_table; o->name; o++) {
        if (!(o->commands & c->bit))
            continue;
        int width = o->letter ? printf("  -%c, ", o->letter) : printf("      ");
        width += printf("--%s%s%s", o->name, o->value ? " " : "", value_of(o).text);
        if (width >= HELP_COLUMN - 1) {
            (void)putchar('\n');
            width = 0;
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", o->help);
    }
    printf("\nExample:\n  %s\n", c->example);
}
