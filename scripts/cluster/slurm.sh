#!/bin/bash
# Submits the shards as a job array, a merge that waits for them, and before both a job that checks
# the input and makes the drafts of any reads. Prints the three job IDs in that order.
#
#   slurm.sh [--samples | --genomes] INPUT FOLDER SHARDS [OPTION]...
#
# INPUT is a file as for kacs's --list, or else a sheet, or a folder, file or NCBI download of genomes.
# The options go to every kacs command. These variables are optional:
#   SBATCH_FLAGS  sbatch's own, such as "--cpus-per-task=8 --mem=16G --time=12:00:00"
#   TREE_OPTIONS  for the matrix and the tree alone, such as "--bootstrap 100 --outgroup x"
#   METADATA      a table as for --metadata
#   CLUSTER       such as "--threshold 15": also write clusters.tsv
#   VCF           yes: also write snps.vcf
# The options in them are split as a shell would, so a value with a blank takes quotes. Nothing in
# them is expanded or run.
# After a task has failed or been cancelled, run the same command again: it computes only what the
# store in FOLDER lacks.
#
# With DATABASE=FILE, the genomes are added to that database instead, and the only other result is
# clusters.tsv. The options then go to the shards' `kacs add`, and only two jobs are submitted:
# the array and the merge.

# -u is left out, because bash before 4.4 takes an empty array for an unset one.
set -eo pipefail

input=(--list)
case ${1:-} in
--samples) input=(--samples) && shift ;;
--genomes) input=() && shift ;;
esac
if (($# < 3)) || [[ ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: slurm.sh [--samples | --genomes] INPUT FOLDER SHARDS [OPTION]..." >&2
    exit 2
fi
[[ -r $1 ]] || { echo "slurm.sh: cannot read $1" >&2 && exit 1; }
folder=$2 shards=$3
shared=("${@:4}")
input+=("$1" --store "$folder/store")
kacs=$(command -v kacs) || { echo "slurm.sh: kacs is not on the PATH" >&2 && exit 1; }

# Sets `words` to those of a variable, by the shell's rules for blanks, quotes and backslashes.
split() { # VARIABLE
    local text=${!1} quote='' word='' in_word='' c i
    words=()
    for ((i = 0; i < ${#text}; i++)); do
        c=${text:i:1}
        if [[ $c == \\ && $quote != \' ]] && ((i + 1 < ${#text})); then
            i=$((i + 1))
            c=${text:i:1}
            [[ $c != $'\n' ]] || continue
            [[ ! $quote || $c == [\"\\\$\`] ]] || word+=\\
            word+=$c
        elif [[ $c == "$quote" ]]; then
            quote=''
        elif [[ ! $quote && $c == [\"\'] ]]; then
            quote=$c
        elif [[ ! $quote && $c == [$' \t\n'] ]]; then
            [[ ! $in_word ]] || words+=("$word")
            word='' in_word=''
            continue
        else
            word+=$c
        fi
        in_word=yes
    done
    [[ ! $quote ]] || { echo "slurm.sh: $1 has a $quote that is not closed" >&2 && exit 2; }
    [[ ! $in_word ]] || words+=("$word")
}
split SBATCH_FLAGS
flags=("${words[@]}")
split CLUSTER
cluster=("${words[@]}")

# The matrix is that of kacs dist and the tree that of kacs tree, whose default distances differ.
# Each gets the options that it knows.
dist=() tree=()
sort_options() { # OPTION...
    while (($#)); do
        case $1 in
        --midpoint | --bionj | --quote-names | --to-scale | --overview | --outgroup=* | --color-by=*) tree+=("$1") ;;
        --outgroup | --color-by) tree+=("${@:1:2}") && shift ;;
        --format=* | -f?* | --name-map=* | --max-distance=*) dist+=("$1") ;;
        --format | -f | --name-map | --max-distance) dist+=("${@:1:2}") && shift ;;
        *) dist+=("$1") tree+=("$1") ;;
        esac
        shift || true
    done
}
split TREE_OPTIONS
sort_options "${shared[@]}" "${words[@]}"
[[ ! ${METADATA:-} ]] || tree+=(--metadata "$METADATA")

refuse() { # WORDS
    echo "slurm.sh: $1" >&2
    exit 2
}

# Status 2 is a wrong command line. kacs finds that before it refuses the empty input, so the fault
# shows now, and not after all the shards.
try() { # COMMAND OPTION...
    local message status=0
    message=$("$kacs" "$1" /dev/null "${@:2}" 2>&1) || status=$?
    ((status != 2)) || refuse "the step 'kacs $1' would fail: $message"
}

# A line of a job's script, without its end.
line() { # COMMAND OPTION...
    printf '%q ' "$kacs" "$@" "${input[@]}"
}

submit() { # NAME AFTER SCRIPT FLAG...
    printf '#!/bin/bash\nset -e\n%s\n' "$3" |
        sbatch --parsable --job-name="kacs-$1" --output="${folder//%/%%}/logs/$1-%j.log" \
            ${2:+--dependency="afterok:$2" --kill-on-invalid-dep=yes} "${flags[@]}" "${@:4}" |
        cut -d ';' -f 1
}

add_shard() { # FOLDER
    printf 'exec %q add %q' "$kacs" "$1"
    echo "/\$SLURM_ARRAY_TASK_ID.kacs --shard \$SLURM_ARRAY_TASK_ID/$shards $(printf '%q ' "${shared[@]}" "${input[@]}")"
}

# The merge does not get the options, since --skip-bad would let it drop a whole shard.
merge_databases() { # FOLDER
    printf '%q add %q %q/{1..%d}.kacs\n' "$kacs" "$DATABASE" "$1" "$shards"
    printf 'rm -r -- %q\n' "$1"
    [[ ! ${CLUSTER:-} ]] || printf '%q ' "$kacs" cluster "$DATABASE" --output "$folder/clusters.tsv" "${cluster[@]}"
}

if [[ ${DATABASE:-} ]]; then
    [[ ! ${TREE_OPTIONS:-}${METADATA:-} && ${VCF:-} != yes ]] ||
        refuse "TREE_OPTIONS, METADATA and VCF do not apply with DATABASE, which makes no tree and no VCF"
    try add /dev/null "${shared[@]}"
    [[ ! ${CLUSTER:-} ]] || try cluster "${cluster[@]}"
    mkdir -p -- "$folder/logs"
    # kacs checks the database first, so it gets as far as the empty input only if that is sound.
    message=$("$kacs" add "$DATABASE" /dev/null 2>&1) || [[ $message == *"/dev/null: "* ]] || refuse "$message"

    # Each submission has a new folder, so it cannot merge what another has left.
    parts=$(mktemp -d -- "$folder/shards.XXXXXX")
    array=$(submit shard "" "$(add_shard "$parts")" --array="1-$shards")
    merge=$(submit merge "$array" "$(merge_databases "$parts")")
    echo "$array $merge"
    exit
fi

[[ ! ${CLUSTER:-} ]] || try cluster "${shared[@]}" "${cluster[@]}"
[[ ${VCF:-} != yes ]] || try snps "${shared[@]}"
mkdir -p -- "$folder/logs"

# The second finds its pairs in the store if the two have one distance.
shard() {
    echo "$(line dist "${dist[@]}") --shard \$SLURM_ARRAY_TASK_ID/$shards"
    echo "exec $(line tree "${tree[@]}") --shard \$SLURM_ARRAY_TASK_ID/$shards"
}

merge() {
    line dist "${dist[@]}" --output "$folder/matrix.phy" --pairs-out "$folder/pairs.tsv" && echo
    line tree "${tree[@]}" --output "$folder/tree.nwk" --figure "$folder/figure.svg" \
        --report "$folder/report.html" && echo
    [[ ! ${CLUSTER:-} ]] || { line cluster "${shared[@]}" --output "$folder/clusters.tsv" "${cluster[@]}" && echo; }
    [[ ${VCF:-} != yes ]] || line snps "${shared[@]}" --output "$folder/snps.vcf"
}

# A dry run makes the drafts of reads, which every shard would otherwise make for itself.
drafts=$(submit drafts "" "exec $(line dist "${dist[@]}" --dry-run)")
array=$(submit shard "$drafts" "$(shard)" --array="1-$shards")
merge=$(submit merge "$array" "$(merge)")
echo "$array $merge $drafts"
