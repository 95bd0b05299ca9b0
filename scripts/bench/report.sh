#!/bin/bash
# How large a report is, and how soon it answers in each browser.
here=$(dirname "$0")
# shellcheck source=scripts/bench/common.sh
. "$here/common.sh"
# shellcheck source=tests/report/browser.sh
. "$here/../../tests/report/browser.sh"

measure() { # LABEL PAGE TREE-ARGUMENT...
    local browser size times
    kacs tree -q --report "$2" "${@:3}" >last.out 2>last.err
    size=$(calc %.1f "$(stat -c %s "$2") / 1e6")
    append_modules "$2" "$here/../../tests/report/reader.js" "$here/report_times.js"
    for browser in chromium firefox; do
        read -ra times <<<"$(verdict_in "$browser" "$2" 1280)"
        row "$1" "$size" "${browser^}" "${times[@]}"
    done
}

wards() {
    awk 'BEGIN { print "name,ward,week" } /^>/ { print substr($1, 2) ",ward " ++n % 12 "," n % 52 }'
}

table "The report: seconds to open it, and of the slowest click of each kind:" Genomes MB Browser Open \
    "Sort a table" "Set the threshold" "Find and choose a genome" "Choose the largest cluster" "Switch the tree"
if [[ $data ]]; then
    unpack_pneumococci
    measure "616 pneumococci" report616.html --metadata "$data/pneumo/metadata.tsv" pneumo616
fi
generate virus.fa simulate random 1 30000
[[ -e viruses5000.fasta ]] || simulate viruses 1 5000 1 viruses5000 <virus.fa
wards <viruses5000.fasta >wards.csv
measure "5,000 simulated viruses" report5000.html --metadata wards.csv viruses5000.fasta
generate clade5000.fasta simulate clade 1 5000 1000 0.005 2>last.err
wards <clade5000.fasta >wards.csv
measure "5,000 simulated genes, by ACS" genes5000.html -k 0 --metadata wards.csv clade5000.fasta
