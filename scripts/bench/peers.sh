#!/bin/bash
# The default matrix beside the usual heuristics.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

mash_matrix() {
    mash triangle -p 1 "$@"
}

compare() { # LABEL FILES
    local files auto yfast andi
    read -ra files <<<"$2"
    auto=$(seconds kacs dist -t 1 "${files[@]}")
    yfast=$(seconds kacs dist -t 1 --method yfast "${files[@]}")
    andi=$(seconds andi -t 1 -j "${files[@]}")
    row "$1" "$auto" "$yfast" "$andi" "$(seconds phylonium -t 1 "${files[@]}")" \
        "$(seconds mash_matrix "${files[@]}")" "$(ratio "$auto" "$andi")"
}

table "Seconds for the default matrix on one thread:" Genomes auto yfast andi phylonium Mash "auto / andi"
compare "5 *H. pylori*" "$pylori"
compare "5 *S. aureus*" "$aureus"
[[ ! $data ]] || compare ecoli19 "$(unpack ecoli19)"
