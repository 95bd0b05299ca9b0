#!/bin/bash
# Drives reports in headless Chromium, or in the program that CHROMIUM names. probe.js acts as the
# reader, and holds the page against the tables of the same run.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
examples=$here/../../example_genomes
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$work/profile" "--window-size=1280,900")
(($(id -u) != 0)) || flags+=(--no-sandbox) # it does not start as root otherwise

embed() { # ID FILE
    echo "<pre id='expected-$1' hidden>$(sed 's|&|\&amp;|g; s|<|\&lt;|g' "$2")</pre>"
}

check() { # OUTCOME THRESHOLD METADATA OPTION... -- TREE-OPTION...
    local outcome=$1 threshold=$2 metadata=$3 options=() title
    shift 3
    while [[ $1 != -- ]]; do
        options+=("$1")
        shift
    done
    kacs dist -q "${options[@]}" "${@:2}" --bootstrap 3 --metadata "$metadata" --report report.html \
        --figure figure.svg -f tsv >pairs.tsv 2>kacs.log
    kacs cluster -q "${options[@]}" --threshold "$threshold" >clusters.tsv 2>kacs.log
    {
        embed pairs pairs.tsv
        embed clusters clusters.tsv
        embed threshold <(echo "$threshold")
        embed figure figure.svg
        echo "<script type='module'>$(<"$here/probe.js")</script>"
    } >>report.html
    title=$("${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$work/report.html" 2>browser.log |
        sed -n 's|^<title>\(.*\)</title>$|\1|p')
    echo "The report in Chromium: $title"
    [[ $title == "$outcome" ]]
}

# Names and metadata that would be markup, if they did not stay text.
write_clade() { # GENOMES
    simulate clade 1 "$1" 400 0.02 2>/dev/null |
        sed 's|^>t1$|><b>\&"|; s|^>t2$|></script><img>|; s|^>t3$|>WWWWWWWWWWWWWWWWé|' >genomes.fa
    printf 'name\t<b>x\t</select><img>\n' >metadata.tsv
    awk '/^>/ { print substr($0, 2) "\t<img>" ++n % 40 "\t=" n % 3 }' genomes.fa >>metadata.tsv
}

write_clade 5
check "5 names, 1 figure, 0 breaks, 0 pairs not measured" 0.05 metadata.tsv -k 0 genomes.fa --
write_clade 500
check "500 names, 2 figures, 0 breaks, 0 pairs not measured" 0.02 metadata.tsv -k 0 genomes.fa --
check "13 names, 1 figure, 2 breaks, 0 pairs not measured" 15 "$examples/wards.csv" \
    --distance snps "$examples/outbreak" -- --outgroup outgroup
check "13 names, 1 figure, 0 breaks, 12 pairs not measured" 0.0001 "$examples/wards.csv" \
    --distance subs "$examples"/outbreak/t* "$examples/mitochondria/human.fa" --
