#!/bin/bash
# Installs kacs outside the checkout, from the tarball and from the checkout, and uses it there.
set -euo pipefail
sources=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

use() { # PREFIX SOURCES
    local genomes=("$2"/example_genomes/mitochondria/{human,mouse}.fa) expected flags
    "$1/bin/kacs" dist "$2/example_genomes/helicobacter" -k 0 | grep -c '^G27 ' >/dev/null
    expected=$("$1/bin/kacs" dist -k 3 -f tsv "${genomes[@]}" | awk 'NR == 2 { print $3 }')
    export PKG_CONFIG_PATH=$1/lib/pkgconfig

    read -ra flags <<<"$(pkg-config --cflags --libs kacs)"
    "${CC:-cc}" -std=c99 -Wall -Werror "$2/docs/examples/distance.c" "${flags[@]}" -o shared
    test "$(LD_LIBRARY_PATH=$1/lib ./shared "${genomes[@]}")" = "$expected"

    "${CC:-cc}" -std=c99 -Wall -Werror "$2/docs/examples/queries.c" "${flags[@]}" -o queries
    test "$(LD_LIBRARY_PATH=$1/lib ./queries TTACGACGGA ACGTACGGT)" = "5 5 5 5 5 4 3 2 1"

    pkg-config --print-requires-private kacs | grep -x 'htslib >= 1.10' >/dev/null
    read -ra flags <<<"$(pkg-config --cflags kacs) $(pkg-config --libs htslib zlib liblzma libzstd libzip sqlite3)"
    "${CC:-cc}" "$2/docs/examples/distance.c" "$1/lib/libkacs.a" "${flags[@]}" -lbz2 -lcsv -lunistring \
        -lm -fopenmp -o static
    test "$(./static "${genomes[@]}")" = "$expected"

    # The shared library exports what the header declares, and nothing else.
    diff <(nm -D --defined-only "$1/lib/libkacs.so" | awk '$2 == "T" { print $3 }' | sort) \
        <(grep -ho '^KACS_API [^(]*' "$1"/include/kacs.h | grep -o 'kacs_[a-z_]*$' | sort)
    test -s "$1/share/man/man1/kacs.1"
    test -s "$1/share/bash-completion/completions/kacs"
}

refused() { # WORDS VARIABLE=VALUE...
    if make -s -C "$sources" BUILD="$work/refused" "${@:2}" 2>"$work/complaint"; then
        return 1
    fi
    grep -qF "$1" "$work/complaint"
}

cd "$work"
mkdir old
printf 'Name: htslib\nDescription: too old\nVersion: 1.9\n' >old/htslib.pc
refused "Not found: htslib.pc" PKG_CONFIG="env PKG_CONFIG_LIBDIR=$work pkg-config"
refused "htslib 1.10 or later; this is 1.9" PKG_CONFIG="env PKG_CONFIG_PATH=$work/old pkg-config"
refused "Not found: omp.h" CPPFLAGS=-nostdinc
make -s -n -B -C "$sources" LDLIBS=-lextra | grep -c -e -lextra >/dev/null

make -s -C "$sources" dist BUILD="$work/dist"
tar -xzf dist/kacs-*.tar.gz
make -s -C kacs-*/ install CFLAGS=-Og PREFIX="$work/from-tarball" >/dev/null
use "$work/from-tarball" "$work"/kacs-*/

make -s -C "$sources" install DESTDIR="$work/stage" PREFIX="$work/from-checkout"
mv "stage$work/from-checkout" .
use "$work/from-checkout" "$sources"
make -s -C "$sources" uninstall PREFIX="$work/from-checkout"
test -z "$(find from-checkout ! -type d)"
echo "Installed and used, from the tarball and from the checkout."
