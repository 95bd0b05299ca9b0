#!/bin/bash
# What the screen loses. Commands that align only the pairs which their sketches pick are held against
# the table of all pairs. SCREEN_PNEUMO616=yes adds that set, which takes about half a CPU hour.
# Nothing is timed here, so a store spares aligning a pair twice. It has no say in which are picked.
sections=$(dirname "$0")
# shellcheck source=scripts/bench/common.sh
. "$sections/common.sh"

# A mixed collection always has warnings, so messages are shown only after a failure.
quietly() { # COMMAND ARGUMENT...
    kacs "$@" --store screen.store 2>last.err || only_warned kacs
}

judge() { # SET QUESTION ANI TABLE
    awk -F '\t' -v question="$2" -v limit="$3" -f "$sections/screen.awk" "$1.pairs.tsv" "$4"
}

# The Jukes-Cantor distance of an ANI, rounded up as kacs writes distances.
distance_of() { # ANI
    calc %.10f "-0.75 * log(1 - (100 - $1) / 75) + 1e-10"
}

links_and_clusters() { # SET ANI
    quietly dist --list "$1.txt" --distance subs --max-distance "$(distance_of "$2")" >close.tsv
    quietly cluster --list "$1.txt" --ani "$2" --linkage single >single.tsv
    quietly cluster --list "$1.txt" --ani "$2" >clusters.tsv
    row "$1" "$2" "$(judge "$1" links "$2" close.tsv)" "$(judge "$1" components "$2" single.tsv)" \
        "$(judge "$1" members "$2" clusters.tsv)" "$(judge "$1" representatives "$2" clusters.tsv)" \
        "$(judge "$1" nearest "$2" clusters.tsv)"
}

# A query's own copy is among the others, so its best hit is one of the first two.
best_hits() { # SET
    local queries
    mapfile -t queries < <(sed 's/^/--query=/' "$1.txt")
    quietly dist --nearest 2 "${queries[@]}" --list "$1.txt" >hits.tsv
    row "$1" "$(judge "$1" hits 0 hits.tsv)"
}

[[ $data ]] || exit 0
unpack_bag
sets=(bag119)
if [[ ${SCREEN_PNEUMO616:-} == yes ]]; then
    printf '%s\n' pneumo616/*.fa >pneumo616.txt
    sets+=(pneumo616)
fi

table "The screen against all pairs:" Genomes ANI "Links missed" "Components that differ" \
    "Members beyond the limit" "Pairs of representatives within it" "True \`nearest\`"
for set in "${sets[@]}"; do
    quietly dist --distance subs -f tsv --list "$set.txt" >"$set.pairs.tsv"
    for ani in 95 99 99.9; do
        links_and_clusters "$set" "$ani"
    done
done

table "Each genome as a query against the others:" Genomes "Best hits that differ"
for set in "${sets[@]}"; do
    best_hits "$set"
done
