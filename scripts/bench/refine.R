# Matrices for refine.sh, and ape's verdict on their trees.
#   refine.R simulate KIND TAXA SEED   writes a lower triangle in PHYLIP's format
#   refine.R compare MATRIX NEWICK     prints the balanced lengths of that tree and of fastme.bal's,
#                                      and the seconds that fastme.bal took
library(ape)

# As many mutations as taxa, so that most branches have none and many genomes are copies.
snp_counts <- function(tree) {
    hits <- rmultinom(1, Ntip(tree), tree$edge.length)[, 1]
    tree$edge.length <- hits
    paths <- cophenetic(tree)
    missed <- rbinom(length(paths), paths, 0.02) # as at sites that one of the two lacks
    paths - missed
}

simulated <- function(kind, taxa) {
    noise <- function(deviation) rnorm(taxa^2, 0, deviation)
    switch(kind,
        noisy = cophenetic(rtree(taxa)) * exp(noise(0.1)),
        noisier = cophenetic(rtree(taxa)) * exp(noise(0.3)),
        clock = abs(cophenetic(rcoal(taxa)) + noise(0.1)),
        snps = snp_counts(rtree(taxa))
    )
}

write_triangle <- function(distances) {
    shuffled <- sample(nrow(distances))
    writeLines(format(length(shuffled)))
    for (x in seq_along(shuffled)) {
        row <- distances[shuffled[x], shuffled[seq_len(x - 1)]]
        writeLines(paste(c(paste0("t", x), sprintf("%.6g", row)), collapse = " "))
    }
}

read_triangle <- function(path) {
    rows <- strsplit(readLines(path)[-1], " +")
    names <- sapply(rows, `[`, 1)
    distances <- matrix(0, length(rows), length(rows), dimnames = list(names, names))
    distances[upper.tri(distances)] <- as.numeric(unlist(lapply(rows, `[`, -1)))
    distances + t(distances)
}

# Pauplin's formula.
balanced_length <- function(tree, distances) {
    tree$edge.length[] <- 1
    branches <- cophenetic(tree)[rownames(distances), colnames(distances)]
    sum(distances * 2^-branches)
}

words <- commandArgs(trailingOnly = TRUE)
if (words[1] == "simulate") {
    set.seed(as.integer(words[4]))
    write_triangle(simulated(words[2], as.integer(words[3])))
} else {
    distances <- read_triangle(words[2])
    seconds <- system.time(theirs <- fastme.bal(distances))[["elapsed"]]
    cat(sprintf("%.15g %.15g %.3f\n", balanced_length(read.tree(words[3]), distances),
                balanced_length(theirs, distances), seconds))
}
