#!/bin/bash
# Drives reports in Chromium and Firefox, and renders their figures with rsvg-convert. probe.js acts as
# the reader, and holds each page against the tables of the same genomes.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/report/browser.sh
source "$here/browser.sh"
examples=$here/../../example_genomes
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

embed() { # ID FILE
    echo "<pre id='expected-$1' hidden>$(sed 's|&|\&amp;|g; s|<|\&lt;|g' "$2")</pre>"
}

run() { # COMMAND ARGUMENT...
    kacs "$@" 2>kacs.log || { cat kacs.log >&2 && false; }
}

# The page opens at the first of `thresholds`. It is made with `drawing`, and the tables with
# `counting`, both on `genomes`; `previous` goes to the page and to the clusters.
check() { # OUTCOME WIDTH
    local n browser verdict
    run tree "${drawing[@]}" "${previous[@]}" --threshold "${thresholds[0]}" --bootstrap 3 \
        --report report.html --figure figure.svg "${genomes[@]}" >tree.nwk
    rsvg-convert --width 400 --output figure.png figure.svg
    {
        embed figure figure.svg
        embed thresholds <(printf '%s\n' "${thresholds[@]}")
        embed chosen <(printf '%s\n' "${chosen[@]}")
        run dist "${counting[@]}" -f tsv "${genomes[@]}" | embed pairs -
        run qc "${genomes[@]}" | embed qc -
        for n in "${!thresholds[@]}"; do
            run cluster "${counting[@]}" "${previous[@]}" --threshold "${thresholds[n]}" \
                "${genomes[@]}" | embed "clusters-$n" -
        done
    } >>report.html
    append_modules report.html "$here"/{reader,expected,probe_{figure,tables,near},probe}.js
    for browser in chromium firefox; do
        verdict=$(verdict_in "$browser" report.html "$2")
        echo "The report in $browser: $verdict"
        [[ $verdict == "$1" ]]
    done
}

# Names and metadata that would be markup or formulas if they did not stay text, and values that
# differ only after a long start.
write_clade() { # GENOMES
    simulate clade 1 "$1" 400 0.02 2>/dev/null |
        sed 's|^>t1$|><b>\&"|; s|^>t2$|></script><img>|; s|^>t3$|>WWWWWWWWWWWWWWWWé\\|; s|^>t4$|>=1+2|' \
            >genomes.fa
    printf 'name\t<b>x\t</select><img>\tplace\n' >metadata.tsv
    awk '/^>/ { print substr($0, 2) "\t<img>" ++n % 40 "\t=" n % 3 "\tUniversity Hospital of the Coast, ward " n % 2 }' \
        genomes.fa >>metadata.tsv
}

previous=() genomes=(genomes.fa) chosen=('<b>&"' '</script><img>' '=1+2')
counting=(-k 0) drawing=(-k 0 --metadata metadata.tsv)
write_clade 5
thresholds=(0.05 0 0.5)
check "5 names, 0 doubtful, ACS units" 1280
write_clade 300
thresholds=(0.02 0.01 0.03)
check "300 names, 0 doubtful, ACS units" 1280

# An outbreak since last week, with a partial draft, at each threshold where its clusters change.
gzip -dc "$examples"/outbreak/t7.* >whole.fa
head -c 130000 whole.fa >part.fa
run cluster --threshold 12 "$examples"/outbreak/t[1-8].* >last.tsv
previous=(--previous last.tsv) genomes=("$examples/outbreak" part.fa) chosen=(part)
counting=(--distance snps) drawing=(--metadata "$examples/wards.csv" --outgroup outgroup)
thresholds=(15 0 {2..13} {16..22} 1000)
check "14 names, 1 doubtful, SNPs, grown, merged, new, same" 500

# Two species, of which one is far enough from the other to have no SNPs with it.
simulate random 1 60000 >first.fa
simulate mutate 2 0.12 <first.fa >second.fa
mkdir species
for n in 1 2 3; do
    simulate mutate "$n" 0.0001 <first.fa >"species/a$n.fa"
    simulate mutate "1$n" 0.0002 <second.fa >"species/b$n.fa"
done
previous=() genomes=(species) chosen=() drawing=() thresholds=(15 5 1000)
check "6 names, 0 doubtful, SNPs within a species, Substitutions per site between species" 1280

genomes=("$examples"/outbreak/t* "$examples/mitochondria/human.fa") chosen=(human)
counting=(--distance subs) drawing=(--distance subs --metadata "$examples/wards.csv")
thresholds=(0.0001 0.00005 0.01)
check "13 names, 0 doubtful, Substitutions per site" 1280
