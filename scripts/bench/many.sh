#!/bin/bash
# Thousands of small genomes, and their tree.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

mkdir -p small
simulate clade 1 5000 300 0.05 2>/dev/null |
    awk '/^>/ { close(file); file = "small/" substr($0, 2) ".fa"; print file } { print >file }' >small.txt
table "5,000 genomes of 300 letters, from a list, with at most 256 open files, on all threads:" Seconds "Peak MiB"
measured=$(ulimit -n 256 && seconds_and_peak kacs dist -k 0 --list small.txt -o small.phy)
row "${measured% *}" "${measured#* }"

table "Seconds for the tree of that matrix:" "A against B" A B "A / B"
versus "\`kacs tree\` against quicktree" "$(seconds kacs tree -t 1 --matrix small.phy)" \
    "$(seconds quicktree -in m small.phy)"
rm small.phy
