#!/bin/bash
# A call from Python beside the command that it runs.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"
[[ $data ]] || exit 0
unpack_pneumococci

# The seconds of one call, without the start of Python and the import.
call_seconds() { # CALL
    PYTHONPATH=$(dirname "$(command -v kacs)")/python "${PYTHON:-/usr/bin/python3}" -W ignore \
        -m timeit -n 1 -r 1 -u sec -s "import kacs" "$1" | awk '/per loop/ { print $6 }'
}

# They take turns, and each has its best of seven.
compare() { # COMMAND KEYWORDS OPTION...
    local call=1e9 command=1e9 latest
    for _ in {1..7}; do
        latest=$(call_seconds "kacs.$1(list='pneumo64.txt', threads=1, $2)")
        call=$(calc %.3f "$call < $latest ? $call : $latest")
        command=$(improve "$command" kacs "$1" -t 1 --list pneumo64.txt "${@:3}")
    done
    versus "\`kacs.$1($2)\`" "$call" "$command"
}

table "Seconds for pneumo64, on one thread:" Call Python Command Ratio
compare dist ""
compare dist 'distance="snps"' --distance snps
compare tree ""
compare cluster threshold=20 --threshold 20
compare qc ""
