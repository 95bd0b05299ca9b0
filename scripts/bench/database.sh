#!/bin/bash
# Clusters by ANI, a database and its search, beside Mash and skani; and their growth with the number
# of genomes. FEW, 10,000 by default, is the size of the smaller simulated collection. The larger has
# ten times as many, and takes 4 GB of the work folder besides its database.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# One search for each query, each a process of its own with the query as its last argument.
median_seconds() { # QUERY-LIST COMMAND...
    local query
    while read -r query; do
        seconds "${@:2}" "$query" </dev/null
    done <"$1" | sort -g | awk '{ time[NR] = $1 } END { print time[int((NR + 1) / 2)] }'
}

# Of one run: its seconds, to the millisecond, and its peak in MiB.
once() { # COMMAND...
    local time
    time=$(improve 1e9 /usr/bin/time -f %M -o last.memory "$@")
    echo "$time $(($(<last.memory) / 1024))"
}

species_of_bag() {
    local own
    table "Seconds for the species of bag119 on one thread:" "A against B" A B "A / B"
    own=$(seconds kacs cluster -t 1 --ani 95 --list bag119.txt)
    versus "\`cluster --ani 95\` against \`mash triangle\`" "$own" "$(seconds mash triangle -p 1 -l bag119.txt)"
    [[ ! $skani ]] ||
        versus "Against \`skani triangle -E\`" "$own" "$(seconds "$skani" triangle -t 1 -E -l bag119.txt)"
}

all_pairs() {
    local own subs=(dist -t 1 --distance subs --list pneumo64.txt)
    table "Seconds for the ANI of all pairs of pneumo64 on one thread:" "A against B" A B "A / B"
    own=$(seconds kacs "${subs[@]}")
    versus "\`dist --distance subs\` against \`mash triangle\`" "$own" "$(seconds mash triangle -p 1 -l pneumo64.txt)"
    [[ ! $skani ]] ||
        versus "Against \`skani triangle\`" "$own" "$(seconds "$skani" triangle -t 1 -l pneumo64.txt)"
    [[ ! $rival ]] || versus "Against the rival" "$own" "$(seconds "$rival" "${subs[@]}")"
}

# The last 16 genomes are held out: first as the queries, and then as a week's new samples.
one_species() {
    local add peak mash search bases
    printf '%s\n' pneumo616/*.fa >all.txt
    head -n -16 all.txt >old.txt
    tail -n 16 all.txt >new.txt
    rm -rf all.kacs old.kacs all.skani old.skani

    table "Seconds for a database of pneumo616 on one thread:" "A against B" A B "A / B"
    read -r add peak <<<"$(once kacs add -t 1 all.kacs --list all.txt)"
    mash=$(seconds mash triangle -p 1 -l all.txt)
    versus "\`add\` against \`mash triangle\`" "$add" "$mash"
    [[ ! $skani ]] ||
        versus "Against \`skani sketch\`" "$add" "$(improve 1e9 "$skani" sketch -t 1 -l all.txt -o all.skani)"

    kacs add -q -t 1 old.kacs --list old.txt
    search=$(median_seconds new.txt kacs search -t 1 old.kacs)
    versus "One \`search\` of 600 against \`mash triangle\`" "$search" "$mash"
    mash sketch -p 1 -o old.msh -l old.txt 2>last.err
    versus "Against \`mash dist\` on a sketch" "$search" "$(median_seconds new.txt mash dist -p 1 old.msh)"
    if [[ $skani ]]; then
        "$skani" sketch -t 1 -l old.txt -o old.skani 2>last.err
        versus "Against \`skani search\`" "$search" "$(median_seconds new.txt "$skani" search -t 1 -d old.skani)"
    fi

    versus "Adding the last 16 against adding all" "$(improve 1e9 kacs add -t 1 old.kacs --list new.txt)" "$add"
    versus "\`cluster --threshold 15\` from the database against from files" \
        "$(seconds kacs cluster -t 1 --threshold 15 all.kacs)" \
        "$(seconds kacs cluster -t 1 --threshold 15 --list all.txt)"

    table "That database:" "Peak MiB of \`add\`" "MiB of the file" "Bytes for each base"
    bases=$(awk '!/^>/ { bases += length($0) } END { printf "%.0f", bases }' pneumo616/*.fa)
    row "$peak" "$(calc %.1f "$(wc -c <all.kacs) / 2^20")" "$(calc %.3f "$(wc -c <all.kacs) / $bases")"
    rm -rf all.kacs old.kacs all.skani old.skani
}

# Prints a line for each step, with its seconds and its peak.
measure_collection() { # GENOMES
    local peak
    simulate species 1 "$1" 40000 >collection.fa
    rm -f collection.kacs
    sync # or the disk is still busy with the genomes while they are added
    once kacs add -t 1 --records collection.kacs collection.fa
    once kacs cluster -t 1 --ani 95 collection.kacs
    once kacs cluster -t 1 --threshold 15 collection.kacs
    read -r _ peak <<<"$(once kacs search -t 1 collection.kacs query1.fa)"
    echo "$(median_seconds queries.txt kacs search -t 1 collection.kacs) $peak"
    rm collection.fa collection.kacs
}

growth() { # FEW MANY
    local n step a a_peak b b_peak
    # The queries are new relatives of one genome in each of the first five species.
    for n in 1 2 3 4 5; do
        simulate species 1 $((10 * n)) 40000 | tail -n 2 | simulate mutate "$n" 0.001 >"query$n.fa"
        echo "query$n.fa"
    done >queries.txt
    measure_collection "$1" >few.txt
    measure_collection "$2" >many.txt
    table "Simulated genomes of 40 kb in species of ten, on one thread:" Step "Seconds for $1" "For $2" Growth \
        "Peak MiB for $1" "For $2" Growth
    printf '%s\n' add "cluster --ani 95" "cluster --threshold 15" search | paste few.txt many.txt - |
        while read -r a a_peak b b_peak step; do
            row "\`$step\`" "$a" "$b" "$(ratio "$b" "$a")" "$a_peak" "$b_peak" "$(ratio "$b_peak" "$a_peak")"
        done
}

if [[ $data ]]; then
    unpack_bag
    species_of_bag
    all_pairs
    one_species
fi
growth "${FEW:-10000}" $((10 * ${FEW:-10000}))
