#include "command/option_table.h"

#include <string.h>

#define FIELD(name) .field = offsetof(kacs_request, name)

enum {
    MATRIX = DIST | TREE | CLUSTER,
    ALL = MATRIX | LAMBDA | PLCP | MAPPABILITY | LCS | OVERLAPS,
    GENOMES = MATRIX | SNPS | QC | ADD | SEARCH, /* they take any number */
    EVERY = ALL | GENOMES | STORE | REMOVE
};

#define MATRIX_FORMATS "phylip|phylip-strict|phylip-lower|tsv|square|nexus"

const kacs_option_spec kacs_option_table[] = {
    {"Clusters:", .kind = HEADING},
    {"threshold", "T", "link genomes within T SNPs, or T of another --distance",
     FIELD(options.threshold), REAL, .commands = CLUSTER},
    {"ani", "P", "or at an ANI of at least P percent; implies --distance subs", FIELD(options.ani),
     REAL, KACS_LEAST_ANI, 100, .commands = CLUSTER},
    {"linkage", "single|complete|average|representative",
     "what must be within the limit [single; representative for --ani]", FIELD(options.linkage),
     CHOICE, .commands = CLUSTER},
    {"previous", "FILE", "an earlier table, whose clusters keep their numbers", FIELD(previous),
     TEXT, .commands = CLUSTER},

    {"Lengths:", .kind = HEADING},
    {"mu", "N[,N...]", "write the least length with N unique substrings", FIELD(mu), TEXT,
     .commands = MAPPABILITY},
    {"length", "M", "write as BED the regions whose M-letter substrings are unique", FIELD(length),
     INTEGER, 1, KACS_MAX_LETTERS, .commands = MAPPABILITY},

    {"Overlaps:", .kind = HEADING},
    {"min-length", "N", "the shortest overlap [20]", FIELD(options.min_length), INTEGER, 1,
     KACS_MAX_LETTERS, .commands = OVERLAPS},
    {"all", NULL, "every pair, not only each record's longest overlap", FIELD(options.all), FLAG,
     .commands = OVERLAPS},
    {"error-rate", "E", "allow E errors for each letter, rounded up, in place of k",
     FIELD(options.error_rate), SHARE, 0, 50, .commands = OVERLAPS},

    {"Distance:", .kind = HEADING},
    {"distance", "", "match lengths, substitutions per site, SNPs, or what suits [acs]",
     FIELD(options.distance), DISTANCE, .commands = DIST, .for_genomes = true},
    {"distance", "", "match lengths, substitutions per site, SNPs, or what suits [auto]",
     FIELD(options.distance), DISTANCE, .commands = TREE, .for_genomes = true},
    {"distance", "", "the unit of --threshold [snps]", FIELD(options.distance), DISTANCE,
     .commands = CLUSTER, .for_genomes = true},
    {"distance", "snps", "changes nothing; it lets a script reuse the options of dist",
     FIELD(options.distance), CHOICE, KACS_DISTANCE_SNPS, .commands = SNPS},
    {"translate", NULL, "compare DNA by the proteins of its open reading frames",
     FIELD(options.translate), FLAG, .commands = MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"genetic-code", "N", "NCBI's number, for all genomes [each genome's own]",
     FIELD(options.genetic_code), INTEGER, 1, 33, MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"nested", NULL, "compare strains by their DNA, and species by one strain each",
     FIELD(options.nested), FLAG, .commands = DIST | TREE, .for_genomes = true},
    {"min-covered", "SHARE", "for subs: the least share of the shorter genome [0.25 to 0.02]",
     FIELD(options.min_covered), SHARE, 0, 100, MATRIX, .for_genomes = true},

    {"Input:", .kind = HEADING},
    {"list", "FILE", "genomes, one path a line, with an optional name after a tab", .kind = OPERAND,
     LIST_FILE, .commands = GENOMES, 'l'},
    {"samples", "FILE", "a sheet with a sample's name and then its files on each row",
     .kind = OPERAND, SAMPLE_SHEET, .commands = GENOMES},
    {"records", NULL, "each sequence of a file is a genome (implied by a single file)",
     FIELD(options.records), FLAG, .commands = MATRIX | SNPS | QC, .for_genomes = true},
    {"records", NULL, "each sequence of a file is a genome", FIELD(options.records), FLAG,
     .commands = ADD},
    {"query-records", NULL, "each sequence of a query's file is a query", FIELD(options.records),
     FLAG, .commands = SEARCH},
    {"records", NULL, "the same", FIELD(options.records), FLAG, .commands = SEARCH},
    {"recursive", NULL, "look in subfolders too", FIELD(options.recursive), FLAG,
     .commands = GENOMES, .for_genomes = true},
    {"names", "file|folder|word|header", "what names a file's genome [file], or a record's [word]",
     FIELD(options.names), CHOICE, KACS_NAMING_FILE, .commands = GENOMES, .for_genomes = true},
    {"reads", NULL, "a file is raw reads where its content cannot tell", FIELD(options.reads), FLAG,
     .commands = GENOMES, .for_genomes = true},
    {"no-reads", NULL, "no file is raw reads: take all records as they are",
     FIELD(options.no_reads), FLAG, .commands = GENOMES, .for_genomes = true},
    {"min-count", "N", "for reads: the least count of a trusted k-mer [from the data]",
     FIELD(options.min_count), INTEGER, 1, KACS_MAX_MIN_COUNT, GENOMES, .for_genomes = true},
    {"skip-bad", NULL, "warn about a genome that cannot be read, and go on without it",
     FIELD(options.skip_bad), FLAG, .commands = GENOMES, .for_genomes = true},
    {"alphabet", "auto|dna|protein", "what the letters are [auto]", FIELD(options.alphabet), CHOICE,
     .commands = ALL | GENOMES, .for_genomes = true},
    {"matrix", "FILE", "PHYLIP, NEXUS, a square or a list of pairs, in place of genomes",
     FIELD(matrix), TEXT, .commands = TREE | CLUSTER},

    {"Output:", .kind = HEADING},
    {"output", "FILE", "where the result goes [standard output]", FIELD(outputs[RESULT]), TEXT,
     .commands = EVERY & ~(ADD | REMOVE), 'o'},
    {"format", MATRIX_FORMATS, "the matrix's format [phylip]", FIELD(format), CHOICE, 1,
     .commands = DIST, 'f'},
    {"format", MATRIX_FORMATS, "the format of --matrix-out [phylip]", FIELD(format), CHOICE, 1,
     .commands = TREE, 'f'},
    {"format", "tsv|bedgraph", "the table, or its lengths as a track [tsv]", FIELD(format), CHOICE,
     1, .commands = LAMBDA | PLCP, 'f'},
    {"format", "vcf|fasta|fasta-full|constant",
     "the SNPs, their alignment, all sites, or IQ-TREE's -fconst [vcf]", FIELD(format), CHOICE, 1,
     .commands = SNPS, 'f'},
    {"matrix-out", "FILE", "also write the matrix", FIELD(outputs[MATRIX_FILE]), TEXT,
     .commands = TREE, .for_genomes = true},
    {"tree-out", "FILE", "also write the tree, as Newick", FIELD(outputs[TREE_FILE]), TEXT,
     .commands = DIST},
    {"pairs-out", "FILE", "also write the table of pairs, as tsv", FIELD(outputs[PAIRS_FILE]), TEXT,
     .commands = DIST | TREE, .for_genomes = true},
    {"max-distance", "D", "write only the pairs within D, as tsv", FIELD(options.max_distance),
     REAL, .commands = DIST, .for_genomes = true},
    {"max-distance", "D", "keep only the pairs within D in --pairs-out",
     FIELD(options.max_distance), REAL, .commands = TREE, .for_genomes = true},
    {"quote-names", NULL, "Newick keeps names as they are, in quotes, to match -f square",
     FIELD(options.quote_names), FLAG, .commands = DIST | TREE},
    {"name-map", "FILE", "also write a table from the written names to the genomes'",
     FIELD(outputs[NAME_MAP]), TEXT, .commands = DIST},
    {"alignment", NULL, "show the alignment after the row", FIELD(alignment), FLAG,
     .commands = LCS},

    {"Tree:", .kind = HEADING},
    {"bootstrap", "N", "replicates for branch support [0]", FIELD(options.bootstrap), INTEGER, 0,
     KACS_MAX_REPLICATES, .commands = DIST | TREE, .for_genomes = true},
    {"seed", "N", "of the bootstrap [1]", FIELD(options.seed), NUMBER, .commands = DIST | TREE,
     .for_genomes = true},
    {"outgroup", "NAME[,NAME...]", "root above these genomes", FIELD(options.outgroup), TEXT,
     .commands = DIST | TREE},
    {"midpoint", NULL, "root halfway along the longest path", FIELD(options.midpoint), FLAG,
     .commands = DIST | TREE},
    {"refine", NULL, "shorten the tree by balanced minimum evolution [for snps, auto]",
     FIELD(options.refine), SWITCH, KACS_REFINE_ON, .commands = DIST | TREE},
    {"no-refine", NULL, "keep the tree as it was joined", FIELD(options.refine), SWITCH,
     KACS_REFINE_OFF, .commands = DIST | TREE},
    {"bionj", NULL, "join neighbours by BIONJ", FIELD(options.bionj), FLAG,
     .commands = DIST | TREE},

    {"Report and figure:", .kind = HEADING},
    {"report", "FILE", "also write an HTML page to explore, which loads nothing",
     FIELD(outputs[REPORT]), TEXT, .commands = DIST | TREE},
    {"figure", "FILE", "also write the tree and its heat map as SVG", FIELD(outputs[FIGURE]), TEXT,
     .commands = DIST | TREE},
    {"metadata", "FILE", "a table with the names in one column", FIELD(metadata), TEXT,
     .commands = DIST | TREE},
    {"color-by", "COLUMN", "the column whose groups are shown [the first after the names]",
     FIELD(options.color_by), TEXT, .commands = DIST | TREE},
    {"threshold", "T", "the report opens with the clusters of 'kacs cluster' at T",
     FIELD(report_threshold), REAL, .commands = DIST | TREE},
    {"previous", "FILE", "an earlier table of clusters; the report shows what has changed",
     FIELD(previous), TEXT, .commands = DIST | TREE},
    {"overview", NULL, "leave the names out of that figure, so that hundreds fit a page",
     FIELD(options.overview), FLAG, .commands = DIST | TREE},
    {"to-scale", NULL, "shorten no branch, even if an outgroup dwarfs the rest",
     FIELD(options.to_scale), FLAG, .commands = DIST | TREE},

    {"Queries:", .kind = HEADING},
    {"query", "GENOME", "repeatable: only these against the others, as tsv", .kind = OPERAND,
     QUERY_GENOME, .commands = DIST},
    {"query-records", NULL, "each sequence of a query's file is a query", FIELD(query_records),
     FLAG, .commands = DIST},
    {"nearest", "N", "keep only each query's N closest; implies --distance subs",
     FIELD(options.nearest), INTEGER, 1, KACS_MAX_GENOMES, .commands = DIST},
    {"nearest", "N", "the hits for each query [5]", FIELD(options.nearest), INTEGER, 1,
     KACS_MAX_GENOMES, .commands = SEARCH},

    {"SNPs:", .kind = HEADING},
    {"reference", "FILE", "count all pairs on this genome [one of each lineage]",
     FIELD(reference.path), TEXT, .commands = MATRIX | SNPS, .for_genomes = true},
    {"core", "SHARE", "use only the sites that this share of the genomes has", FIELD(options.core),
     SHARE, 0, 100, MATRIX | SNPS, .for_genomes = true},
    {"mask", "FILE", "leave out these regions of the reference, as BED", FIELD(options.mask), TEXT,
     .commands = MATRIX | SNPS, .for_genomes = true},
    {"no-filter", NULL, "keep imports and the ends of contigs", FIELD(options.no_filter), FLAG,
     .commands = MATRIX | SNPS, .for_genomes = true},

    {"Matches with k errors:", .kind = HEADING},
    {"errors", "N", "errors allowed in a match; 0 is plain ACS [2]", FIELD(options.errors), INTEGER,
     0, KACS_MAX_ERRORS, ALL, 'k', .for_genomes = true},
    {"model", "hamming|edit", "what counts as an error [hamming]", FIELD(options.model), CHOICE,
     .commands = ALL, 'm', .for_genomes = true},
    {"strand", "both|forward", "the strands searched [both for DNA]", FIELD(options.strand), CHOICE,
     KACS_STRAND_BOTH, .commands = ALL | SNPS, .for_genomes = true},
    {"method", "auto|yfast|greedy", "auto and yfast are exact; greedy is a lower bound [auto]",
     FIELD(options.method), CHOICE, .commands = ALL, .for_genomes = true},

    {"Large runs:", .kind = HEADING},
    {"threads", "N", "threads [the CPUs available to the process]", FIELD(options.threads), INTEGER,
     1, KACS_MAX_THREADS, ALL | GENOMES, 't'},
    {"max-memory", "SIZE", "such as 500M or 8G [what the process may use]",
     FIELD(options.max_memory), SIZE, .commands = EVERY},
    {"dry-run", NULL, "only say the pairs to do, the memory and the time", FIELD(dry_run), FLAG,
     .commands = MATRIX, .for_genomes = true},
    {"store", "DIR", "keep finished pairs and drafts of reads there, and reuse them",
     FIELD(options.store), TEXT, .commands = MATRIX | SNPS | QC, .for_genomes = true},
    {"store", "DIR", "keep the drafts of reads there, and reuse them", FIELD(options.store), TEXT,
     .commands = ADD | SEARCH},
    {"shard", "I/N", "compute share I of N into the store, and write no result", .kind = SHARD,
     .commands = DIST | TREE, .for_genomes = true},
    {"shard", "I/N", "add only share I of N of the samples, to be merged later", .kind = SHARD,
     .commands = ADD},
    {"compact", NULL, "first rewrite it as one file, without duplicates and damage", FIELD(compact),
     FLAG, .commands = STORE},

    {"Messages:", .kind = HEADING},
    {"verbose", NULL, "say how the work was divided", FIELD(verbose), FLAG, .commands = EVERY, 'v'},
    {"quiet", NULL, "no progress and no notes; warnings stay", FIELD(quiet), FLAG,
     .commands = EVERY, 'q'},
    {"help", NULL, "show this help", FIELD(help), FLAG, .commands = EVERY, 'h'},
    {0}};

kacs_option_value kacs_option_value_of(const kacs_option_spec *o)
{
    kacs_option_value value;
    (void)snprintf(value.text, sizeof value.text, "%s", o->value ? o->value : "");
    for (int d = 0; o->kind == DISTANCE && kacs_distance_name((kacs_distance)d); d++) {
        const size_t used = strlen(value.text);
        (void)snprintf(value.text + used, sizeof value.text - used, "%s%s", d ? "|" : "",
                       kacs_distance_name((kacs_distance)d));
    }
    return value;
}

const kacs_option_spec *kacs_option_find(unsigned commands, const char *name, size_t length)
{
    for (const kacs_option_spec *o = kacs_option_table; o->name; o++)
        if (o->commands & commands && strlen(o->name) == length && !strncmp(o->name, name, length))
            return o;
    return NULL;
}

const kacs_option_spec *kacs_option_of_letter(unsigned commands, char letter)
{
    for (const kacs_option_spec *o = kacs_option_table; o->name; o++)
        if (o->commands & commands && o->letter == letter)
            return o;
    return NULL;
}

/* A command's help. The completion script reads its options and their values from it. */

enum {
    HELP_COLUMN = 26
};

static void put_option(const kacs_option_spec *o, FILE *stream)
{
    int width = o->letter ? fprintf(stream, "  -%c, ", o->letter) : fprintf(stream, "      ");
    width +=
        fprintf(stream, "--%s%s%s", o->name, o->value ? " " : "", kacs_option_value_of(o).text);
    if (width >= HELP_COLUMN - 1) {
        (void)fputc('\n', stream);
        width = 0;
    }
    (void)fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", o->help);
}

void kacs_command_help(const kacs_command *c, FILE *stream)
{
    (void)fprintf(stream, "Usage: kacs %s [OPTION]... %s\n\n%s\n", c->name, c->operands,
                  c->description);
    const char *heading = NULL; /* until the command has an option under it */
    for (const kacs_option_spec *o = kacs_option_table; o->name; o++) {
        if (o->kind == HEADING)
            heading = o->name;
        if (!(o->commands & c->bit))
            continue;
        if (heading)
            (void)fprintf(stream, "\n%s\n", heading);
        heading = NULL;
        put_option(o, stream);
    }
    (void)fprintf(stream, "\nExample:\n  %s\n", c->example);
}
