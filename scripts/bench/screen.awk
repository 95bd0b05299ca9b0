# Holds a table of kacs against that of all pairs under `subs`, and prints "N of M".
#   awk -F '\t' -v question=QUESTION -v limit=ANI -f screen.awk ALL-PAIRS TABLE
# A pair can be linked if its sites are at least half of the shorter genome, and is a link if its ANI
# also reaches the limit.
#
#   QUESTION         TABLE     N                                                 M
#   links            pairs     links that it lacks                               links
#   components       clusters  components of the links that are not one cluster  components
#   members          clusters  members with no link to their representative      members but those
#   representatives  clusters  links between two representatives                 their pairs
#   nearest          clusters  genomes whose `nearest` is the true one           genomes that have one
#   hits             pairs     queries whose first hit is not the best           queries that have one

function cell(name) {
    return $(column[name])
}

function root(genome) {
    while (genome in parent)
        genome = parent[genome]
    return genome
}

function note_pair(x, y, covered, can_link) {
    genomes[x]
    if (!cell("measured"))
        return
    ani[x, y] = cell("ani") + 0
    share[x, y] = covered + 0
    if (share[x, y] > widest[x])
        widest[x] = share[x, y]
    if (can_link && ani[x, y] > nearest[x])
        nearest[x] = ani[x, y]
    if (can_link && ani[x, y] >= limit + 0) {
        link[x, y]
        if (root(x) != root(y))
            parent[root(x)] = root(y)
    }
}

function tally(is_counted) {
    total++
    count += is_counted
}

function judge_links(    pair, ends) {
    for (pair in link) {
        split(pair, ends, SUBSEP)
        if (ends[1] "" < ends[2] "")
            tally(!(pair in listed) && !((ends[2], ends[1]) in listed))
    }
}

# A component is one cluster if all its genomes are in one, and that has no others.
function judge_components(    genome, top, size, cluster_size, is_split) {
    for (genome in genomes) {
        top = root(genome)
        size[top]++
        cluster_size[cluster[genome]]++
        is_split[top] += cluster[genome] != cluster[top]
    }
    for (top in size)
        tally(is_split[top] || size[top] != cluster_size[cluster[top]])
}

function judge_members(    genome) {
    for (genome in genomes)
        if (!(genome in representatives))
            tally(!((genome, representative[genome]) in link))
}

function judge_representatives(    x, y) {
    for (x in representatives)
        for (y in representatives)
            if (x "" < y "")
                tally((x, y) in link)
}

# Here and for hits, the values are compared and not the names, so that a tie is no difference.
function judge_nearest(    genome) {
    for (genome in genomes)
        if (nearest[genome])
            tally(ani[genome, named[genome]] == nearest[genome])
}

# As in `dist --nearest`, a hit that covers under a quarter as much of the query as another comes last.
function judge_hits(    pair, ends, best, query) {
    for (pair in share) {
        split(pair, ends, SUBSEP)
        if (share[pair] >= widest[ends[1]] / 4 && ani[pair] > best[ends[1]])
            best[ends[1]] = ani[pair]
    }
    for (query in best)
        tally(ani[query, named[query]] != best[query])
}

FNR == 1 {
    split("", column)
    for (n = 1; n <= NF; n++)
        column[$n] = n
    next
}

NR == FNR {
    shorter = cell("length_x") < cell("length_y") ? cell("length_x") : cell("length_y")
    note_pair($1, $2, cell("covered_x"), 2 * cell("sites") >= shorter + 0)
    note_pair($2, $1, cell("covered_y"), 2 * cell("sites") >= shorter + 0)
    next
}

"cluster" in column {
    cluster[$1] = cell("cluster")
    representative[$1] = cell("representative")
    representatives[cell("representative")]
    named[$1] = cell("nearest")
    next
}

{
    listed[$1, $2]
    if ($1 "" != $2 "" && !($1 in named))
        named[$1] = $2
}

END {
    if (question == "links") judge_links()
    if (question == "components") judge_components()
    if (question == "members") judge_members()
    if (question == "representatives") judge_representatives()
    if (question == "nearest") judge_nearest()
    if (question == "hits") judge_hits()
    print count + 0, "of", total + 0
}
