# shellcheck shell=bash
# What the sections share. bench.sh runs each in the work folder, with these variables set.
set -euo pipefail
shopt -s inherit_errexit
: "${data:=}" "${alfred:=}" "${kmacs:=}" "${plcp:=}" "${rival:=}" "${skani:=}" "${examples:=}"

export pylori="ELS37.fasta G27.fasta Gambia94_24.fasta Puno120.fasta SJM180.fasta"
export aureus="COL.fasta JKD6008.fasta N315.fasta RF122.fasta USA300_FPR3757.fasta"

calc() { # FORMAT EXPRESSION
    awk "BEGIN { printf \"$1\", ($2) }"
}

ratio() { # A B
    calc "$(awk "BEGIN { print ($1 / $2 >= 20 ? \"%.0f\" : \"%.2f\") }")" "$1 / $2"
}

# After a command has failed, shows its messages and fails too. But the status of andi and phylonium
# is 1 also when they only warn.
only_warned() { # PROGRAM
    [[ $1 == @(andi|phylonium) && -s last.out ]] || { cat last.err >&2 && return 1; }
}

# Runs a whole process, and prints its seconds or BEST, whichever is less. Its output is left in
# last.out.
improve() { # BEST COMMAND...
    local start=$EPOCHREALTIME
    "${@:2}" >last.out 2>last.err || only_warned "$2"
    calc %.3f "$1 < $EPOCHREALTIME - $start ? $1 : $EPOCHREALTIME - $start"
}

# The best of five runs, or of as many as start within ten seconds.
seconds() { # COMMAND...
    local best=1e9 first=$SECONDS
    for _ in 1 2 3 4 5; do
        best=$(improve "$best" "$@")
        ((SECONDS - first < 10)) || break
    done
    echo "$best"
}

# The same for a peer that takes minutes: it is timed once for each work folder.
seconds_once() { # KEY COMMAND...
    [[ -s $1.seconds ]] || seconds "${@:2}" >"$1.seconds"
    cat "$1.seconds"
}

peak_bytes() { # COMMAND...
    /usr/bin/time -f %M -o last.memory "$@" >last.out 2>last.err
    echo $(($(cat last.memory) * 1024))
}

# Of one run: its seconds and its peak in MiB.
seconds_and_peak() { # COMMAND...
    /usr/bin/time -q -f '%e %M' -o last.memory "$@" >last.out 2>last.err || only_warned "$1"
    awk '{ print $1, int($2 / 1024) }' last.memory
}

# The same for the best of three runs, or of as many as start within a minute. The first may wait
# for a virtual machine to be given its memory.
best_and_peak() { # COMMAND...
    local first=$SECONDS
    for _ in 1 2 3; do
        seconds_and_peak "$@"
        ((SECONDS - first < 60)) || break
    done | sort -n | sed -n 1p
}

# Keeps a command's output, unless an earlier run did.
generate() { # FILE COMMAND...
    [[ -s $1 ]] || { "${@:2}" >partial && mv partial "$1"; }
}

# Copies the sequence files of a data set here, decompressed, and names them.
unpack() { # SET
    mkdir -p "$1"
    for file in "$data/$1"/*.fasta*; do
        generate "$1/$(basename "$file" .gz)" gzip -dcf "$file"
    done
    echo "$1"/*.fasta
}

unpack_pneumococci() {
    [[ -e pneumo64.txt ]] && return
    zstd -dc --long=29 "$data/pneumo/pneumo616.tar.zst" | tar x
    cat "$data/pneumo/pneumo64.txt" >pneumo64.txt
}

# Lists in bag119.txt a mixed collection: 36 species, 19 E. coli and 64 pneumococci.
unpack_bag() {
    unpack_pneumococci
    { unpack prok36 && unpack ecoli19; } | tr ' ' '\n' | cat - pneumo64.txt >bag119.txt
}

# A file for each record of standard input.
split_records() { # FOLDER
    mkdir -p "$1"
    awk -v folder="$1" '/^>/ { close(file); file = folder "/" substr($1, 2) ".fasta" } { print >file }'
}

# Names the rows of a peer's matrix as kacs does, and puts 1 where it has no value. The peers name a
# genome by its path, or by its file up to the first dot.
name_rows() { # FILE...
    awk -v names="$(basename -a "$@" | sed -E 's/\.(fa|fasta)$//' | paste -sd ' ')" \
        'BEGIN { split(names, name) } NR > 1 { $1 = name[NR - 1] } { gsub(/-?nan/, 1); print }'
}

row() { # CELL...
    printf '| %s ' "$@"
    echo '|'
}

table() { # TITLE HEADING...
    printf '\n%s\n\n' "$1"
    row "${@:2}"
    printf '|---%.0s' "${@:2}"
    echo '|'
}

versus() { # LABEL A B
    row "$1" "$2" "$3" "$(ratio "$2" "$3")"
}

# The same for two commands, which take turns so that both meet the same load on a shared machine.
duel() { # LABEL "COMMAND A" "COMMAND B"
    local a=1e9 b=1e9 first=$SECONDS a_words b_words
    read -ra a_words <<<"$2"
    read -ra b_words <<<"$3"
    for _ in {1..15}; do
        a=$(improve "$a" "${a_words[@]}")
        b=$(improve "$b" "${b_words[@]}")
        ((SECONDS - first < 20)) || break
    done
    versus "$1" "$a" "$b"
}
