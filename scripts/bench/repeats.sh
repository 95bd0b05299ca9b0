#!/bin/bash
# How the time grows on the inputs that could make it quadratic.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# Two relatives, which differ by half as much as each does from the perfect repeat.
satellite() { # LABEL UNIT NOISE LENGTH OPTIONS
    for length in "$4" "${4}0"; do
        simulate repeat "$length" "$2" | simulate mutate 1 "$3" >"first$length.fa"
        simulate mutate 2 "$(calc %f "$3 / 2")" <"first$length.fa" >"second$length.fa"
    done
    duel "$1" "kacs dist -t 1 $5 first${4}0.fa second${4}0.fa" "kacs dist -t 1 $5 first$4.fa second$4.fa"
}

# Each has 30 CA between up to 60 random letters on either side.
microsatellite_reads() { # COUNT
    simulate random 5 $(($1 * 120)) | tail -n 1 | fold -w 120 | awk '{
        repeat = sprintf("%30s", ""); gsub(/ /, "CA", repeat)
        printf ">r%d\n%s%s%s\n", NR, substr($0, 1, NR * 7 % 61), repeat, substr($0, 61, NR * 13 % 59) }'
}

table "Seconds on one thread, for ten times the input:" Input Large Small "Large / small"
satellite "800 kb of GGAAT with 2% noise" GGAAT 0.02 80000 ""
satellite "800 kb of a 171-letter satellite with 2% noise, edit" "$(simulate random 3 171 | tail -n 1)" 0.02 80000 "-m edit"
satellite "The same, \`subs\`" "$(simulate random 3 171 | tail -n 1)" 0.02 80000 "--distance subs"
for count in 1000 10000; do
    generate "microsatellite$count.fa" microsatellite_reads $count
done
for model in hamming edit; do
    overlaps="kacs overlaps -t 1 -m $model"
    duel "10,000 microsatellite reads, \`overlaps -m $model\`" "$overlaps microsatellite10000.fa" "$overlaps microsatellite1000.fa"
done
