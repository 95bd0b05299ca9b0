#!/bin/bash
# Runs the suites of a test program side by side, one for each CPU, and fails if any does.
#   run-suites.sh PROGRAM
set -euo pipefail

# The suites of the search take longest, so they start first.
suites=$("$1" --list)
# shellcheck disable=SC2016 # the inner shell expands its own arguments
{ grep '^search' <<<"$suites" || true; grep -v '^search' <<<"$suites" || true; } |
    xargs -P "$(nproc)" -n 1 bash -c \
        'output=$(CK_RUN_SUITE=$1 "$0" 2>&1) && status=0 || status=1; echo "$output"; exit $status' "$1"
