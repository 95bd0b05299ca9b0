#!/bin/bash
# Runs one fuzzer in its own folder, where it keeps its corpus and any finding.
#   run.sh PROGRAM SECONDS
set -euo pipefail
program=$(realpath "$1")
mkdir -p "$program.work/corpus"
cd "$program.work/corpus"

case $program in
*fasta | *genome)
    printf '>a b\r\nACGTNacgu\n;c\n\n>d\n1 AC-GT*\n' >fasta
    printf '>p\nMKVLEQFPIL\n>é\nMKVEE\n' >protein
    printf '@r\nAC\nGT\n+\n@I\nII\n' >fastq
    iconv -f UTF-8 -t UTF-16 fasta >utf16
    for packer in gzip bgzip xz bzip2 zstd; do
        $packer -c <fasta >"fasta.$packer"
    done
    ;;
*matrix)
    printf '3\na 0 1 2\nb 1 0 3\nc 2 3 0\n' >square
    printf '4\na a\nb         3\nc         8 9\nd         9 10\n 9\n%.0s' 1 2 >replicates
    ;;
*bed) printf 'track x\n# note\na\t1\t12\tname\r\nb 0 7\n' >bed ;;
*list) printf '# note\r\na.fa\tname\n\n-\n' >list ;;
*arguments) printf '\0-qk\0003\0--model=edit\0-l\0list\0--format\0tsv\0--\0-x' >words ;;
esac

cd ..
# A valid xz or zstd header may ask for a window of up to 4 GiB, which is reserved and not touched.
"$program" -max_total_time="$2" -timeout=20 -malloc_limit_mb=4200 -verbosity=0 -print_final_stats=1 corpus
