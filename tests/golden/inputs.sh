#!/bin/bash
# Writes the inputs of the golden commands into this folder, from the genomes under $EXAMPLES.
set -eu
export LC_ALL=C

letters() { # FILE COUNT
    gzip -dcf "$1" | grep -v '^>' | tr -d '\n' | head -c "$2"
}

cp -r "$EXAMPLES/mitochondria" .
mkdir short drafts
for name in chicken fugu human mouse; do
    { echo ">$name" && letters "mitochondria/$name.fa" 2500 && echo; } >"short/$name.fa"
    # Each codon becomes one amino acid, by a made-up code.
    letters "mitochondria/$name.fa" 6000 | fold -w 3 | awk -v name="$name" '
        BEGIN { print ">" name }
        {
            code = 0
            for (i = 1; i <= 3; i++) code = 4 * code + index("ACGT", substr($0, i, 1))
            printf "%s", substr("ACDEFGHIKLMNPQRSTVWY", 1 + code % 20, 1)
        }
        END { print "" }' >>proteins.fa
done

# Contigs with a run of N each, and one of them twice, so that there are ties between copies.
for name in ELS37 G27 Puno120 SJM180; do
    letters "$EXAMPLES/helicobacter/$name.fasta.gz" 60000 | fold -w 15000 | awk '
        { print ">contig" NR "\n" substr($0, 1, 9000) "NNNNN" substr($0, 9006) }
        NR == 2 { print ">copy\n" substr($0, 2000, 3000) }' >"drafts/$name.fa"
done

letters mitochondria/human.fa 1500 |
    awk '{ for (i = 1; i < 1400; i += 35) print ">read" i "\n" substr($0, i, 40) "A" substr($0, i + 41, 59) }' >reads.fa

printf 'short/%s.fa\t%s\n' human 'Homo sapiens (é)' mouse '=mouse' fugu 'Homo sapiens [2]' \
    chicken "G. 'gallus'" >names.txt
