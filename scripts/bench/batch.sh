#!/bin/bash
# Many genomes: the store, shards, the bootstrap and a large tree.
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
    versus "With a store against without" "$(seconds fresh_store "$hiv")" "$plain"
    versus "Adding 10 genomes against the first run" "$(seconds add_genomes)" "$plain"
    versus "8 shards against one run" "$(seconds all_shards)" "$plain"
fi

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
