#!/bin/bash
# How near the trees are to the truth, and what the supports are worth.
sections=$(dirname "$0")
# shellcheck source=scripts/bench/common.sh
. "$sections/common.sh"

# kacs joins the neighbours of a peer's matrix.
tree_of() { # METHOD FILE...
    local method
    read -ra method <<<"$1"
    if [[ $1 == -* ]]; then
        kacs tree --store accuracy-store "${method[@]}" "${@:2}"
        return
    fi
    case $1 in
    andi) andi -j "${@:2}" || true ;;
    phylonium) phylonium "${@:2}" || true ;;
    Mash) mash triangle -p "$(nproc)" "${@:2}" ;;
    esac | name_rows "${@:2}" | kacs tree --matrix -
}

missed() { # METHOD FOLDER...
    for folder in "${@:2}"; do
        tree_of "$1" "$folder"/*.fa* >tree.nwk 2>last.err
        awk -f "$sections/splits.awk" "$folder/reference.nwk" tree.nwk
    done | awk '$1 == "missed" { count++ } END { print count + 0 }'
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
sets=()
if [[ $data ]]; then
    sets=(primates27 ecoli19 pneumo64 roseobacter32 prok36)
    for set in primates27 ecoli19 prok36; do
        unpack $set >/dev/null
    done
    split_records roseobacter32 <"$data/roseobacter32/proteins.fasta"
    for set in primates27 ecoli19 roseobacter32 prok36; do
        cat "$data/$set/reference.nwk" >"$set/reference.nwk"
    done
    unpack_pneumococci
    mkdir -p pneumo64
    xargs -a pneumo64.txt ln -sfr -t pneumo64
    cat "$data/pneumo/pneumo64.nwk" >pneumo64/reference.nwk
fi

# A method is left out where it does not apply, or takes too long.
applies() { # METHOD SET
    case $2 in
    close | far | primates27) [[ $1 != *translate* ]] ;;
    ecoli19 | pneumo64) [[ $1 != *@(5|edit|greedy|translate)* ]] ;;
    roseobacter32) [[ $1 == -* && $1 != *translate* ]] ;;
    prok36) [[ $1 == @(*greedy*|--distance*|Mash) ]] ;;
    esac
}

table "Splits of the reference tree that are missed; the simulated columns sum over ten trees:" \
    Method "Simulated, close" "Simulated, far" "${sets[@]}"
for method in "--distance auto" "-k 0" "-k 2" "-k 5" "-k 2 -m edit" "-k 20 --method greedy" \
    "-k 20 --method greedy --translate" "--distance subs" "--distance subs --translate" andi phylonium Mash; do
    cells=()
    for set in close far "${sets[@]}"; do
        case $set in
        close) folders=("${close[@]}") ;;
        far) folders=("${far[@]}") ;;
        *) folders=("$set") ;;
        esac
        cell=""
        if applies "$method" "$set"; then
            cell=$(missed "$method" "${folders[@]}")
        fi
        cells+=("$cell")
    done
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
