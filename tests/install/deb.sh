#!/bin/bash
# Checks the Debian packages in a folder, installs them, uses them, and removes them again.
#   deb.sh FOLDER
set -euo pipefail
sources=$(cd "$(dirname "$0")/../.." && pwd)
version=$(sed -n 's/.*define KACS_VERSION "\(.*\)"/\1/p' "$sources/include/kacs.h")
packages=(kacs libkacs1 libkacs-dev)
files=()
for package in "${packages[@]}"; do
    files+=("$(realpath -e "$1/${package}_${version}_$(dpkg --print-architecture).deb")")
done
as_root=()
((EUID == 0)) || as_root=(sudo)

lintian --fail-on error "${files[@]}"

if dpkg-query -W -f '${Status}\n' "${packages[@]}" 2>/dev/null | grep 'ok installed' >/dev/null; then
    echo "kacs is installed already, and this test would remove it." >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"; "${as_root[@]}" dpkg --purge "${packages[@]}" >/dev/null' EXIT
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${files[@]}" >/dev/null
cd "$work"
export PATH=/usr/sbin:/usr/bin:/sbin:/bin

strains=$sources/example_genomes/helicobacter
kacs dist "$strains" >matrix.phy
kacs dist -f tsv "$strains"/{ELS37,G27}.fasta.gz >pair.tsv
test "$(wc -l <matrix.phy)" = 6
test "$(awk '$1 == "G27" { print $2 }' matrix.phy)" = "$(awk 'NR == 2 { print $3 }' pair.tsv)"

# A small system may leave the pages out as it installs, so the package is asked.
dpkg --contents "${files[0]}" | grep '/usr/share/man/man1/kacs.1.gz' >/dev/null
# shellcheck disable=SC2016 # the inner shell expands them
test "$(bash -c '. /usr/share/bash-completion/completions/kacs
    COMP_WORDS=(kacs dist --boot) COMP_CWORD=2; _kacs kacs --boot dist; echo "${COMPREPLY[*]}"')" = --bootstrap

genomes=("$sources"/example_genomes/mitochondria/{human,mouse}.fa)
read -ra flags <<<"$(pkg-config --cflags --libs kacs)"
cc "$sources/docs/examples/distance.c" "${flags[@]}" -o distance
test "$(./distance "${genomes[@]}")" = "$(kacs dist -k 3 -f tsv "${genomes[@]}" | awk 'NR == 2 { print $3 }')"
echo "The Debian packages were installed and used."
