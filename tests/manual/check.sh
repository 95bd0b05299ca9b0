#!/bin/bash
# Runs the manual's own text: the examples that show their output, the recipes, the page on Python,
# and the lines that read results in Python and R.
set -euo pipefail
sources=$(cd "$(dirname "$0")/../.." && pwd)
python=${PYTHON:?}
work=$(mktemp -d)
trap '(($? == 0)) || tail -n 20 "$work/log" >&2; rm -rf "$work"' EXIT
export LC_ALL=C.UTF-8
cd "$work"
ln -s "$sources/example_genomes" .
ln -s "$(dirname "$(command -v kacs)")" build
touch log

# The page's blocks of code in a language, or just one of them.
blocks() { # PAGE LANGUAGE [NUMBER]
    awk -v fence="\`\`\`$2" -v wanted="${3:-}" '
        /^```/ { inside = $0 == fence && (++count == wanted || !wanted); next } inside' "$sources/$1"
}

run() { # PAGE [NUMBER]
    bash -eo pipefail <(blocks "$1" sh "${2:-}") >out 2>log
}

expect() { # WHAT EXPECTED ACTUAL
    [[ $3 == "$2" ]] || { printf '%s is\n%s\nand not\n%s\n' "$1" "$3" "$2" >&2 && exit 1; }
}

# Runs the lines of the page's console blocks that start with "$ ", which must print the other lines.
# Blanks count as one, since the pages align with spaces what kacs separates with tabs.
replay() { # PAGE
    blocks "$1" console >transcript
    bash -e <(sed -n 's/^\$ //p' transcript) >out 2>log
    expect "The output of $1" "$(grep -v '^\$ ' transcript | tr -s '\t ' ' ')" "$(tr -s '\t ' ' ' <out)"
}

members() { # CLUSTER TABLE
    awk -v cluster="$1" '$2 == cluster { print $1 }' "$2" | sort | xargs
}

shape() { # NEWICK
    sed 's/:[0-9.]*//g' "$1"
}

expect "The README's matrix" "$(blocks README.md console 1 | tail -n +2)" "$(kacs dist example_genomes/helicobacter)"
replay README.md
grep -q '</html>' tree.html
rm lab.kacs
for page in qc clusters snps database reads output; do
    replay "docs/$page.md"
done
rm lab.kacs
run docs/report.md
grep -q 'Intensive care' outbreak.svg

run docs/recipes.md
expect "The outbreak" "1 1 1 2 2 2 3 3 4 4 5 6 7" "$(tail -n +2 cases.tsv | cut -f 2 | sort | xargs)"
expect "The hits of the next week" "t6 1 t5 4 t4 16" "$(sed -n 2,4p hits.tsv | cut -f 2,6 | xargs)"
expect "The statuses" ok "$(tail -n +2 qc.tsv | cut -f 2 | sort -u)"
expect "The numbers of the next week" "$(cut -f 1,2 week1.tsv)" "$(grep -v ^t13 week2.tsv | cut -f 1,2)"
expect "What has grown" "t13 t4 t5 t6" "$(grep grown week2.tsv | cut -f 1 | sort | xargs)"
expect "The length of IQ-TREE's tree, in variable sites" 1.0 "$(awk '
    /^Input data:/ { sites = $6 }
    /^Number of constant sites:/ { constant = $5 }
    /^Total tree length/ { printf "%.1f", $NF * sites / (sites - constant) }' core.fa.iqtree)"
expect "The header of the ANI" "x y covered_x covered_y ani" "$(head -n 1 ani.tsv | xargs)"
expect "The largest species" "ELS37 G27 Gambia94_24 SJM180" "$(members 1 species.tsv)"
expect "The number of representatives" "$(tail -n +2 strains.tsv | cut -f 2 | sort -n | tail -n 1)" \
    "$(wc -l <representatives.txt)"
expect "The nearest reference" "S.aureus NA" "$(tail -n +2 nearest.tsv | cut -f 2,6 | xargs)"
((2 * $(grep -c Al-Hasa close.tsv) > $(wc -l <close.tsv)))
expect "The tree of the animals" "(fugu,(chicken,(human,mouse)));" "$(shape animals.nwk)"
expect "Its support" "(fugu,(chicken,(human,mouse)100));" "$(shape supported.nwk)"
shape phyla.nwk | grep -qF '(E.coli,V.cholerae)'
expect "The last column of proteins" aai "$(head -n 1 aai.tsv | cut -f 5)"
expect "The cluster of the reads" "t13 t4 t5 t6" "$(members 1 linked.tsv)"
expect "The neighbours" "$(kacs dist -q --distance snps -f tsv --list genomes.txt | awk '$3 <= 20' | cut -f 1-3)" \
    "$(tail -n +2 neighbours.tsv | cut -f 1-3)"
kacs tree --distance subs --list genomes.txt | cmp - merged.nwk
echo "The README, the examples and the recipes give what they say."

mkdir notebook
ln -s "$sources/example_genomes" notebook
blocks docs/python.md python >notebook/page.py
cat >>notebook/page.py <<'END'
print(f"{frame.loc['ELS37', 'G27']:.10f}", upgma.shape, matrix.shape, animals.names, lengths)
print(sorted(tip.name for tip in phylogeny.tips()) == tree.names)
print(hits.genome[0], sorted(grown.genome), found["partial"])
END
expect "What the page on Python has" \
    "$(kacs dist --distance subs example_genomes/helicobacter | awk '$1 == "G27" { print $2 }') (4, 4) (5, 5) \
['human', 'mouse'] [5 5 5 5 5 4 3 2 1]
True
t6 ['t13', 't4', 't5', 't6'] ('cut',)" "$(cd notebook && "$python" page.py 2>../log | tail -n 3)"
echo "The examples for Python give what they say."

# Each reader prints the names of its matrix and of its tree in order, and one distance.
read_back() { # LANGUAGE NUMBER MATRIX-NAMES TREE-NAMES DISTANCE
    {
        blocks docs/output.md "$1" "$2"
        if [[ $1 == r ]]; then
            echo "writeLines(c(sort($3, method = 'radix'), sort($4, method = 'radix'), $5))"
        else
            echo "for line in *sorted($3), *sorted($4), int($5): print(line)"
        fi
    } >reader
    local actual
    actual=$(if [[ $1 == r ]]; then Rscript reader; else "$python" reader; fi 2>log)
    expect "What reader $1 $2 has" "$(<expected)" "$actual"
}

run docs/output.md
expect "The square" 6 "$(wc -l <matrix.tsv)"
names=(a_b "c d" "O'Neil's" "x(1):[y];z,w" 007 NA "Zürich \"2\"" "=1+1" "#8" "b\\s{}")
for n in "${!names[@]}"; do
    printf 'example_genomes/outbreak/t%d.fasta.gz\t%s\n' $((n + 1)) "${names[n]}"
done >list
kacs tree --distance snps --bootstrap 3 --quote-names -f square --matrix-out matrix.tsv --list list \
    --pairs-out pairs.tsv >tree.nwk 2>log
printf '%s\n' "${names[@]/#=/\'=}" | sort >written
cat written written <(grep -P '^a_b\t007\t' pairs.tsv | cut -f 3) >expected

read_back python 1 matrix.ids "tip.name for tip in tree.tips()" "matrix['a_b', '007']"
read_back python 2 matrix.index matrix.columns "matrix.loc['007', 'a_b']"
read_back python 3 "t.label for t in matrix.taxon_iter()" "n.taxon.label for n in tree.leaf_nodes()" \
    "matrix(*tree.taxon_namespace.get_taxa(['a_b', '007']))"
read_back r 1 "labels(distances)" "tree\$tip.label" "as.matrix(distances)['007', 'a_b']"
echo "scikit-bio, pandas, DendroPy and ape have the same names in the matrix and the tree."
