#!/bin/bash
# Genomes of one species, beside phylonium. It takes five minutes or more.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

compare() { # LABEL FILE...
    local seconds peak phylonium
    read -r seconds peak <<<"$(best_and_peak kacs dist -t 1 "${@:2}")"
    phylonium=$(seconds phylonium -t 1 "${@:2}")
    row "$1" "$seconds" "$phylonium" "$(ratio "$seconds" "$phylonium")" "$peak"
}

[[ $data ]] || exit 0
unpack_pneumococci
unpack ecoli19 >/dev/null
mapfile -t pneumo64 <pneumo64.txt
table "Seconds on one thread:" Genomes kacs phylonium "kacs / phylonium" "Peak MiB"
compare ecoli19 ecoli19/*.fasta
compare pneumo64 "${pneumo64[@]}"
compare pneumo616 pneumo616/*.fa
