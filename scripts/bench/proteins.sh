#!/bin/bash
# Distant genomes: the genes of --translate beside Prodigal's, the AAI of `subs` beside that of
# DIAMOND's reciprocal best hits, and the time of `auto` beside Mash's.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"
[[ $data ]] || exit 0
unpack prok36 >/dev/null
mkdir -p prodigal

proteins_of() { # SPECIES
    [[ -s prodigal/$1.faa ]] || prodigal -q -i "prok36/$1.fasta" -a "prodigal/$1.faa" -o /dev/null
    echo "prodigal/$1.faa"
}

# A gene is known by its contig, its strand and the end of its last codon.
compare_genes() { # SPECIES
    local faa
    faa=$(proteins_of "$1")
    kacs lambda -k 0 --translate "prok36/$1.fasta" "$faa" | cut -f 1 | uniq | awk -v species="${1/_/ }" '
        NR == FNR {
            if (/^>/ && $5 - $3 >= 245) {
                sub(/_[0-9]+$/, "", $1)
                gene[substr($1, 2, 40), $7 == 1 ? $5 - 3 "+" : $3 + 2 "-"]
                genes++
            }
            next
        }
        FNR > 1 {
            count = split($0, part, ":")
            split(part[count - 1], range, "-")
            found++
            agreed += (part[1], range[part[count] == "+" ? 2 : 1] part[count]) in gene
        }
        END { printf "| *%s* | %.1f%% | %.1f%% |\n", species, 100 * agreed / genes, 100 * (1 - agreed / found) }
    ' "$faa" -
}

best_hits() { # QUERIES TARGETS
    diamond makedb --quiet --in "$2" -d targets
    diamond blastp --quiet -q "$1" -d targets -k 1 -f 6 qseqid sseqid pident
}

aai() { # ARGUMENT...
    kacs dist -q --distance subs -f tsv "$@" |
        awk 'NR == 1 { for (n = 1; n <= NF; n++) column[$n] = n; next } { print $column["aai"] }'
}

compare_aai() { # RANK X Y
    local x y peer
    x=$(proteins_of "$2")
    y=$(proteins_of "$3")
    best_hits "$x" "$y" >hits.tsv
    peer=$(best_hits "$y" "$x" | awk '
        NR == FNR { best[$1] = $2; next }
        best[$2] == $1 { sum += $3; count++ }
        END { print sum / count }' hits.tsv -)
    row "$1" "*${2/_/ }*, *${3/_/ }*" "$(calc %.1f "$peer")" "$(calc %+.1f "$(aai "$x" "$y") - $peer")" \
        "$(calc %+.1f "$(aai --translate "prok36/$2.fasta" "prok36/$3.fasta") - $peer")"
}

table "Genes of 80 codons or more:" Genome "Of Prodigal's, found" "Of kacs's, not Prodigal's"
for species in Clostridium_perfringens Escherichia_coli Segniliparus_rotundus; do
    compare_genes $species
done

table "AAI of DIAMOND, and that of kacs less it:" "In common" Pair DIAMOND "kacs, same proteins" "kacs, --translate"
compare_aai Genus Neisseria_gonorrhoeae Neisseria_meningitidis
compare_aai Genus Haemophilus_influenzae Haemophilus_parainfluenzae
compare_aai Genus Streptococcus_mitis Streptococcus_pyogenes
compare_aai Order Campylobacter_coli Helicobacter_pylori
compare_aai Class Escherichia_coli Legionella_pneumophila
compare_aai Phylum Frateuria_aurantia Hirschia_baltica
compare_aai Domain Escherichia_coli Staphylococcus_aureus
compare_aai Domain Chlamydia_trachomatis Tropheryma_whipplei
compare_aai Nothing Escherichia_coli Methanobacterium_formicicum

table "Seconds for prok36 on one thread:" Run kacs Mash "kacs / Mash"
duel "tree --distance auto" "kacs tree -t 1 --distance auto prok36" "mash triangle -p 1 $(echo prok36/*.fasta)"
