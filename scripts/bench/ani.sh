#!/bin/bash
# The ANI of `subs` beside FastANI's, for all pairs of strains within a species.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# FastANI has a value for each direction, and their mean counts.
compare() { # SPECIES FILES
    tr ' ' '\n' <<<"$2" >strains.txt
    fastANI --ql strains.txt --rl strains.txt -o fastani.tsv 2>last.err
    kacs dist -q --distance subs -f tsv --list strains.txt | awk -v species="$1" '
        NR == FNR { gsub(/\.fasta/, ""); peer[$1, $2] = $3; next }
        FNR == 1 { for (n = 1; n <= NF; n++) column[$n] = n; next }
        {
            gap = $column["ani"] - (peer[$1, $2] + peer[$2, $1]) / 2
            if (!pairs++) least = greatest = gap
            if (gap < least) least = gap
            if (gap > greatest) greatest = gap
        }
        END { printf "| *%s* | %d | %+.2f | %+.2f |\n", species, pairs, least, greatest }' fastani.tsv -
}

table "ANI of kacs less that of FastANI, in points:" Species Pairs Least Greatest
compare "H. pylori" "$pylori"
compare "S. aureus" "$aureus"
compare "E. coli" "MG1655-K12.fasta DH1.fasta"
compare "V. cholerae" "H1.fasta O1_Inaba.fasta O1_biovar.fasta O395.fasta"
