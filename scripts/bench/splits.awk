# Reads a true tree and then an estimate, as Newick, from two files. Prints a line for each inner
# branch of the estimate, "true SUPPORT" or "false SUPPORT", and "missed" for each that it lacks.

# A branch is the set of leaves below it, as seen from the side without the first leaf.
function split_key(from, to,    inside, key, n) {
    for (n = from; n <= to; n++)
        inside[number[leaf[n]]] = 1
    for (n = 1; n <= taxa; n++)
        key = key ((n in inside) != (1 in inside))
    return key
}

function parse(text, estimate,    count, depth, first, closed, token, branches, b, from, to, label) {
    gsub(/:[-+0-9.eE]+|[; \t\r]/, "", text)
    for (; match(text, /^[(),]|^[^(),]+/); text = substr(text, RLENGTH + 1)) {
        token = substr(text, 1, RLENGTH)
        if (token == "(") {
            first[++depth] = count + 1
        } else if (token == ")") {
            from[++branches] = first[depth--]
            to[branches] = count
        } else if (token != "," && closed) {
            label[branches] = token
        } else if (token != ",") {
            leaf[++count] = token
            if (!estimate)
                number[token] = ++taxa
            else if (!(token in number))
                print "splits.awk: unknown leaf " token >"/dev/stderr"
        }
        closed = token == ")"
    }
    for (b = 1; b <= branches; b++) {
        if (to[b] - from[b] < 1 || to[b] - from[b] >= taxa - 2)
            continue
        if (estimate)
            found[split_key(from[b], to[b])] = label[b] + 0
        else
            truth[split_key(from[b], to[b])] = 1
    }
}

{ trees[NR != FNR] = trees[NR != FNR] $0 }

END {
    parse(trees[0], 0)
    parse(trees[1], 1)
    for (key in found)
        print (key in truth ? "true" : "false"), found[key]
    for (key in truth)
        if (!(key in found))
            print "missed"
}
