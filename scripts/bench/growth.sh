#!/bin/bash
# How the time for SNPs grows with ten times the genomes. It needs 4 GB of disk while it runs.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# Only identical pairs are written, so the output takes no time.
measure() { # GENOME
    seconds_and_peak kacs dist -t 1 --distance snps --max-memory 4G -f tsv --max-distance 0 "$1"
    rm -r isolates*
}

viruses() { # COUNT
    simulate random 1 30000 | simulate viruses 1 "$1" 2 isolates
    measure isolates.fasta
}

bacteria() { # COUNT
    simulate bacteria 1 "$1" 100 isolates drafts <G27.fasta
    measure isolates
}

compare() { # LABEL KIND COUNT
    local few many
    few=$("$2" "$3")
    many=$("$2" $((10 * $3)))
    row "$1" "$3" "${few% *}" "${many% *}" "$(ratio "${many% *}" "${few% *}")" "${many#* }"
}

rm -rf isolates*
table "Seconds for the SNPs of n and 10 n genomes, on one thread under \`--max-memory 4G\`:" Genomes n \
    "For n" "For 10 n" Growth "Peak MiB"
compare "Viruses of 30 kb with runs of N" viruses 1000
compare "Drafts of *H. pylori*" bacteria 200
