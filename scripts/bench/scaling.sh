#!/bin/bash
# kacs beside itself: models, threads, kernels, lengths and repeats.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

one="kacs dist -t 1"
pair="G27.fasta ELS37.fasta"
table "Seconds at the defaults on one thread, unless stated:" "A against B" A B "A / B"
for k in 1 2; do
    duel "G27/ELS37, k = $k: edit against Hamming" "$one -k $k -m edit $pair" "$one -k $k $pair"
done
duel "G27/ELS37: one thread against two" "$one $pair" "kacs dist -t 2 $pair"
duel "5 *H. pylori*: one thread against two" "$one $pylori" "kacs dist -t 2 $pylori"
best=$(kacs --version | sed -n 's/kernel: //p')
unrelated="$one -k 3 G27.fasta COL.fasta"
for kernel in avx2 portable; do
    if [[ $kernel != "$best" ]] && KACS_KERNEL=$kernel kacs --version >/dev/null 2>&1; then
        duel "G27/COL, k = 3: $kernel against $best" "env KACS_KERNEL=$kernel $unrelated" "$unrelated"
    fi
done

for mb in 5 50; do
    generate "x$mb.fa" simulate random 1 "${mb}000000"
    generate "y$mb.fa" simulate mutate 2 0.02 <"x$mb.fa"
done
duel "Pairs 2% apart: 50 Mb against 5 Mb" "$one x50.fa y50.fa" "$one x5.fa y5.fa"
versus "The same, in peak MB" $(($(peak_bytes kacs dist -t 1 x50.fa y50.fa) / 1000000)) \
    $(($(peak_bytes kacs dist -t 1 x5.fa y5.fa) / 1000000))

generate random1.fa simulate random 1 1000000
generate random2.fa simulate random 2 1000000
repeat() { # LABEL UNIT NOISE
    simulate repeat 1000000 "$2" >repeat.fa
    simulate mutate 1 "$3" <repeat.fa >repeat1.fa
    simulate mutate 2 "$3" <repeat.fa >repeat2.fa
    duel "1 Mb of $1 against random" "$one repeat1.fa repeat2.fa" "$one random1.fa random2.fa"
}
repeat poly-A A 0
repeat "TTAGGG with 0.1% noise" TTAGGG 0.001
repeat "a 171-letter satellite with 2% noise" "$(simulate random 3 171 | tail -n 1)" 0.02

table "Peak memory at the defaults:" Genomes "Bytes for each letter of the pair"
for pair in G27/ELS37 COL/N315 G27/COL; do
    bytes=$(peak_bytes kacs dist -f tsv "${pair%/*}.fasta" "${pair#*/}.fasta")
    row "$pair" "$(calc %.1f "$bytes / $(awk 'NR == 2 { print $6 + $7 }' last.out)")"
done

if [[ $data ]]; then
    table "Large k on primates27, on two threads:" k Seconds
    for k in 10 20; do
        row $k "$(seconds kacs dist -t 2 -k $k "$data/primates27")"
    done
fi
