#!/bin/bash
# Read sets: their counts against the truth from 10x to 100x, and their time beside Mash's.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

# Each writes pairs of 150 letters as STEM_R1.fq and STEM_R2.fq.
reads_by_uniform() { # GENOME DEPTH SEED STEM
    simulate pairs "$3" "$2" 0.005 "$4" <"$1"
}

reads_by_ART() { # GENOME DEPTH SEED STEM
    art_illumina -ss HS25 -p -l 150 -f "$2" -m 400 -s 50 -na -q -rs "$3" -i "$1" -o "$4_R" >last.err 2>&1
}

# Reads of 8,000 bases on average, with mostly indels for errors, as STEM_R1.fq.
long_reads() { # ACCURACY GENOME DEPTH SEED STEM
    pbsim --model_qc /usr/share/pbsim/models/model_qc_clr --accuracy-mean "$1" --accuracy-sd 0.005 \
        --length-mean 8000 --depth "$3" --seed "$4" --prefix long "$2" >last.err 2>&1
    cat long_*.fastq | sed "1~4s/^@/@$5/; 3~4s/.*/+/" >"$5_R1.fq"
    rm -f long_* "$5_R2.fq"
}

reads_by_PBSIM99() { long_reads 0.99 "$@"; }
reads_by_PBSIM97() { long_reads 0.97 "$@"; }

# The differences of each read set from its own genome, and then those between the two.
counts() { # DISTANCE
    kacs dist -q --store read-store --distance "$1" -f tsv read-genomes [xy]_R?.fq 2>last.err |
        awk 'NR == 1 { for (n = 1; n <= NF; n++) column[$n] = n; next }
            { sub(/_R1$/, "", $1); sub(/_R1$/, "", $2); count[$1, $2] = $column["differences"] }
            END { print count["gx", "x"] ", " count["gy", "y"] " | " count["x", "y"] }'
}

accuracy() { # LABEL GENOME SOURCE DEPTH...
    rm -rf read-genomes && mkdir read-genomes
    cp "$2" read-genomes/gx.fasta
    simulate mutate 1 0.00005 <"$2" >read-genomes/gy.fasta
    local truth snps subs
    truth=$({ cmp -l <(letters read-genomes/gx.fasta) <(letters read-genomes/gy.fasta) || true; } | wc -l)
    for depth in "${@:4}"; do
        "reads_by_$3" read-genomes/gx.fasta "$depth" 1 x
        "reads_by_$3" read-genomes/gy.fasta "$depth" 2 y
        rm -rf read-store
        snps=$(counts snps)
        subs=$(counts subs)
        row "$1" "$3" "$depth" "$truth" "$snps" "$subs" "$(grep -cE '(of|in) [0-9]+ samples?\b' last.err || true)"
    done
}

letters() { # GENOME
    grep -v '^>' "$1" | tr -d '\n'
}

table "Differences of two read sets from their own genomes, and from each other:" Genome Errors \
    Depth "True SNPs" "snps: own" "snps: pair" "subs: own" "subs: pair" Warnings
accuracy "*S. aureus*" COL.fasta uniform 10 15 30 100
accuracy "*S. aureus*" COL.fasta ART 10 15 30 100
accuracy "*S. aureus*" COL.fasta PBSIM99 20 40
accuracy "*S. aureus*" COL.fasta PBSIM97 40 80
accuracy "*H. pylori*" G27.fasta ART 30
accuracy "*E. coli*" MG1655-K12.fasta ART 30

table "One read set of *S. aureus* against its genome, on one thread:" Reads "kacs, seconds" \
    "mash sketch -r -m 2" "kacs / Mash" "kacs, peak MiB"
for reads in "30 fq" "30 fq.gz" "100 fq"; do
    read -r depth suffix <<<"$reads"
    reads_by_uniform COL.fasta "$depth" 1 x
    [[ $suffix == fq ]] || gzip -1f x_R?.fq
    files="x_R1.$suffix x_R2.$suffix"
    read -ra command <<<"kacs dist -t 1 --distance snps COL.fasta $files"
    times=$(duel "${depth}x, .$suffix" "${command[*]}" "mash sketch -p 1 -r -m 2 -o sketch $files")
    echo "$times $(($(peak_bytes "${command[@]}") >> 20)) |"
done
rm -r [xy]_R?.fq* read-store
