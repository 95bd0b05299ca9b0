#!/bin/bash
# Installs the Python package outside the checkout, from a git URL and from a wheel of its source
# package, and uses it there. It needs no index: this machine's packages stand in for it.
set -euo pipefail
sources=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap '(($? == 0)) || tail -n 30 "$work/log" >&2; rm -rf "$work"' EXIT
cd "$work"
unset MAKEFLAGS PYTHONPATH
export CFLAGS=-Og # it is quick to compile

pip() {
    venv/bin/python -m pip "$1" --no-index --no-build-isolation --no-cache-dir "${@:2}" >log 2>&1
}

use() {
    local genomes=$sources/example_genomes/mitochondria
    test "$(venv/bin/python -c 'import sys, kacs; print(f"{kacs.dist(sys.argv[1]).matrix[0, 1]:.10f}")' \
        "$genomes")" = "$(venv/bin/kacs dist "$genomes" | awk 'NR == 2 { print $3 }')"
    test -e venv/lib/*/site-packages/kacs/py.typed
}

uninstall() {
    venv/bin/python -m pip uninstall --yes kacs >log 2>&1
    test ! -e venv/bin/kacs
}

"${PYTHON:?}" -m venv --system-site-packages venv
make -s -C "$sources" dist BUILD="$work"
mkdir repository
tar -xzf kacs-*.tar.gz --directory repository --strip-components 1
git -C repository init --quiet
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.org commit --quiet --message kacs

pip install "git+file://$work/repository"
use
uninstall

venv/bin/python -m build --sdist --no-isolation --outdir source repository >log 2>&1
if PKG_CONFIG="env PKG_CONFIG_LIBDIR=$work pkg-config" pip install source/kacs-*.tar.gz; then
    exit 1
fi
grep -q 'Missing packages.* libhts-dev' log

pip wheel --no-deps --wheel-dir wheel source/kacs-*.tar.gz
pip install wheel/kacs-*.whl
use

# A wheel on a machine that lacks a library.
LC_ALL=C sed -i 's/libcsv\.so\.[0-9]/libcsv.so.0/' venv/lib/*/site-packages/kacs/libkacs.so
if venv/bin/python -c 'import kacs' 2>log; then
    exit 1
fi
grep -q '^ImportError: .*install the package libcsv-dev' log
uninstall
echo "pip installed the package from a git URL, and from a wheel of its source package."
