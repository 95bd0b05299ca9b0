#!/bin/bash
# Pairs beside ALFRED, the other exact program, and beside the rival. Without one, its columns stay
# empty.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

compare() { # LABEL K X Y [OPTION]...
    local run=(dist -t 1 -k "$2" "${@:3}") own other="" slow=""
    own=$(seconds kacs "${run[@]}")
    [[ ! $rival ]] || other=$(seconds "$rival" "${run[@]}")
    if [[ $alfred && $* == *forward* ]]; then
        slow=$(seconds_once "alfred-$2-$3-$4" "$alfred" -f "$3,$4" -o alfred.out -k "$2")
    fi
    row "$1" "$2" "$own" "$other" "${other:+$(ratio "$other" "$own")}" "$slow" "${slow:+$(ratio "$slow" "$own")}"
}

table "Seconds on one thread:" Genomes k kacs Rival "Rival / kacs" ALFRED "ALFRED / kacs"
for other in ELS37 COL; do
    for k in 2 3; do
        compare "G27/$other, forward" $k G27.fasta "$other.fasta" --strand forward
    done
done
pair=(G27.fasta ELS37.fasta)
compare "G27/ELS37, forward, \`yfast\`" 2 "${pair[@]}" --strand forward --method yfast
compare "G27/ELS37, \`yfast\`" 2 "${pair[@]}" --method yfast
compare G27/ELS37 2 "${pair[@]}"
compare "G27/ELS37, edit" 2 "${pair[@]}" -m edit
