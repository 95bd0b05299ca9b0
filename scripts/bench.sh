#!/bin/bash
# Prints kacs's time and memory beside its peers', as Markdown tables. Run it on an idle machine.
#
#   bench.sh [OPTION]... [SECTION]...
#
# The sections are the files of scripts/bench; with none named, all of them run.
#   --data DIR     holds the data sets that docs/performance.md lists
#   --rival PATH   another build of kacs, such as the last release
#   --alfred PATH  ALFRED's program
#   --kmacs PATH   kmacs's program
#   --plcp PATH    the PLCP program of the paper's authors
#   --skani PATH   skani's program
#   --work DIR     for generated genomes and the slow peers' times [build/bench]
# A row whose data or peer is not given is left out.
set -euo pipefail
export LC_ALL=C

scripts=$(cd "$(dirname "$0")" && pwd)
build=${BUILD:-$scripts/../build}
build=$(realpath "$build")
export data="" alfred="" kmacs="" plcp="" rival="" skani="" examples=$scripts/../example_genomes
work=$build/bench

while [[ ${1:-} == --* ]]; do
    case $1 in
    --data | --alfred | --kmacs | --plcp | --rival | --skani | --work)
        printf -v "${1#--}" %s "$(realpath -m "${2:?$1 needs a path}")"
        shift 2
        ;;
    *)
        echo "bench.sh: unknown option '$1'" >&2
        exit 2
        ;;
    esac
done
(($#)) || mapfile -t all < <(basename -s .sh "$scripts"/bench/*.sh | grep -vx common)
(($#)) || set -- "${all[@]}"

export PATH=$build:$PATH
mkdir -p "$work"
cd "$work"
for file in $(dpkg -L ragout-examples | grep 'fasta\.gz$'); do
    [[ -e $(basename "$file" .gz) ]] || gzip -dc "$file" >"$(basename "$file" .gz)"
done

echo "$(kacs --version | paste -sd ' '); $(nproc) CPUs: $(sed -n 's/^model name.*: //p' /proc/cpuinfo | uniq)"
for section; do
    bash "$scripts/bench/$section.sh"
done
