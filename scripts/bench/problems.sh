#!/bin/bash
# The paper's other problems.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

table "Seconds on one thread:" "A against B" A B "A / B"
if [[ $plcp ]]; then
    tr acgt ACGT <"$examples/mitochondria/human.fa" >human.fa
    versus "Human mitochondrion, k = 3, forward: the authors' PLCP against \`plcp\`" \
        "$(seconds "$plcp" -i human.fa -o plcp.out -k 3)" \
        "$(seconds kacs plcp -t 1 -k 3 --strand forward human.fa)"
fi
head -c "$(wc -c <G27.fasta)" COL.fasta >part.fa
versus "\`plcp\` of G27 against \`dist\` of G27 and as much of COL" \
    "$(seconds kacs plcp -t 1 G27.fasta)" "$(seconds kacs dist -t 1 G27.fasta part.fa)"

for reads in 100000 1000000; do
    generate "source$reads.fa" simulate random 4 $((reads * 150 / 20))
    generate "reads$reads.fa" simulate reads 5 $reads 150 <"source$reads.fa"
done
versus "\`overlaps\` at 20-fold coverage: 1,000,000 reads against 100,000" \
    "$(seconds kacs overlaps -t 1 reads1000000.fa)" "$(seconds kacs overlaps -t 1 reads100000.fa)"
