#!/bin/bash
# Counts of SNPs on real drafts: in a large run and alone, and beside Snippy's.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"
[[ $data ]] || exit 0

counts() { # ARGUMENT...
    kacs dist -q --distance snps -f tsv "$@" 2>last.err | tail -n +2 | cut -f 1-3
}

# Reads two counts a line.
compare() { # LABEL
    awk -v label="$1" '{ first += $1; second += $2; apart += $1 > $2 ? $1 - $2 : $2 - $1 }
        END { printf "| %s | %d | %.3f | %.2f |\n", label, NR, first / second, apart / NR }'
}

table "Counts of close pairs:" Comparison Pairs "Ratio of sums" "Mean difference"
unpack_pneumococci
counts --max-distance 30 pneumo616 | while read -r x y count; do
    echo "$count $(counts "pneumo616/$x.fa" "pneumo616/$y.fa" | cut -f 3)"
done | compare "pneumo616, within 30 SNPs: in the whole run, and each pair alone"

[[ -d listeria22 ]] || zstd -dc --long=27 "$data/listeria/listeria22.tar.zst" | tar x
counts listeria22 | awk -F '\t' '
    NR == 1 { split($0, names) }
    NR == FNR { for (n = 2; n <= NF; n++) snippy[$1, names[n]] = $n; next }
    snippy[$1, $2] <= 30 { print $3, snippy[$1, $2] }' "$data/listeria/snippy.tsv" - |
    compare "listeria22, within 30 SNPs by Snippy: kacs, and Snippy"
