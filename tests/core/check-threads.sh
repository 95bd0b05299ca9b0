#!/bin/bash
# Looks for data races with the kacs and run-thread-tests on the PATH, which `make test-threads`
# builds with ThreadSanitizer. The first race ends its program with a report and status 66.
set -euo pipefail
sources=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export EXAMPLES=$sources/example_genomes OMP_WAIT_POLICY=passive OMP_NUM_THREADS=4

# The OpenMP runtime is not instrumented, and tells the sanitizer of its barriers by itself.
export TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1 die_after_fork=0"

CK_TIMEOUT_MULTIPLIER=5 run-thread-tests

"$sources/tests/golden/run.sh" golden
diff -r "$sources/tests/golden/expected" golden

# What the goldens leave out: reads, SNPs, clusters, a database, groups of strains and refined trees.
"$sources/tests/golden/inputs.sh"
run() { # COMMAND OPTION...
    kacs "$@" -t 4 >out 2>log || { cat log >&2 && exit 1; }
}
run snps --store store "$EXAMPLES"/outbreak/t[1-5].* "$EXAMPLES/reads"
run tree --distance snps --bootstrap 8 "$EXAMPLES"/outbreak/t[1-5].*
run cluster --ani 95 drafts
run cluster --threshold 15 "$EXAMPLES"/outbreak/t[1-5].* drafts
run add lab.kacs "$EXAMPLES"/outbreak/t[1-3].* drafts
run add lab.kacs "$EXAMPLES"/outbreak/t4.* mitochondria
run search lab.kacs "$EXAMPLES"/outbreak/t5.* drafts
run dist --distance subs --max-distance 0.05 lab.kacs
run tree --distance auto --refine --bootstrap 4 drafts mitochondria
run dist --translate --store store mitochondria
echo "ThreadSanitizer found no race, and Clang's build prints the goldens."
