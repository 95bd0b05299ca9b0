#!/bin/bash
# Runs the Snakemake workflow, and the Slurm script on a private one-node cluster on loopback.
# OLD_BASH may name another bash, such as the 4.2 of CentOS 7, for the tests of the script's options.
set -euo pipefail
cluster=$(cd "$(dirname "$0")/../../scripts/cluster" && pwd)
examples=$cluster/../../example_genomes
work=$(mktemp -d)
PATH=$PATH:/usr/sbin
daemons=()

finish() {
    local status=$?
    ((status == 0)) || tail -n 20 "$work"/*.log "$work"/*/logs/* >&2 || true
    ((${#daemons[@]} == 0)) || { scancel --user="$(id -un)" || true; kill "${daemons[@]}" || true; }
    wait
    rm -rf "$work"
}
trap finish EXIT

await() { # COMMAND...
    for _ in $(seq 1200); do
        ! "$@" || return 0
        sleep 0.1
    done
    echo "Gave up waiting for: $*" >&2
    return 1
}

same_as_plain() { # FOLDER
    cmp plain.phy "$1/matrix.phy"
    cmp plain.nwk "$1/tree.nwk"
    grep -q '</html>' "$1/report.html"
}

by_snakemake() { # FOLDER SETTING...
    XDG_CACHE_HOME=$work snakemake -s "$cluster/Snakefile" --cores 2 \
        --config out="$1" "${@:2}" threads=1 options="${options[*]}" >snakemake.log 2>&1
    same_as_plain "$1"
}

start_slurm() {
    local port=$((20000 + $$ % 5000 * 2))
    mkdir state spool
    export SLURM_CONF=$work/slurm.conf
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=all Nodes=node Default=YES State=UP
CONF
    slurmctld -D >slurmctld.log 2>&1 &
    daemons+=($!)
    slurmd -D -N node >slurmd.log 2>&1 &
    daemons+=($!)
    await node_is_idle
}

node_is_idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ ! $(squeue -h) ]]; }
has_results() { [[ $(find "$1" -name '*.kacs' -size +16c 2>/dev/null) ]]; }
pairs_to_do() { kacs dist --dry-run --list list --store "$1" "${options[@]}" | awk '/^pairs/ { print $2 }'; }

cd "$work"
simulate clade 1 12 12000 0.2 2>/dev/null |
    awk '/^>/ { file = "genome " substr($0, 2) ".fa"; print file >"list" } { print >file }'
options=(-q -k 1 --bootstrap 5)
kacs dist --list list "${options[@]}" >plain.phy
kacs tree --list list "${options[@]}" >plain.nwk
by_snakemake by-snakemake list=list shards=3
replaced=$(head -n 1 list | cut -f 1)
sed -i '2s/[ACGT]/N/' "$replaced"
kacs dist --list list "${options[@]}" >replaced.phy
cmp -s plain.phy replaced.phy && exit 1
mv replaced.phy plain.phy
kacs tree --list list "${options[@]}" >plain.nwk
by_snakemake by-snakemake list=list shards=3
echo "Snakemake gave the plain run's bytes, also after a genome was replaced."

VCF=yes "$cluster/slurm.sh" list refused 2 --distance subs 2>refusal && exit 1
grep -q "'kacs snps' would fail" refusal
XDG_CACHE_HOME=$work snakemake -s "$cluster/Snakefile" --cores 1 --config list=list out=refused \
    options="--distance auto" cluster="--threshold 1" >refusal 2>&1 && exit 1
grep -q "'kacs cluster' would fail" refusal
test ! -e refused
echo "Both refuse a last step that cannot run, before any shard."

plan() { # SETTING...
    XDG_CACHE_HOME=$work snakemake -s "$cluster/Snakefile" --cores 1 --dry-run --printshellcmds \
        --config "$@" >plan.log 2>&1
}

refuses_setting() { # SETTING WORDS
    plan list=list "$1" && exit 1
    grep -qF "the setting '${1%%=*}' $2" plan.log
}

mkdir 2024_01_05 20240105
cp "$replaced" 2024_01_05
plan genomes=./2024_01_05 list= samples= out= shards= threads= options= tree_options= metadata= cluster= vcf=
grep -qF 'kacs dist --shard 8/8 --threads 1 ./2024_01_05 --store results/store' plan.log
grep -qE 'kacs (cluster|snps)|None|--metadata' plan.log && exit 1
refuses_setting genomes=2024_01_05 "was read as 20240105 and not as text; put ./ before the name"
refuses_setting out=007 "was read as 7 "
refuses_setting "tree_options=--color-by 'a: b'" "was read as {"
refuses_setting "options=--outgroup 'a" "cannot be split"
refuses_setting shards=0 "must be a whole number"
refuses_setting vcf=maybe "must be yes or no"
echo "Snakemake takes an empty setting for none, and refuses one that it has misread."

# This sbatch only records its arguments, each in brackets, and the scripts.
mkdir mock
printf '%s\n' '#!/bin/sh' 'printf "[%s]" "$@" >arguments; cat >>scripts; echo 1' >mock/sbatch
chmod +x mock/sbatch
submit_to_mock() {
    PATH=$work/mock:$PATH "${OLD_BASH:-bash}" "$cluster/slurm.sh" --genomes 2024_01_05 mocked 2 >/dev/null
}

splits() { # TEXT WORDS
    SBATCH_FLAGS=$1 submit_to_mock
    [[ $(<arguments) == *"[--kill-on-invalid-dep=yes]$2" ]] || { cat arguments >&2 && exit 1; }
}

splits '' ''
splits ' --comment="my run"  --mem=1G ' '[--comment=my run][--mem=1G]'
splits "-J 'a \"b\" \\' c\\ d '' \"it's\"" "[-J][a \"b\" \\][c d][][it's]"
splits $'"a\\"b\\\\c\\d"\te\\\nf\ng\\' '[a"b\c\d][ef][g\]'
# shellcheck disable=SC2016 # this text must not be run
inert='$(touch${IFS}ran);`touch${IFS}ran`*'
splits "$inert" "[$inert]"
rm scripts
TREE_OPTIONS="--outgroup $inert" CLUSTER="--threshold 1 --reference $inert" submit_to_mock
test "$(grep -cF -- "$(printf %q "$inert")" scripts)" = 3
test ! -e ran
TREE_OPTIONS="--outgroup 'a" submit_to_mock 2>refusal && exit 1
grep -qF "TREE_OPTIONS has a ' that is not closed" refusal
echo "The Slurm script splits options as a shell does, and runs none of their text."

# A shard takes seconds, so the first is still running when its first row is in the store.
options=(-q -k 5 -m edit)
kacs dist --list list --store plain-store "${options[@]}" >plain.phy
kacs tree --list list --store plain-store "${options[@]}" >plain.nwk
start_slurm
read -r array _ < <("$cluster/slurm.sh" list "by slurm" 2 --threads 1 "${options[@]}")
await has_results "by slurm/store"
scancel "${array}_1"
await queue_is_empty
left=$(pairs_to_do "by slurm/store")
((left > 0 && left < 66))
test ! -e "by slurm/matrix.phy"
"$cluster/slurm.sh" list "by slurm" 2 --threads 1 "${options[@]}" >/dev/null
await queue_is_empty
same_as_plain "by slurm"
echo "Slurm gave the plain run's bytes, after a task was cancelled with $left of 66 pairs to do."

# An outbreak from a sheet with reads, and no method named. Its tree and clusters are by SNPs.
ln -s "$examples" examples
{
    echo 'sample,first,second'
    echo 'new one,examples/reads/t13_R1.fq.xz,examples/reads/t13_R2.fq.xz'
    for name in t1 t4 t5 outgroup; do echo "$name,examples/outbreak/$name.fasta.gz,"; done
} >'run 7.csv'
printf 'name;year;care unit\nnew one;2026;North\n' >'care units.csv'
options=(-q)
tree_options="--bootstrap 5 --max-distance=0.5 --outgroup outgroup --color-by 'care unit'"
plain=(--samples 'run 7.csv' "${options[@]}")
mkdir plain
kacs dist "${plain[@]}" --bootstrap 5 --max-distance 0.5 --pairs-out plain/pairs.tsv >plain.phy 2>plain.log
kacs tree "${plain[@]}" --bootstrap 5 --outgroup outgroup --color-by 'care unit' --metadata 'care units.csv' \
    --figure plain/figure.svg >plain.nwk 2>plain.log
kacs cluster "${plain[@]}" --threshold 15 >plain/clusters.tsv
kacs snps "${plain[@]}" >plain/snps.vcf
TREE_OPTIONS=$tree_options METADATA='care units.csv' CLUSTER='--threshold 15' VCF=yes \
    "$cluster/slurm.sh" --samples 'run 7.csv' snps-by-slurm 1 --threads 1 "${options[@]}" >/dev/null
by_snakemake snps-by-snakemake samples='run 7.csv' shards=1 tree_options="$tree_options" \
    metadata='care units.csv' cluster='--threshold 15' vcf=yes
await queue_is_empty
same_as_plain snps-by-slurm
for file in plain/*; do
    cmp "$file" "snps-by-slurm/${file#*/}"
    cmp "$file" "snps-by-snakemake/${file#*/}"
done
echo "Both gave the plain run's bytes for a sheet with reads: SNPs, clusters and the figure."

# Each of these adds a sheet to NAME's database, and has the folder NAME for its results.
add_by_slurm() { # NAME SHEET SHARDS
    DATABASE="$1 lab.kacs" CLUSTER='--threshold 15' \
        "$cluster/slurm.sh" --samples "$2" "$1" "$3" --threads 1 -q >/dev/null
    await queue_is_empty
}

add_by_snakemake() { # NAME SHEET SHARDS
    XDG_CACHE_HOME=$work snakemake -s "$cluster/Snakefile" --cores 1 --keep-going --config out="$1" \
        database="$1 lab.kacs" samples="$2" shards="$3" cluster='--threshold 15' options=-q >snakemake.log 2>&1
}

# A merge has the genomes in the order of the shards, so rows and the two names of a pair are sorted.
counts_in() { # DATABASE
    kacs dist -q -t 1 --distance snps -f tsv "$1" |
        awk -F '\t' -v OFS='\t' '{ print ($1 < $2 ? $1 OFS $2 : $2 OFS $1), $3, $8, $9 }' | sort
}

same_as_plain_add() { # NAME
    diff <(counts_in plain.kacs) <(counts_in "$1 lab.kacs")
    diff <(kacs cluster -q -t 1 --threshold 15 plain.kacs | sort) <(sort "$1/clusters.tsv")
    test ! -e "$1/matrix.phy"
}

shard_files() { find "$1" -path "$1/shards*" -name '*.kacs*' | wc -l; }

sheet_of() { # NAME...
    echo 'sample,file'
    for name; do echo "$name,examples/outbreak/$name.fasta.gz"; done
}

kacs add -q -t 1 plain.kacs --samples 'run 7.csv'
for way in slurm snakemake; do
    "add_by_$way" "$way" 'run 7.csv' 2
    same_as_plain_add "$way"
    test "$(shard_files "$way")" = 0
done
echo "Both made the database of a plain add from a sheet with reads, and left no shard."

# The merge fails, since t1 is the name of another genome. Its shards hold t4, which is then removed.
# The second week has fewer samples than shards.
{ sheet_of t4 t7 && echo 't1,examples/outbreak/t8.fasta.gz'; } >'run 8.csv'
for way in slurm snakemake; do
    cp "$way lab.kacs" before.kacs
    "add_by_$way" "$way" 'run 8.csv' 3 || true
    cmp before.kacs "$way lab.kacs"
    test "$(shard_files "$way")" = 3
    kacs remove -q "$way lab.kacs" t4
done
sheet_of t2 t6 >'run 8.csv'
kacs remove -q plain.kacs t4
kacs add -q -t 1 plain.kacs --samples 'run 8.csv'
for way in slurm snakemake; do
    "add_by_$way" "$way" 'run 8.csv' 3
    same_as_plain_add "$way"
done
test "$(shard_files snakemake)" = 0
echo "Both kept the database through a failed merge, and added a second week without its shards."

kacs remove -q plain.kacs t6
kacs remove -q 'snakemake lab.kacs' t6
add_by_snakemake snakemake 'run 8.csv' 3
same_as_plain_add snakemake
echo "Snakemake's table follows a removal, and the genome does not come back."

refuses_database() { # FILE OPTION WORDS
    DATABASE=$1 "$cluster/slurm.sh" list refused 2 "$2" 2>refusal && exit 1
    grep -qF "$3" refusal
    plan list=list database="$1" options="$2" && exit 1
    grep -qF "$3" plan.log
}

refuses_database new.kacs --distance=subs "'kacs add' would fail"
refuses_database absent/new.kacs -q "cannot make the database"
test ! -e new.kacs
echo "Both refuse options that a shard would refuse, and a database that cannot be made."
