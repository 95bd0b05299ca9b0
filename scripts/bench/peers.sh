#!/bin/bash
# The default matrix beside the usual heuristics.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

compare() { # LABEL FILES
    local files andi subs
    read -ra files <<<"$2"
    auto=$(seconds kacs dist -t 1 "${files[@]}")
    subs=$(seconds kacs dist -t 1 --distance subs "${files[@]}")
    andi=$(seconds andi -t 1 -j "${files[@]}")
    row "$1" "$auto" "$subs" "$andi" "$(seconds phylonium -t 1 "${files[@]}")" \
        "$(seconds mash triangle -p 1 "${files[@]}")" "$(ratio "$auto" "$andi")" "$(ratio "$subs" "$andi")"
}

table "Seconds for the default matrix on one thread:" Genomes acs subs andi phylonium Mash "acs / andi" "subs / andi"
compare "5 *H. pylori*" "$pylori"
compare "5 *S. aureus*" "$aureus"
if [[ $data ]]; then
    compare ecoli19 "$(unpack ecoli19)"
    table "ecoli19 under \`--max-memory 600M\`:" Seconds "Against no limit" "Peak MiB"
    measured=$(seconds_and_peak kacs dist -t 1 --max-memory 600M ecoli19)
    row "${measured% *}" "$(ratio "${measured% *}" "$auto")" "${measured#* }"
fi
