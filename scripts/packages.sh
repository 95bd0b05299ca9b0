#!/bin/sh
# Finds the Debian or Ubuntu packages that kacs needs and this machine lacks.
#   packages.sh check GROUP...     names them, and fails if there are any
#   packages.sh install GROUP...   installs them, with sudo unless run as root
# The groups are make, build, test, lint, cross, browser, cluster, fuzz and bench.
set -eu

missing=""

need_program() { # PROGRAM PACKAGE...
    program=$1
    shift
    command -v "$program" >/dev/null 2>&1 || missing="$missing $*"
}

need_header() { # HEADER PKG-CONFIG-NAME PACKAGE
    flags=$(${PKG_CONFIG:-pkg-config} --cflags "$2" 2>/dev/null || true)
    # shellcheck disable=SC2086 # the compiler and its flags are lists of words
    echo "#include <$1>" | ${CC:-cc} $flags ${CPPFLAGS:-} -E - >/dev/null 2>&1 ||
        missing="$missing $3"
}

need_package() { # PACKAGE
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed' || missing="$missing $1"
}

look_for() {
    case $1 in
    make)
        need_program make make
        ;;
    build)
        compiler=${CC:-cc}
        need_program "${compiler%% *}" gcc
        need_program "${PKG_CONFIG:-pkg-config}" pkg-config
        need_header stdio.h none libc6-dev
        need_header htslib/bgzf.h htslib libhts-dev
        need_header lzma.h liblzma liblzma-dev
        need_header zstd.h libzstd libzstd-dev
        need_header bzlib.h none libbz2-dev
        ;;
    test)
        need_header check.h check check
        need_program bgzip tabix
        need_program xz xz-utils
        need_program bzip2 bzip2
        need_program zstd zstd
        need_program phylip phylip
        need_program quicktree quicktree
        need_program bedtools bedtools
        need_program miniasm miniasm
        need_program script bsdutils
        ;;
    lint)
        need_program clang-format-14 clang-format-14
        need_program clang-tidy-14 clang-tidy-14
        need_program shellcheck shellcheck
        need_package libomp-14-dev
        ;;
    cross)
        need_program aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
        need_package libc6-dev-arm64-cross
        need_program qemu-aarch64 qemu-user
        ;;
    browser)
        need_program "${CHROMIUM:-chromium}" chromium fonts-liberation
        ;;
    cluster)
        need_program snakemake snakemake
        need_program sbatch slurm-client
        need_program /usr/sbin/slurmctld slurmctld
        need_program /usr/sbin/slurmd slurmd
        ;;
    fuzz)
        need_program clang-14 clang-14
        need_package libclang-rt-14-dev
        need_package libomp-14-dev
        ;;
    bench)
        need_program andi andi
        need_program phylonium phylonium
        need_program mash mash
        need_program quicktree quicktree
        need_program /usr/bin/time time
        need_package ragout-examples
        ;;
    *)
        echo "packages.sh: unknown group '$1'" >&2
        exit 2
        ;;
    esac
}

action=${1:?usage: packages.sh check|install GROUP...}
shift
for group; do
    look_for "$group"
done
[ -n "$missing" ] || exit 0

echo "Missing packages (by their Debian names):$missing" >&2
if [ "$action" != install ] || ! command -v apt-get >/dev/null 2>&1; then
    echo "Install them; on Debian or Ubuntu, run: scripts/packages.sh install $*" >&2
    exit 1
fi
echo "Installing them with apt-get." >&2
as_root=""
[ "$(id -u)" -eq 0 ] || as_root=sudo
$as_root apt-get update -qq >&2
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2
