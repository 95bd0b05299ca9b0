#!/bin/bash
# Balanced minimum evolution against ape's fastme.bal, and on thousands of taxa.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

ape() { # WORD...
    Rscript "$(dirname "$0")/refine.R" "$@"
}

simulated() { # KIND TAXA SEED
    generate "refine-$1-$2-$3.phy" ape simulate "$@"
    echo "refine-$1-$2-$3.phy"
}

# Lengths that agree to nine digits are equal.
compare() { # LABEL MATRIX...
    for matrix in "${@:2}"; do
        echo "$(improve 1e9 kacs tree -t 1 --refine --matrix "$matrix") $(ape compare "$matrix" last.out)"
    done | awk -v label="$1" '
        { change = $2 / $3 - 1; sum += change; ours += $1; theirs += $4 }
        { shorter += change < -1e-9; longer += change > 1e-9 }
        END { printf "| %s | %d | %d | %d | %.4f%% | %.2f | %.2f |\n", label, shorter,
              NR - shorter - longer, longer, 100 * sum / NR, ours / NR, theirs / NR }'
}

table "The balanced length of \`kacs tree --refine\` against that of \`fastme.bal\`:" \
    Matrices Shorter Equal Longer "Mean change" "Seconds, kacs" "Seconds, ape"
for kind in noisy noisier clock snps; do
    matrices=()
    for taxa in 10 20 30 50 75 100 150 200 300 600; do
        matrices+=("$(simulated $kind $taxa 1)")
    done
    compare "$kind, 10 to 600 taxa" "${matrices[@]}"
done
for set in ${data:+hiv500 sars418}; do
    generate "$set.fasta" gzip -dc "$data/$set.fasta.gz"
    generate "refine-$set.phy" kacs dist -q -f phylip-lower "$set.fasta"
    compare "$set" "refine-$set.phy"
done

table "The tree of 5,000 taxa, on one thread:" Matrix "Seconds, joined" "Seconds, refined" "Peak MiB, refined"
for kind in noisy snps; do
    matrix=$(simulated $kind 5000 1)
    measured=$(seconds_and_peak kacs tree -t 1 --refine --matrix "$matrix")
    row $kind "$(seconds kacs tree -t 1 --matrix "$matrix")" "${measured% *}" "${measured#* }"
done
