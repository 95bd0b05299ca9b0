#!/bin/bash
# Hundreds of drafts of one species, beside phylonium. It takes a quarter of an hour or more.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

[[ $data ]] || exit 0
unpack_pneumococci
table "Seconds for pneumo616 on one thread:" kacs phylonium "kacs / phylonium" "Peak MiB"
read -r seconds peak <<<"$(seconds_and_peak kacs dist -t 1 pneumo616)"
phylonium=$(seconds phylonium -t 1 pneumo616/*.fa)
row "$seconds" "$phylonium" "$(ratio "$seconds" "$phylonium")" "$peak"
