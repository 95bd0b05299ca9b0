#!/bin/bash
# Fails if a file of src includes a header of a later folder in the list below, which is the order
# in which the data flows. So no includes can run in a circle either.
set -euo pipefail
cd "$(dirname "$0")/../src"

layers="core seq kernel assemble translate database input/files input
    match/index match/extend match/model match/window match/join match/bulk match match/collection
    match/problems align align/protein sketch pairs pairs/read pairs/write store
    compare/engine compare/snps compare placement tree cluster report/metadata report/figure
    report/page report output command cli"

grep -r --include='*.[ch]' '^#include "' -- * | awk -F '[:"]' -v layers="${layers//$'\n'/ }" '
    function folder(path) { return sub(/\/[^\/]*$/, "", path) ? path : "" }
    BEGIN { count = split(layers, names, " "); for (n = 1; n <= count; n++) rank[names[n]] = n }
    !(folder($1) in rank) { print "src/" $1 ": its folder is not among the layers"; failed = 1; next }
    folder($3) != "" && (rank[folder($3)] > rank[folder($1)] || folder($1) == "cli" && folder($3) != "cli") {
        print "src/" $1 ": it may not include " $3
        failed = 1
    }
    END { exit failed }' >&2
