#!/bin/bash
# Prints what a report says: its paragraphs and command, the names and supports in its figure, and the
# data behind its tables. Its markup, style and script are free to change.
#   page-text.sh PAGE
set -euo pipefail

sed -nE '
    /^<script id=.data./,/<\/script>/p
    /^<g class=.(names|supports)./,/^<\/g>/p
    /^<p>kacs [0-9]/d
    /^<(h1|p|pre)[ >]/p' "$1" |
    sed -E 's/<[^>]*>//g; s/ +$//; /^$/d'
