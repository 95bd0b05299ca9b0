#!/bin/bash
# Trees from core SNPs, beside parsnp, phylonium and Mash. On the real sets parsnp takes long.
sections=$(dirname "$0")
# shellcheck source=scripts/bench/common.sh
. "$sections/common.sh"

# Each of these leaves its tree in tree.nwk, and prints its seconds and its peak in MiB.
tree_by_kacs() { # FILE...
    seconds_and_peak kacs tree -t 1 --distance snps -o tree.nwk "$@"
}

# -c keeps every genome, and the first is the reference. The leaves come named by their files.
tree_by_parsnp() { # FILE...
    rm -rf parsnp
    seconds_and_peak parsnp -p 1 -c --use-fasttree -o parsnp -r "$1" -d "$@"
    sed -E "s/'//g; s/\.(fa|fasta)(\.ref)?:/:/g" parsnp/parsnp.tree >tree.nwk
}

# The peer's matrix is timed, and kacs joins its neighbours.
tree_by_phylonium() { # FILE...
    seconds_and_peak phylonium -t 1 "$@"
    name_rows "$@" <last.out | kacs tree -q --matrix - >tree.nwk
}

tree_by_Mash() { # FILE...
    seconds_and_peak mash triangle -p 1 "$@"
    name_rows "$@" <last.out | kacs tree -q --matrix - >tree.nwk
}

compare() { # LABEL TRUE-TREE PROGRAMS FILE...
    local measured
    for program in $3; do
        measured=$("tree_by_$program" "${@:4}")
        row "$1" "$program" "${measured% *}" "${measured#* }" \
            "$(awk -f "$sections/splits.awk" "$2" tree.nwk |
                awk '{ count[$1]++ } END { print count["missed"] + 0, "of", count["missed"] + count["true"] }')"
    done
}

table "Trees of strains on one thread:" Genomes Program Seconds "Peak MiB" "Splits missed"
simulate bacteria 1 20 5 outbreak drafts <COL.fasta
compare "Outbreak of 20 drafts" outbreak.nwk "kacs parsnp phylonium Mash" outbreak/*.fasta
[[ $data ]] || exit 0

unpack ecoli19 >/dev/null
compare ecoli19 "$data/ecoli19/reference.nwk" "kacs parsnp phylonium Mash" ecoli19/*.fasta
unpack_pneumococci
mapfile -t pneumo64 <pneumo64.txt
compare pneumo64 "$data/pneumo/pneumo64.nwk" "kacs parsnp phylonium Mash" "${pneumo64[@]}"
compare pneumo616 "$data/pneumo/pneumo616.nwk" "kacs phylonium Mash" pneumo616/*.fa

table "Seconds for the SNP matrix of pneumo616 on one thread:" kacs Mash "kacs / Mash" "Peak MiB"
measured=$(seconds_and_peak kacs dist -t 1 --distance snps pneumo616)
mash=$(seconds mash triangle -p 1 pneumo616/*.fa)
row "${measured% *}" "$mash" "$(ratio "${measured% *}" "$mash")" "${measured#* }"
