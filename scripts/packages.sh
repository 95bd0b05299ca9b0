#!/bin/sh
# Finds the Debian or Ubuntu packages that kacs needs and this machine lacks.
#   packages.sh check GROUP...     names them, and fails if there are any
#   packages.sh install GROUP...   installs them, with sudo unless run as root
# The groups are make, build, test, python, deb, packaging, lint, cross, musl, clang, browser,
# readers, cluster and bench.
set -eu

missing=""
pkg_config=${PKG_CONFIG:-pkg-config}
least_htslib=1.10

lack() { # WHAT PACKAGE...
    echo "Not found: $1" >&2
    shift
    missing="$missing $*"
}

need_program() { # PROGRAM PACKAGE...
    program=$1
    shift
    command -v "$program" >/dev/null 2>&1 || lack "$program" "$@"
}

need_header() { # HEADER FLAGS PACKAGE
    # shellcheck disable=SC2086 # the compiler and its flags are lists of words
    echo "#include <$1>" | ${CC:-cc} $2 ${CPPFLAGS:-} -E - >/dev/null 2>&1 || lack "$1" "$3"
}

need_library() { # HEADER PKG-CONFIG-NAME PACKAGE
    if flags=$($pkg_config --cflags "$2" 2>/dev/null); then
        need_header "$1" "$flags" "$3"
    else
        lack "$2.pc, or one that it requires (see PKG_CONFIG_PATH)" "$3"
    fi
}

need_package() { # PACKAGE
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed' || lack "$1" "$1"
}

look_for() {
    case $1 in
    make)
        need_program make make
        ;;
    build)
        compiler=${CC:-cc}
        need_program "${compiler%% *}" gcc
        need_program "${pkg_config%% *}" pkg-config
        need_header stdio.h "" libc6-dev
        case $($compiler --version 2>/dev/null) in
        *clang*) need_header omp.h -fopenmp libomp-dev ;;
        *) need_header omp.h -fopenmp gcc ;;
        esac
        need_library htslib/bgzf.h htslib libhts-dev
        if $pkg_config --exists "htslib < $least_htslib" 2>/dev/null; then
            lack "htslib $least_htslib or later; this is $($pkg_config --modversion htslib)" libhts-dev
        fi
        need_library zlib.h zlib zlib1g-dev
        need_library lzma.h liblzma liblzma-dev
        need_library zstd.h libzstd libzstd-dev
        need_library zip.h libzip libzip-dev
        need_library sqlite3.h sqlite3 libsqlite3-dev
        need_header bzlib.h "" libbz2-dev
        need_header csv.h "" libcsv-dev
        need_header unistr.h "" libunistring-dev
        ;;
    test)
        need_library check.h check check
        need_program bgzip tabix
        need_program xz xz-utils
        need_program bzip2 bzip2
        need_program zstd zstd
        need_program zip zip
        need_program samtools samtools
        need_program phylip phylip
        need_program quicktree quicktree
        need_program bedtools bedtools
        need_program miniasm miniasm
        need_program bcftools bcftools
        need_program fasttree fasttree
        need_program script bsdutils
        ;;
    python)
        for module in cffi numpy pandas scipy skbio biopython ipython pytest; do
            need_package "python3-$module"
        done
        need_package locales
        ;;
    packaging)
        for module in pip venv setuptools wheel build; do
            need_package "python3-$module"
        done
        need_program git git
        need_program lintian lintian
        ;;
    deb)
        need_package build-essential
        need_package debhelper
        ;;
    lint)
        need_program "${CLANG_FORMAT:-clang-format}" clang-format
        need_program "${CLANG_TIDY:-clang-tidy}" clang-tidy
        need_program shellcheck shellcheck
        need_package eslint
        need_package mypy
        need_package libomp-dev
        ;;
    cross)
        need_program aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
        need_package libc6-dev-arm64-cross
        need_program qemu-aarch64 qemu-user
        ;;
    musl)
        need_program musl-gcc musl-tools
        ;;
    browser)
        need_program "${CHROMIUM:-chromium}" chromium fonts-liberation
        need_program "${FIREFOX:-firefox-esr}" firefox-esr
        need_program rsvg-convert librsvg2-bin
        ;;
    readers)
        need_package python3-dendropy
        need_package r-cran-ape
        need_program iqtree2 iqtree
        ;;
    cluster)
        need_program snakemake snakemake
        need_program sbatch slurm-client
        need_program /usr/sbin/slurmctld slurmctld
        need_program /usr/sbin/slurmd slurmd
        ;;
    clang)
        need_program "${CLANG:-clang}" clang
        need_package libomp-dev
        need_package libclang-rt-dev
        ;;
    bench)
        need_program andi andi
        need_program phylonium phylonium
        need_program mash mash
        need_program fastANI fastani
        need_program diamond diamond-aligner
        need_program prodigal prodigal
        need_program parsnp parsnp
        need_program art_illumina art-nextgen-simulation-tools
        need_program pbsim pbsim
        need_program megahit megahit
        need_program quicktree quicktree
        need_program zstd zstd
        need_program /usr/bin/time time
        need_package ragout-examples
        need_package r-cran-ape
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
