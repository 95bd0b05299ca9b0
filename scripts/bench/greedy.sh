#!/bin/bash
# The greedy method's speed beside kmacs, and its error against the exact distance.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

distance() {
    kacs dist -f tsv --strand forward "$@" | awk 'NR == 2 { print $3 }'
}

table "Seconds on one thread, forward strand:" Genomes k "greedy, Hamming" "greedy, edit" kmacs
for pair in G27/ELS37 COL/N315; do
    files=("${pair%/*}.fasta" "${pair#*/}.fasta")
    cat "${files[@]}" >both.fa
    for k in 2 10 100; do
        run=(kacs dist -t 1 --strand forward --method greedy -k "$k" "${files[@]}")
        row "$pair" $k "$(seconds "${run[@]}")" "$(seconds "${run[@]}" -m edit)" \
            "${kmacs:+$(seconds "$kmacs" both.fa $k)}"
    done
done

errors() { # LABEL X Y MODEL K...
    local cells=()
    for k in "${@:5}"; do
        cells+=("k = $k: $(calc %+.1f%% "100 * ($(distance -k "$k" -m "$4" --method greedy "$2" "$3") / \
            $(distance -k "$k" -m "$4" "$2" "$3") - 1)")")
    done
    row "$1" "$4" "$(printf '%s; ' "${cells[@]}" | sed 's/; $//')"
}

table "The greedy distance against the exact one, forward strand:" Genomes Model Error
errors G27/ELS37 G27.fasta ELS37.fasta hamming 1 2 5
errors G27/ELS37 G27.fasta ELS37.fasta edit 1 2
errors COL/N315 COL.fasta N315.fasta hamming 1 2 5
errors COL/N315 COL.fasta N315.fasta edit 1 2
for model in hamming edit; do
    errors "Human/mouse mitochondria" "$examples"/mitochondria/{human,mouse}.fa $model 2 10 100
done
