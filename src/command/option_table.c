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
    {"threshold", "T",
     "link genomes that differ by at most T SNPs (or T in the unit of --distance)",
     FIELD(options.threshold), REAL, .commands = CLUSTER},
    {"ani", "P",
     "link genomes with an average nucleotide identity of at least P percent; implies --distance "
     "subs",
     FIELD(options.ani), REAL, KACS_LEAST_ANI, 100, .commands = CLUSTER},
    {"linkage", "single|complete|average|representative",
     "how links form clusters: single follows chains of close genomes, complete needs every pair "
     "to be close, average uses their mean, and representative needs each to be close to one "
     "chosen genome [single; representative for --ani]",
     FIELD(options.linkage), CHOICE, .commands = CLUSTER},
    {"previous", "FILE", "an earlier result of 'kacs cluster', whose cluster numbers are kept",
     FIELD(previous), TEXT, .commands = CLUSTER},

    {"Lengths:", .kind = HEADING},
    {"mu", "N[,N...]", "write the shortest length at which N substrings are unique", FIELD(mu),
     TEXT, .commands = MAPPABILITY},
    {"length", "M", "write as BED the regions whose substrings of length M are unique",
     FIELD(length), INTEGER, 1, KACS_MAX_LETTERS, .commands = MAPPABILITY},

    {"Overlaps:", .kind = HEADING},
    {"min-length", "N", "the shortest overlap to report [20]", FIELD(options.min_length), INTEGER,
     1, KACS_MAX_LETTERS, .commands = OVERLAPS},
    {"all", NULL, "report every overlapping pair, not only each sequence's longest overlap",
     FIELD(options.all), FLAG, .commands = OVERLAPS},
    {"error-rate", "E", "allow E errors per base of the overlap, rounded up, instead of a fixed k",
     FIELD(options.error_rate), SHARE, 0, 50, .commands = OVERLAPS},

    {"Distance:", .kind = HEADING},
    {"distance", "",
     "acs is based on the lengths of matches, subs is substitutions per site, snps counts SNPs, "
     "and auto picks one to suit the genomes [acs]",
     FIELD(options.distance), DISTANCE, .commands = DIST, .for_genomes = true},
    {"distance", "",
     "acs is based on the lengths of matches, subs is substitutions per site, snps counts SNPs, "
     "and auto picks one to suit the genomes [auto]",
     FIELD(options.distance), DISTANCE, .commands = TREE, .for_genomes = true},
    {"distance", "", "the distance that --threshold applies to [snps]", FIELD(options.distance),
     DISTANCE, .commands = CLUSTER, .for_genomes = true},
    {"distance", "snps",
     "has no effect; accepted so that a script can reuse the options of 'kacs dist'",
     FIELD(options.distance), CHOICE, KACS_DISTANCE_SNPS, .commands = SNPS},
    {"translate", NULL,
     "translate the open reading frames and compare the proteins, for distant genomes",
     FIELD(options.translate), FLAG, .commands = MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"genetic-code", "N",
     "translate all genomes with this NCBI genetic code [detected for each genome]",
     FIELD(options.genetic_code), INTEGER, 1, 33, MATRIX | LAMBDA | LCS, .for_genomes = true},
    {"nested", NULL,
     "for several species with several strains: compare strains by their SNPs, and species by one "
     "strain each",
     FIELD(options.nested), FLAG, .commands = DIST | TREE, .for_genomes = true},
    {"min-covered", "SHARE",
     "for subs: a pair gets a distance only if this fraction of the shorter genome aligns [0.25 "
     "for close genomes, down to 0.02 for distant ones]",
     FIELD(options.min_covered), SHARE, 0, 100, MATRIX, .for_genomes = true},

    {"Input:", .kind = HEADING},
    {"list", "FILE",
     "a list of genomes: one path per line, optionally followed by a tab and a name",
     .kind = OPERAND, LIST_FILE, .commands = GENOMES, 'l'},
    {"samples", "FILE", "a sample sheet: each row has a sample's name and then its files",
     .kind = OPERAND, SAMPLE_SHEET, .commands = GENOMES},
    {"records", NULL,
     "treat each sequence in a file as a genome, not a contig (implied if only one file is given)",
     FIELD(options.records), FLAG, .commands = MATRIX | SNPS | QC, .for_genomes = true},
    {"records", NULL, "treat each sequence in a file as a genome, not a contig",
     FIELD(options.records), FLAG, .commands = ADD},
    {"query-records", NULL, "treat each sequence in a query file as a query",
     FIELD(options.records), FLAG, .commands = SEARCH},
    {"records", NULL, "the same as --query-records", FIELD(options.records), FLAG,
     .commands = SEARCH},
    {"recursive", NULL, "look in subfolders too", FIELD(options.recursive), FLAG,
     .commands = GENOMES, .for_genomes = true},
    {"names", "file|folder|word|header",
     "name a genome after its file or its folder [file]; with --records, after the first word of "
     "its header or the whole header [word]",
     FIELD(options.names), CHOICE, KACS_NAMING_FILE, .commands = GENOMES, .for_genomes = true},
    {"reads", NULL, "treat a file as raw reads if kacs cannot tell from its content",
     FIELD(options.reads), FLAG, .commands = GENOMES, .for_genomes = true},
    {"no-reads", NULL, "never treat a file as raw reads; use its sequences as they are",
     FIELD(options.no_reads), FLAG, .commands = GENOMES, .for_genomes = true},
    {"min-count", "N",
     "for reads: drop k-mers seen fewer than N times, as sequencing errors [chosen for each "
     "sample]",
     FIELD(options.min_count), INTEGER, 1, KACS_MAX_MIN_COUNT, GENOMES, .for_genomes = true},
    {"skip-bad", NULL, "warn about a genome that cannot be read, and go on without it",
     FIELD(options.skip_bad), FLAG, .commands = GENOMES, .for_genomes = true},
    {"alphabet", "auto|dna|protein", "whether the sequences are DNA or protein [auto]",
     FIELD(options.alphabet), CHOICE, .commands = ALL | GENOMES, .for_genomes = true},
    {"matrix", "FILE",
     "use these distances instead of genomes: PHYLIP, NEXUS, a square table or a list of pairs",
     FIELD(matrix), TEXT, .commands = TREE | CLUSTER},

    {"Output:", .kind = HEADING},
    {"output", "FILE", "write the result to FILE [standard output]", FIELD(outputs[RESULT]), TEXT,
     .commands = EVERY & ~(ADD | REMOVE), 'o'},
    {"format", MATRIX_FORMATS,
     "the format of the matrix; tsv has a row for each pair, and square is a table with row and "
     "column names [phylip]",
     FIELD(format), CHOICE, 1, .commands = DIST, 'f'},
    {"format", MATRIX_FORMATS, "the format of --matrix-out [phylip]", FIELD(format), CHOICE, 1,
     .commands = TREE, 'f'},
    {"format", "tsv|bedgraph",
     "the full table, or the match lengths as a genome browser track [tsv]", FIELD(format), CHOICE,
     1, .commands = LAMBDA | PLCP, 'f'},
    {"format", "vcf|fasta|fasta-full|constant",
     "the SNPs as VCF, an alignment of the SNP sites, an alignment of all sites, or the counts of "
     "constant sites for IQ-TREE's -fconst [vcf]",
     FIELD(format), CHOICE, 1, .commands = SNPS, 'f'},
    {"matrix-out", "FILE", "also write the distance matrix", FIELD(outputs[MATRIX_FILE]), TEXT,
     .commands = TREE, .for_genomes = true},
    {"tree-out", "FILE", "also write the tree, as Newick", FIELD(outputs[TREE_FILE]), TEXT,
     .commands = DIST},
    {"pairs-out", "FILE", "also write a row for each pair, as tsv", FIELD(outputs[PAIRS_FILE]),
     TEXT, .commands = DIST | TREE, .for_genomes = true},
    {"max-distance", "D", "write only the pairs with a distance of at most D, as tsv",
     FIELD(options.max_distance), REAL, .commands = DIST, .for_genomes = true},
    {"max-distance", "D", "in --pairs-out, keep only the pairs with a distance of at most D",
     FIELD(options.max_distance), REAL, .commands = TREE, .for_genomes = true},
    {"quote-names", NULL,
     "keep names unchanged in the tree by quoting them, so that they match those of -f square",
     FIELD(options.quote_names), FLAG, .commands = DIST | TREE},
    {"name-map", "FILE", "also write a table of the names in the output and the original names",
     FIELD(outputs[NAME_MAP]), TEXT, .commands = DIST},
    {"alignment", NULL, "show the alignment after the row", FIELD(alignment), FLAG,
     .commands = LCS},

    {"Tree:", .kind = HEADING},
    {"bootstrap", "N", "the number of bootstrap replicates, for branch support [0]",
     FIELD(options.bootstrap), INTEGER, 0, KACS_MAX_REPLICATES, .commands = DIST | TREE,
     .for_genomes = true},
    {"seed", "N", "the random seed of the bootstrap [1]", FIELD(options.seed), NUMBER,
     .commands = DIST | TREE, .for_genomes = true},
    {"outgroup", "NAME[,NAME...]", "root the tree with these genomes as the outgroup",
     FIELD(options.outgroup), TEXT, .commands = DIST | TREE},
    {"midpoint", NULL, "root the tree at its midpoint", FIELD(options.midpoint), FLAG,
     .commands = DIST | TREE},
    {"refine", NULL,
     "improve the neighbour-joining tree by balanced minimum evolution [on for --distance snps and "
     "auto]",
     FIELD(options.refine), SWITCH, KACS_REFINE_ON, .commands = DIST | TREE},
    {"no-refine", NULL, "keep the neighbour-joining tree as it is", FIELD(options.refine), SWITCH,
     KACS_REFINE_OFF, .commands = DIST | TREE},
    {"bionj", NULL, "use BIONJ instead of plain neighbour joining", FIELD(options.bionj), FLAG,
     .commands = DIST | TREE},

    {"Report and figure:", .kind = HEADING},
    {"report", "FILE", "also write an interactive HTML report, which works offline",
     FIELD(outputs[REPORT]), TEXT, .commands = DIST | TREE},
    {"figure", "FILE", "also write the tree and its heat map as SVG", FIELD(outputs[FIGURE]), TEXT,
     .commands = DIST | TREE},
    {"metadata", "FILE",
     "a CSV or TSV table about the samples, with their names in one column, to colour the report "
     "and the figure",
     FIELD(metadata), TEXT, .commands = DIST | TREE},
    {"color-by", "COLUMN", "the metadata column to colour by [the first after the names]",
     FIELD(options.color_by), TEXT, .commands = DIST | TREE},
    {"threshold", "T", "open the report with the clusters that 'kacs cluster' finds within T SNPs",
     FIELD(report_threshold), REAL, .commands = DIST | TREE},
    {"previous", "FILE", "an earlier result of 'kacs cluster'; the report shows what has changed",
     FIELD(previous), TEXT, .commands = DIST | TREE},
    {"overview", NULL, "leave the names out of --figure, so that hundreds of genomes fit on a page",
     FIELD(options.overview), FLAG, .commands = DIST | TREE},
    {"to-scale", NULL, "draw every branch to scale, even a very long one to an outgroup",
     FIELD(options.to_scale), FLAG, .commands = DIST | TREE},

    {"Queries:", .kind = HEADING},
    {"query", "GENOME",
     "compare only this genome with the others, and write tsv; may be given several times",
     .kind = OPERAND, QUERY_GENOME, .commands = DIST},
    {"query-records", NULL, "treat each sequence in a query file as a query", FIELD(query_records),
     FLAG, .commands = DIST},
    {"nearest", "N", "keep only the N closest genomes for each query; implies --distance subs",
     FIELD(options.nearest), INTEGER, 1, KACS_MAX_GENOMES, .commands = DIST},
    {"nearest", "N", "the number of hits for each query [5]", FIELD(options.nearest), INTEGER, 1,
     KACS_MAX_GENOMES, .commands = SEARCH},

    {"SNPs:", .kind = HEADING},
    {"reference", "FILE", "the reference genome for all SNPs [chosen among the genomes]",
     FIELD(reference.path), TEXT, .commands = MATRIX | SNPS, .for_genomes = true},
    {"core", "SHARE",
     "use only the sites present in at least this fraction of the genomes, from 0 to 1",
     FIELD(options.core), SHARE, 0, 100, MATRIX | SNPS, .for_genomes = true},
    {"mask", "FILE", "a BED file of reference regions to leave out", FIELD(options.mask), TEXT,
     .commands = MATRIX | SNPS, .for_genomes = true},
    {"no-filter", NULL,
     "keep dense SNPs (probable recombination), and SNPs near contig ends and indels",
     FIELD(options.no_filter), FLAG, .commands = MATRIX | SNPS, .for_genomes = true},

    {"Matches with k errors:", .kind = HEADING},
    {"errors", "N", "the number of errors (k) allowed in a match; this is not a k-mer length [2]",
     FIELD(options.errors), INTEGER, 0, KACS_MAX_ERRORS, ALL, 'k', .for_genomes = true},
    {"model", "hamming|edit",
     "hamming allows only mismatches, and edit also insertions and deletions [hamming]",
     FIELD(options.model), CHOICE, .commands = ALL, 'm', .for_genomes = true},
    {"strand", "both|forward", "the strands to search [both for DNA]", FIELD(options.strand),
     CHOICE, KACS_STRAND_BOTH, .commands = ALL | SNPS, .for_genomes = true},
    {"method", "auto|yfast|greedy",
     "auto and yfast are exact; greedy is faster for a large k, but may miss the longest matches "
     "[auto]",
     FIELD(options.method), CHOICE, .commands = ALL, .for_genomes = true},

    {"Large runs:", .kind = HEADING},
    {"threads", "N", "the number of threads [all available CPUs]", FIELD(options.threads), INTEGER,
     1, KACS_MAX_THREADS, ALL | GENOMES, 't'},
    {"max-memory", "SIZE", "the most memory to use, such as 500M or 8G [all available]",
     FIELD(options.max_memory), SIZE, .commands = EVERY},
    {"dry-run", NULL, "only estimate the number of pairs, the memory and the time", FIELD(dry_run),
     FLAG, .commands = MATRIX, .for_genomes = true},
    {"store", "DIR",
     "save finished pairs and assembled reads in this folder, and reuse them in later runs",
     FIELD(options.store), TEXT, .commands = MATRIX | SNPS | QC, .for_genomes = true},
    {"store", "DIR", "save assembled reads in this folder, and reuse them in later runs",
     FIELD(options.store), TEXT, .commands = ADD | SEARCH},
    {"shard", "I/N",
     "split the work into N jobs and run job I, saving to --store; a last run without --shard "
     "writes the result",
     .kind = SHARD, .commands = DIST | TREE, .for_genomes = true},
    {"shard", "I/N",
     "split the samples into N parts and add only part I; merge the databases later with 'kacs "
     "add'",
     .kind = SHARD, .commands = ADD},
    {"compact", NULL, "first rewrite the store as one file, dropping duplicate and damaged results",
     FIELD(compact), FLAG, .commands = STORE},

    {"Messages:", .kind = HEADING},
    {"verbose", NULL, "also show details, such as read depths and what the SNP filters removed",
     FIELD(verbose), FLAG, .commands = EVERY, 'v'},
    {"quiet", NULL, "show only warnings and errors", FIELD(quiet), FLAG, .commands = EVERY, 'q'},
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
    HELP_COLUMN = 26,
    HELP_WIDTH = 80
};

/* The length of the words that fit the rest of a line. */
static int fitting_length(const char *text)
{
    const int room = HELP_WIDTH - HELP_COLUMN;
    if (strlen(text) <= (size_t)room)
        return (int)strlen(text);
    int length = room;
    while (length > 0 && text[length] != ' ')
        length--;
    return length > 0 ? length : (int)strcspn(text, " ");
}

static void put_option(const kacs_option_spec *o, FILE *stream)
{
    int width = o->letter ? fprintf(stream, "  -%c, ", o->letter) : fprintf(stream, "      ");
    width +=
        fprintf(stream, "--%s%s%s", o->name, o->value ? " " : "", kacs_option_value_of(o).text);
    if (width >= HELP_COLUMN - 1) {
        (void)fputc('\n', stream);
        width = 0;
    }
    for (const char *text = o->help; *text; width = 0) {
        const int length = fitting_length(text);
        (void)fprintf(stream, "%*s%.*s\n", HELP_COLUMN - width, "", length, text);
        text += length + (text[length] == ' ');
    }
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
