#!/bin/bash
# Collections beside the rival, another build of kacs, whose matrix must be the same.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# On two threads, prints the best seconds of three runs, and then the percentage of the work that one
# thread did alone. Idle threads sleep, so that time is what the process lacks to keep two
# processors busy.
on_two_threads() { # ARGUMENT...
    local TIMEFORMAT='%R %U %S'
    for _ in 1 2 3; do
        time kacs dist -t 2 "$@" >last.out 2>last.err
    done 2>&1 | sort -n |
        awk 'NR == 1 { printf "%.3f %.1f%%\n", $1, 100 * (2 * $1 - $2 - $3) / ($2 + $3) }'
}

compare() { # LABEL KEY ARGUMENT...
    local one peak two serial forecast other=""
    read -r one peak <<<"$(best_and_peak kacs dist -t 1 "${@:3}")"
    cksum <last.out >"$2.sum"
    if [[ $rival ]]; then
        other=$(seconds_once "rival-$2" "$rival" dist -t 1 -o "rival-$2.phy" "${@:3}")
        cksum <"rival-$2.phy" | cmp - "$2.sum"
    fi
    read -r two serial <<<"$(on_two_threads "${@:3}")"
    cksum <last.out | cmp - "$2.sum"
    forecast=$(kacs dist -t 1 --dry-run "${@:3}" 2>last.err | awk '$1 == "estimated_seconds" { print $2 }')
    row "$1" "$one" "$other" "${other:+$(ratio "$other" "$one")}" "$peak" "$(ratio "$one" "$two")" "$serial" \
        "$forecast"
}

table "Seconds on one thread, and the gain from a second:" Genomes kacs Rival "Rival / kacs" "Peak MiB" \
    "One thread / two" "Serial share" Forecast
mkdir -p copies
for n in {1..16}; do
    generate "copies/$n.fa" simulate mutate "$n" 0.0000086 <MG1655-K12.fasta
done
compare "16 copies of *E. coli* with 40 SNPs each" copies copies
for genome in COL MG1655-K12; do
    generate "$genome.faa" simulate proteins 2000 <"$genome.fasta"
done
compare "2,000 proteins each of *S. aureus* and *E. coli*" proteins COL.faa MG1655-K12.faa
compare "G27 and ELS37, \`-m edit\`" pylori-edit -m edit G27.fasta ELS37.fasta
[[ $data ]] || exit 0

for set in sars418 hiv500; do
    generate "$set.fasta" gzip -dc "$data/$set.fasta.gz"
    compare "$set" "$set" "$set.fasta"
done
unpack ecoli19 >/dev/null
compare ecoli19 ecoli19 ecoli19
unpack_pneumococci
compare pneumo64 pneumo64 --list pneumo64.txt
awk 'NR % 8 == 1' pneumo64.txt >pneumo8.txt
compare "Every eighth of pneumo64, \`-m edit\`" pneumo8-edit -m edit --list pneumo8.txt
compare "pneumo64, \`-m edit\`" pneumo64-edit -m edit --list pneumo64.txt
