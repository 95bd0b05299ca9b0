#!/bin/bash
# Prints what a report says: its headings, paragraphs, tables and command, the names and supports in
# its figure, and the data behind its controls. Its markup, style and script are free to change.
#   page-text.sh PAGE
set -euo pipefail

sed -nE '
    /^<script id=.data./,/<\/script>/p
    /^<g class=.(names|supports)./,/^<\/g>/p
    /^<p>kacs [0-9]/d
    /^<(h[12]|p|pre|ul|li|thead|tr)[ >]/p' "$1" |
    sed -E 's/<\/t[dh]><t[dh][^>]*>/\t/g; s/<[^>]*>//g; s/ +$//; /^$/d'
