#!/bin/bash
# The error of the counts on drafts from a real assembler. The drafts take some minutes each, once
# for each work folder. The true counts leave out recombined stretches, as an outbreak lab does.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# Pairs of 150 letters at 30-fold coverage.
assemble() { # GENOME SEED
    rm -rf megahit
    art_illumina -ss HS25 -p -l 150 -f 30 -m 400 -s 50 -na -q -rs "$2" -i "$1" -o simulated-reads >last.err 2>&1
    megahit -t "$(nproc)" -1 simulated-reads1.fq -2 simulated-reads2.fq -o megahit >last.err 2>&1
    cat megahit/final.contigs.fa
    rm -r megahit simulated-reads?.fq
}

# The count of `subs` is its column `differences`.
compare() { # LABEL FOLDER TRUE-COUNTS
    local distance
    for setting in snps "snps --reference COL.fasta" subs; do
        read -ra distance <<<"$setting"
        kacs dist -q --distance "${distance[@]}" -f tsv "$2" | awk -v label="$1" -v distance="$setting" '
            NR == FNR { truth[$1, $2] = truth[$2, $1] = $3; next }
            FNR == 1 { for (n = 1; n <= NF; n++) column[$n] = n; next }
            {
                error = $column[distance == "subs" ? "differences" : "distance"] - truth[$1, $2]
                if (!pairs++) least = greatest = error
                if (error < least) least = error
                if (error > greatest) greatest = error
                errors += error
                total += truth[$1, $2]
            }
            END {
                printf "| %s | %s | %.1f | %+.1f | %+d | %+d |\n", label, distance, total / pairs,
                    errors / pairs, least, greatest
            }' "$3" -
    done
}

simulate bacteria 1 6 5 finished finished <COL.fasta
mkdir -p assembled reassembled
for n in {1..6}; do
    generate "assembled/t$n.fasta" assemble "finished/t$n.fasta" "$n"
done
cp assembled/t1.fasta reassembled
for seed in 7 8; do
    generate "reassembled/seed$seed.fasta" assemble finished/t1.fasta $seed
done
printf 't1\tseed7\t0\nt1\tseed8\t0\nseed7\tseed8\t0\n' >reassembled.tsv

table "Counts less the true SNPs, for drafts by ART and MEGAHIT:" Drafts Distance "Mean true count" \
    "Mean error" Least Greatest
compare "Six isolates of *S. aureus*" assembled finished.tsv
compare "One isolate, three times" reassembled reassembled.tsv
