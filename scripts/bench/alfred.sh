#!/bin/bash
# kacs beside ALFRED, the other exact program. Without ALFRED, its columns stay empty.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

time_alfred() { # K X Y
    seconds_once "alfred-$1-$(basename "$2")-$(basename "$3")" "$alfred" -f "$2,$3" -o alfred.out -k "$1"
}

compare() { # LABEL K ALFRED-SECONDS GENOME...
    local run=(kacs dist -t 1 --strand forward -k "$2" "${@:4}") auto yfast
    auto=$(seconds "${run[@]}")
    yfast=$(seconds "${run[@]}" --method yfast)
    row "$1" "$2" "$auto" "$yfast" "$3" "${3:+$(ratio "$3" "$auto")}" "${3:+$(ratio "$3" "$yfast")}"
}

# ALFRED's time for all pairs is the mean of three of them, times their number.
compare_set() { # LABEL K GENOME...
    local files=("${@:3}") count=$(($# - 2)) sum=0 total=""
    if [[ $alfred ]]; then
        for n in 0 1 2; do
            sum="$sum + $(time_alfred "$2" "${files[n * count / 6]}" "${files[(n + 3) * count / 6]}")"
        done
        total=$(calc %.0f "($sum) / 3 * $count * ($count - 1) / 2")
    fi
    compare "$1" "$2" "$total" "${files[@]}"
}

table "Seconds on one thread, forward strand:" Genomes k auto yfast ALFRED "ALFRED / auto" "ALFRED / yfast"
for pair in G27/ELS37 COL/N315 G27/COL; do
    files=("${pair%/*}.fasta" "${pair#*/}.fasta")
    for k in 1 2 3; do
        compare "$pair" $k "${alfred:+$(time_alfred $k "${files[@]}")}" "${files[@]}"
    done
done
if [[ $data ]]; then
    compare_set primates27 5 "$data"/primates27/*.fasta
    split_records roseobacter32 <"$data/roseobacter32/proteins.fasta"
    compare_set roseobacter32 3 roseobacter32/*.fasta
fi
