#!/bin/bash
# Submits the shards as a job array, and a merge that waits for them. Prints the two job IDs.
#
#   slurm.sh LIST FOLDER SHARDS [OPTION]...
#
# The options are any of kacs's that both dist and tree take. SBATCH_FLAGS holds sbatch's own, such
# as "--cpus-per-task=8 --mem=16G --time=12:00:00". After a task has failed or been cancelled, run
# the same command again: it computes only what the store in FOLDER lacks.
set -euo pipefail

if (($# < 3)) || [[ ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: slurm.sh LIST FOLDER SHARDS [OPTION]..." >&2
    exit 2
fi
list=$1 folder=$2 shards=$3
shift 3
[[ -r $list ]] || { echo "slurm.sh: cannot read the list $list" >&2 && exit 1; }
kacs=$(command -v kacs) || { echo "slurm.sh: kacs is not on the PATH" >&2 && exit 1; }
read -ra flags <<<"${SBATCH_FLAGS:-}"
mkdir -p -- "$folder/logs"

# A line of a job's script, without its end.
line() { # COMMAND OPTION...
    printf '%q ' "$kacs" "$@" --list "$list" --store "$folder/store" "${options[@]}"
}

submit() { # NAME SCRIPT FLAG...
    printf '#!/bin/bash\nset -e\n%s\n' "$2" |
        sbatch --parsable --job-name="kacs-$1" --output="${folder//%/%%}/logs/$1-%j.log" \
            "${flags[@]}" "${@:3}" | cut -d ';' -f 1
}

options=("$@")
array=$(submit shard "exec $(line dist) --shard \$SLURM_ARRAY_TASK_ID/$shards" --array="1-$shards")
merge=$(submit merge "$(line dist --output "$folder/matrix.phy")
$(line tree --output "$folder/tree.nwk" --report "$folder/report.html")" \
    --dependency="afterok:$array" --kill-on-invalid-dep=yes)
echo "$array $merge"
