#!/bin/bash
# Runs the commands of commands.txt with the kacs on the PATH, and writes what each one printed to
# FOLDER/NAME.txt. A long output is kept as its first lines and its checksum.
#   run.sh FOLDER
#
# The folder `expected` has what kacs must print, and `make test` compares with it. A
# change there is a change for users' scripts, so it needs a reason, such as a corrected result.
set -euo pipefail
export LC_ALL=C
golden=$(cd "$(dirname "$0")" && pwd)
export EXAMPLES=$golden/../../example_genomes PATH=$golden:$PATH
mkdir -p "$1"
results=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
"$golden/inputs.sh"

while read -r name command; do
    [[ $name && $name != \#* ]] || continue
    rm -rf s
    status=0
    bash -eo pipefail -c "$command" </dev/null >stdout 2>stderr || status=$?
    {
        if (($(wc -c <stdout) <= 4096)); then
            cat stdout
        else
            head -n 8 stdout
            echo "[$(wc -l <stdout) lines in all, with the SHA-256 $(sha256sum <stdout | cut -d ' ' -f 1)]"
        fi
        sed 's/^/[stderr] /' stderr
        echo "[status $status]"
    } >"$results/$name.txt"
done <"$golden/commands.txt"
