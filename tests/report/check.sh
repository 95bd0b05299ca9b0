#!/bin/bash
# Opens reports of 5 and of 500 genomes in headless Chromium, or in the program that CHROMIUM names.
set -euo pipefail
probe=$(cd "$(dirname "$0")" && pwd)/probe.js
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$work/profile" "--window-size=1280,900")
(($(id -u) != 0)) || flags+=(--no-sandbox) # it does not start as root otherwise

check() { # GENOMES FIGURES
    simulate clade 1 "$1" 400 0.02 2>/dev/null |
        sed 's|^>t1$|><b>\&"|; s|^>t2$|></script><img>|; s|^>t3$|>WWWWWWWWWWWWWWWWé|' >genomes.fa
    kacs dist -q -k 0 --bootstrap 3 --report report.html -f tsv genomes.fa >pairs.tsv
    {
        echo "<script>const expected = \`$(sed 's|<|\\x3c|g' pairs.tsv)\`;"
        cat "$probe"
        echo '</script>'
    } >>report.html
    title=$("${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$work/report.html" 2>browser.log |
        sed -n 's|^<title>\(.*\)</title>$|\1|p')
    echo "The report in Chromium: $title"
    [[ $title == "$1 names in $2 figures" ]]
}

check 5 1
check 500 2
