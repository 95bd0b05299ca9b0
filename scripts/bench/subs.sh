#!/bin/bash
# Substitutions per site against the truth, and beside andi.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

subs() {
    kacs dist --distance subs -f tsv "$@" | awk 'NR == 2 { print $3 }'
}

andi_distance() {
    { andi -t 1 -j "$@" 2>/dev/null || true; } | awk 'NR == 2 { print $3 }'
}

error() { # ESTIMATE TRUTH
    if [[ $1 == *nan ]]; then echo nan; else calc %+.1f%% "100 * ($1 / $2 - 1)"; fi
}

# The mean over so many pairs that the number of substitutions hardly varies.
mean() { # PROGRAM DISTANCE KIND
    local pairs sum=0
    pairs=$(calc %d "$2 < 0.01 ? 40 : 4")
    for seed in $(seq "$pairs"); do
        simulate random "$seed" 300000 >ancestor.fa
        simulate evolve "$seed" "$2" "$3" <ancestor.fa >relative.fa
        sum="$sum + $($1 ancestor.fa relative.fa)"
    done
    if [[ $sum == *nan* ]]; then echo nan; else calc %.9f "($sum) / $pairs"; fi
}

table "Error on simulated pairs of 300 kb:" "Substitutions per site" "kacs, clean" "andi, clean" \
    "kacs, messy" "andi, messy"
for distance in 0.001 0.01 0.05 0.1 0.2 0.3 0.4 0.5; do
    cells=()
    for kind in clean messy; do
        for program in subs andi_distance; do
            cells+=("$(error "$(mean $program $distance $kind)" $distance)")
        done
    done
    row $distance "${cells[@]}"
done

uneven_error() { # PROGRAM PROFILE RATE KIND
    local sum=0 truth=0
    for seed in 1 2 3 4; do
        simulate random "$seed" 300000 >ancestor.fa
        truth="$truth + $(simulate uneven "$seed" "${@:2}" <ancestor.fa 2>&1 >relative.fa)"
        sum="$sum + $($1 ancestor.fa relative.fa)"
    done
    if [[ $sum == *nan* ]]; then echo nan; else error "($sum)" "($truth)"; fi
}

table "Error where each 1,000 letters have their own rate:" Rates "kacs, clean" "andi, clean" \
    "kacs, indels" "andi, indels"
for profile in "gamma 0.01" "gamma 0.05" "gamma 0.1" "gamma 0.3" "islands 0.1" "islands 0.3" "islands 0.5" "islands 1"; do
    cells=()
    for kind in clean indels; do
        for program in subs andi_distance; do
            cells+=("$(uneven_error $program "${profile% *}" "${profile#* }" $kind)")
        done
    done
    row "$profile" "${cells[@]}"
done

# The figures of MUMmer's dnadiff are SNPs for each aligned letter.
table "Real pairs:" Genomes dnadiff kacs andi
while read -r x y dnadiff; do
    row "$x/$y" "$dnadiff" "$(kacs dist --distance subs -f tsv "$x.fasta" "$y.fasta" |
        awk 'NR == 2 { printf "%.3g", $8 / $9 }')" \
        "$(calc %.3g "$(andi_distance "$x.fasta" "$y.fasta")")"
done <<'PAIRS'
G27 ELS37 0.0424
COL N315 0.00842
COL USA300_FPR3757 0.000650
MG1655-K12 DH1 0.0000552
MG1655-K12 mg1655_contigs 0.0000186
PAIRS
