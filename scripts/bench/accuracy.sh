#!/bin/bash
# How near the neighbour-joining trees are to the truth, and what the supports are worth.
sections=$(dirname "$0")
# shellcheck source=scripts/bench/common.sh
. "$sections/common.sh"

matrix_of() { # METHOD FILE...
    local method
    read -ra method <<<"$1"
    case ${method[0]} in
    andi) andi -j "${@:2}" || true ;;
    phylonium) phylonium "${@:2}" || true ;;
    Mash) mash triangle -p "$(nproc)" "${@:2}" ;;
    *) kacs dist --store accuracy-store "${method[@]}" "${@:2}" ;;
    esac 2>/dev/null | name_rows "${@:2}"
}

robinson_foulds() { # METHOD FOLDER...
    local sum=0
    for folder in "${@:2}"; do
        matrix_of "$1" "$folder"/*.fasta >matrix.phy
        kacs tree -q --matrix matrix.phy >tree.nwk 2>last.err
        sum=$((sum + $(awk -f "$sections/splits.awk" "$folder/reference.nwk" tree.nwk | grep -cv ^true || true)))
    done
    echo $sum
}

clades() { # NAME COUNT LENGTH LONGEST-BRANCH
    for seed in $(seq "$2"); do
        simulate clade "$seed" 16 "$3" "$4" 2>truth.nwk | split_records "$1$seed"
        mv truth.nwk "$1$seed/reference.nwk"
        echo "$1$seed"
    done
}

mapfile -t close < <(clades close 10 50000 0.002)
mapfile -t far < <(clades far 10 20000 0.1)
headings=("Simulated, close" "Simulated, far")
if [[ $data ]]; then
    unpack ecoli19 >/dev/null
    split_records roseobacter32 <"$data/roseobacter32/proteins.fasta"
    for set in ecoli19 roseobacter32; do
        cat "$data/$set/reference.nwk" >"$set/reference.nwk"
    done
    headings+=(primates27 ecoli19 roseobacter32)
fi

# Only the quicker settings are run on the bacteria, and only those for protein on the proteins.
table "Robinson-Foulds distance from the true tree, summed over ten simulated ones:" Method "${headings[@]}"
for method in "-k 0" "-k 2" "-k 5" "-k 2 -m edit" "-k 20 --method greedy" "--distance subs" andi phylonium Mash; do
    cells=("$(robinson_foulds "$method" "${close[@]}")" "$(robinson_foulds "$method" "${far[@]}")")
    if [[ $data ]]; then
        cells+=("$(robinson_foulds "$method" "$data/primates27")" "" "")
        [[ $method =~ 5|edit|greedy ]] || cells[3]=$(robinson_foulds "$method" ecoli19)
        [[ $method != -k* ]] || cells[4]=$(robinson_foulds "$method" roseobacter32)
    fi
    row "$method" "${cells[@]}"
done

supports() { # LABEL DISTANCE FOLDER...
    for folder in "${@:3}"; do
        kacs tree -q --distance "$2" --bootstrap 100 "$folder" 2>/dev/null >tree.nwk
        awk -f "$sections/splits.awk" "$folder/reference.nwk" tree.nwk
    done | awk -v label="$1 | $2" '
        $2 >= 95 { high++; right += $1 == "true" }
        $1 != "false" { real++; reached += $2 >= 70 }
        END { printf "| %s | %d of %d | %d of %d |\n", label, right, high, reached, real }'
}

table "Supports from 100 replicates:" Trees Distance "True among those of 95 or more" "True branches that reach 70"
for distance in acs subs; do
    supports Close $distance "${close[@]}"
    supports Far $distance "${far[@]}"
done
