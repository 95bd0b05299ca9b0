#!/bin/bash
# Runs one fuzzer in its own folder, where it keeps its corpus and any finding.
#   run.sh PROGRAM SECONDS
set -euo pipefail
program=$(realpath "$1")
tests=$(realpath "$(dirname "$0")/..")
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
    printf 'Title;;\n;a;"b";c\na;0;1,5;2\nc;2;3\nb;1,5;-;3\n' >labelled
    printf 'x\ty\tdistance\tlength_x\tlength_y\tmeasured\n' >pairs
    printf '%s\t%s\t0.1\t9\t4\t%d\n' a b 1 a c 1 a d 0 b c 0 b d 1 c d 1 >>pairs
    printf "#NEXUS [c]\nbegin taxa; dimensions ntax=2; taxlabels a 'b''c'; end;\n" >nexus
    printf 'begin distances; format triangle=both nolabels diagonal; matrix 0 1 1 0; end;' >>nexus
    ;;
*annotation)
    printf 'LOCUS  a  8 bp\nDEFINITION  b\n c.\nVERSION  a.1\nORIGIN\n 1 acgt acgn\n//\n' >genbank
    printf 'LOCUS  a4 bp\n     source 1..4\nORIGIN\n 1 acgt\n//\n' >>genbank
    printf 'ID   a; SV 1; 4 BP.\nAC * _b\nDE   c\nSQ   4 BP;\n     acgt 4\n//\n' >embl
    printf '##gff-version 3\n##sequence-region a%%41 1 4\nb\t.\tg\t2\t3\t.\t+\t.\tID=g\n' >gff
    printf '##FASTA\n>aA\nACGT\n>b\nACGTT\n' >>gff
    ;;
*reads)
    gzip -dc "$tests/assemble/stored.fq.gz" | sed -n 1,12p >one
    cat one one one >fastq
    samtools import -0 fastq >sam
    samtools view -b sam >bam
    gzip -dc <bam >plain-bam
    ;;
*archive)
    mkdir -p ../ncbi_dataset/data/GCF_{1,2}.1
    printf '>a\nACGT\n>b\nACG\n' |
        tee ../ncbi_dataset/data/{genomic,GCF_1.1/x_genomic,GCF_2.1/chr{1,2}}.fna >fasta
    (cd .. && zip -0qXr corpus/stored.zip ncbi_dataset && zip -qr corpus/deflated.zip ncbi_dataset)
    ;;
*samples) printf 'Run;;\r\nsample;r1;r2\r\n"a ""1""";a.fq;NA\r\nb\xf6;b.fa;"c\n.fa"\r\n' >sheet ;;
*metadata) printf 'Run;;\r\n#id;x;y\r\na;<img>;1\r\nb 1;"\xf6\n";\r\nd/=c.fa;p;2;3\r\n' >table ;;
*previous) printf 'Week;;\r\ncluster;genome\r\n7;a\r\n2.0;"b 1"\r\n7;=c\r\n' >table ;;
*draft) cp "$tests"/store/store-v2/reads/* . ;;
*bed) printf 'track x\n# note\na\t1\t12\tname\r\nb 0 7\n' >bed ;;
*list) printf '# note\r\na.fa\tname\n\n-\n' >list ;;
*arguments) printf '\0-qk\0003\0--model=edit\0-l\0list\0--format\0tsv\0--\0-x' >words ;;
esac

cd ..
# A valid xz or zstd header may ask for a window of up to 4 GiB, which is reserved and not touched.
"$program" -max_total_time="$2" -timeout=20 -malloc_limit_mb=4200 -verbosity=0 -print_final_stats=1 corpus
