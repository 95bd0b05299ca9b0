#include "cli/cli.h"

const command dist_command = {
    .name = "dist",
    .bit = DIST,
    .operands = "GENOME...",
    .summary = "the distance matrix of two or more genomes",
    .description =
        "Writes the distance between every two genomes. A GENOME is a FASTA, FASTQ,\n"
        "GenBank, EMBL or GFF3 file, compressed or not; a folder of such files; an NCBI\n"
        "Datasets download; raw reads as FASTQ, SAM or BAM; or - for standard input.",
    .example = "kacs dist --distance subs -f tsv -o pairs.tsv genomes/",
    .run = run_results};
