# shellcheck shell=bash
# Bash completion for kacs. Commands, options and their values are read from the program's help.

_kacs() {
    local program=$1 word=$2 previous=$3 words
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $word == = ]]; then
        word=""
    fi
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
    else
        local help
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -E '^  (-.,|   ) --')
        words=$(awk -v option="$previous" '
            { long = $1 ~ /,$/ ? 2 : 1 }
            ($1 == option "," || $long == option) && $(long + 1) ~ /\|/ {
                gsub(/\|/, " ", $(long + 1))
                print $(long + 1)
            }' <<<"$help")
        if [[ ! $words && $word == -* ]]; then
            words=$(sed -n 's/^  \(-.,\|   \) \(--[a-z-]*\).*/\2/p' <<<"$help")
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

# With nothing else to offer, the shell completes file names.
complete -o default -F _kacs kacs
