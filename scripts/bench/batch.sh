#!/bin/bash
# Many genomes: the store, shards and the bootstrap.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

fresh_store() { # OPTION...
    rm -rf store
    kacs dist -t 1 --store store "$@"
}

add_genomes() {
    cp -r store grown
    kacs dist -t 1 --store grown --records "$hiv" ten.fa
    rm -r grown
}

all_shards() {
    rm -rf sharded
    for shard in 1 2 3 4 5 6 7 8; do
        kacs dist -t 1 --store sharded --shard $shard/8 "$hiv"
    done
}

table "Seconds on one thread:" "A against B" A B "A / B"
for distance in acs subs; do
    tree="kacs tree -t 1 --distance $distance $pylori"
    duel "5 *H. pylori*, $distance: 100 replicates against none" "$tree --bootstrap 100" "$tree"
done

if [[ $data ]]; then
    hiv=hiv500.fasta
    generate "$hiv" gzip -dc "$data/$hiv.gz"
    awk '/^>/ { n++ } n <= 10 { print /^>/ ? ">new" n : substr($0, 2) }' "$hiv" >ten.fa
    plain=$(seconds kacs dist -t 1 "$hiv")
    versus "hiv500 against andi" "$plain" "$(seconds andi -t 1 "$hiv")"
    # A shared machine drifts by more than the store costs, so these two run at the same time.
    mkdir -p beside
    (cd beside && seconds kacs dist -t 1 "../$hiv" >plain.seconds) &
    stored=$(seconds fresh_store "$hiv")
    wait $!
    versus "With a store against without" "$stored" "$(cat beside/plain.seconds)"
    versus "Adding 10 genomes against the first run" "$(seconds add_genomes)" "$plain"
    versus "8 shards against one run" "$(seconds all_shards)" "$plain"
fi
