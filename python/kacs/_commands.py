"""The public functions. The package's own docstring says what they all share."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kacs._arguments import FilePath, Genome, Genomes
from kacs._call import call
from kacs._library import lib, text_of
from kacs._results import Distances, Table, Tree, distances_of, table_of, tree_of


def dist(genomes: Genomes | None = None, **options: Any) -> Distances:
    """The distance between every two genomes.

    By default that is the exact ACS distance with two mismatches. distance="subs" gives
    substitutions per site, and distance="snps" the SNPs. A pair that query, nearest or
    max_distance leaves out is NaN; `pairs` lists the others without a whole square.
    """
    return call("dist", [genomes], options, lib.KACS_FORM_MATRIX, distances_of)


def pairs(genomes: Genomes | None = None, **options: Any) -> Table:
    """A row for each pair, with the keywords of `dist`.

    The columns are those of `kacs dist -f tsv`: x, y, distance, and what it rests on.
    With distance="subs", they include the ANI.
    """
    return call("dist", [genomes], options, lib.KACS_FORM_TABLE, table_of)


def tree(genomes: Genomes | None = None, **options: Any) -> Tree:
    """The tree of the genomes, by the distance that suits them.

    bootstrap=100 adds branch support, outgroup="name" roots it, and report="tree.html"
    also writes a page to explore.
    """
    return call("tree", [genomes], options, lib.KACS_FORM_TREE, tree_of)


def cluster(genomes: Genomes | None = None, **options: Any) -> Table:
    """Groups of genomes within `threshold` SNPs, or with an `ani` of so many percent.

    The columns are genome, cluster, representative, status, nearest, and distance or
    ani. output="last.tsv" also saves the table, and a later call with
    previous="last.tsv" keeps its numbers and adds the column change.
    """
    return call("cluster", [genomes], options, lib.KACS_FORM_TABLE, table_of)


def qc(genomes: Genomes | None = None, **options: Any) -> Table:
    """Which samples are partial, mixed, contaminated or of poor reads.

    The columns are genome, status, reason, bases, contigs, n50, ambiguous, depth,
    species and lineage.
    """
    return call("qc", [genomes], options, lib.KACS_FORM_TABLE, table_of)


def add(database: FilePath, genomes: Genomes | None = None, **options: Any) -> None:
    """Adds genomes to a database file, which is made if need be.

    Its path then stands for all its genomes in any function. A call that fails or is
    stopped never adds only some of them.
    """
    operands = [os.fspath(database), genomes]
    call("add", operands, options, lib.KACS_FORM_TEXT, _nothing)


def remove(database: FilePath, names: str | Iterable[str], **options: Any) -> None:
    """Takes the genomes with these names out of a database."""
    operands = [os.fspath(database), names]
    call("remove", operands, options, lib.KACS_FORM_TEXT, _nothing)


def search(database: FilePath, queries: Genomes | None = None, **options: Any) -> Table:
    """The best hits of each query in a database, a folder or a file of sequences.

    The columns are query, genome, ani, covered_query, covered_genome and snps. A query
    has up to `nearest` rows, 5 by default, and one of empty cells if it has no hit.
    """
    operands = [os.fspath(database), queries]
    return call("search", operands, options, lib.KACS_FORM_TABLE, table_of)


def matching_lengths(
    x: Genome,
    y: Genome,
    errors: int = 2,
    model: str = "hamming",
    strand: str = "both",
    **options: Any,
) -> NDArray[np.int64]:
    """For each position of x, the length of its longest match in y.

    A match starts at the position, and has at most `errors` mismatches, or edits if
    `model` is "edit". No match crosses an N, whose own length is 0. For protein, or to
    leave out the reverse complement of y, give strand="forward".
    """
    options.update(errors=errors, model=model, strand=strand)
    genomes = {"x": x, "y": y}
    table = call("lambda", [genomes], options, lib.KACS_FORM_LENGTHS, table_of)
    return table["length"]


def run(command: str, *operands: Genomes, **options: Any) -> str:
    """Runs any command, and returns the text that it would print.

    For example, kacs.run("snps", genomes, format="fasta") is the alignment of the SNPs,
    and kacs.run("dist", genomes, dry_run=True) says what a matrix would take.
    """
    return call(command, operands, options, lib.KACS_FORM_TEXT, _text)


def _text(answer: Any) -> str:
    return text_of(answer.text)


def _nothing(_: Any) -> None:
    return None
