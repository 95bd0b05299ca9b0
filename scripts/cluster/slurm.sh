#!/bin/bash
# Submits the shards as a job array, and a merge that waits for them. Prints the two job IDs, and
# with --reads a third, of the job that first makes the drafts.
#
#   slurm.sh [--samples | --genomes] INPUT FOLDER SHARDS [OPTION]...
#
# INPUT is a file as for kacs's --list, or else a sheet, or a folder, file or NCBI download of genomes.
# The options go to every kacs command. These variables are optional:
#   SBATCH_FLAGS  sbatch's own, such as "--cpus-per-task=8 --mem=16G --time=12:00:00"
#   TREE_OPTIONS  for kacs dist alone, such as "--bootstrap 100 --outgroup x --color-by ward"
#   METADATA      a table as for --metadata
#   CLUSTER       such as "--threshold 15": also write clusters.tsv
#   VCF           yes: also write snps.vcf
# The options in them are split as a shell would, so a value with a blank takes quotes.
# After a task has failed or been cancelled, run the same command again: it computes only what the
# store in FOLDER lacks.
set -euo pipefail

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
options=("${input[@]}" "$1" --store "$folder/store" "${shared[@]}")
kacs=$(command -v kacs) || { echo "slurm.sh: kacs is not on the PATH" >&2 && exit 1; }
read -ra flags <<<"${SBATCH_FLAGS:-}"

# Status 2 is a wrong command line. kacs finds that before it refuses the empty input, so the fault
# shows now, and not after all the shards.
try() { # COMMAND MORE-OPTIONS
    local message status=0
    message=$(bash -c "$(printf '%q ' "$kacs" "$1" /dev/null "${shared[@]}") $2" 2>&1) || status=$?
    ((status != 2)) || { echo "slurm.sh: the step 'kacs $1' would fail: $message" >&2 && exit 2; }
}
[[ ! ${CLUSTER:-} ]] || try cluster "$CLUSTER"
[[ ${VCF:-} != yes ]] || try snps ""
mkdir -p -- "$folder/logs"

# A line of a job's script, without its end.
line() { # COMMAND OPTION...
    printf '%q ' "$kacs" "$@" "${options[@]}"
}

dist() { # OPTION...
    echo "$(line dist "$@" ${METADATA:+--metadata "$METADATA"}) ${TREE_OPTIONS:-}"
}

merge() {
    dist --output "$folder/matrix.phy" --pairs-out "$folder/pairs.tsv" --tree-out "$folder/tree.nwk" \
        --figure "$folder/figure.svg" --report "$folder/report.html"
    [[ ! ${CLUSTER:-} ]] || echo "$(line cluster --output "$folder/clusters.tsv") $CLUSTER"
    [[ ${VCF:-} != yes ]] || line snps --output "$folder/snps.vcf"
}

submit() { # NAME AFTER SCRIPT FLAG...
    printf '#!/bin/bash\nset -e\n%s\n' "$3" |
        sbatch --parsable --job-name="kacs-$1" --output="${folder//%/%%}/logs/$1-%j.log" \
            ${2:+--dependency="afterok:$2" --kill-on-invalid-dep=yes} "${flags[@]}" "${@:4}" |
        cut -d ';' -f 1
}

# A dry run makes the drafts of reads, which every shard would otherwise make for itself.
drafts=""
[[ " ${options[*]} " != *" --reads "* ]] || drafts=$(submit drafts "" "exec $(line dist --dry-run)")
array=$(submit shard "$drafts" "exec $(dist) --shard \$SLURM_ARRAY_TASK_ID/$shards" --array="1-$shards")
merge=$(submit merge "$array" "$(merge)")
echo "$array $merge${drafts:+ $drafts}"
