import io
import random
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas
import pytest

import kacs

pytestmark = pytest.mark.filterwarnings("ignore::kacs.Notice")


def square(text):
    return pandas.read_csv(io.StringIO(text), sep="\t", index_col=0)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, []),
        ({"errors": 1, "model": "edit"}, ["-k", 1, "-m", "edit"]),
        ({"distance": "subs", "translate": True}, ["--distance=subs", "--translate"]),
        ({"strand": "forward", "max_memory": "1G"}, ["--strand", "forward"]),
    ],
)
def test_dist_has_the_commands_values(command, animals, options, words):
    distances = kacs.dist(animals, **options)
    written = square(command("dist", "-f", "square", *words, animals))
    assert distances.names == list(written.index)
    np.testing.assert_allclose(distances.matrix, written, rtol=0, atol=1e-10)


def test_a_pair_that_is_not_measured_is_nan(outbreak, animals):
    genomes = [outbreak / "t5.fasta.gz", outbreak / "t6.fasta.gz", animals / "human.fa"]
    distances = kacs.dist(genomes, distance="snps")
    assert distances.unit == "SNPs"
    np.testing.assert_equal(distances.condensed, [3, np.nan, np.nan])


def test_replicates_are_those_that_follow_the_matrix(command, animals):
    distances = kacs.dist(animals, bootstrap=3, seed=7)
    lines = command("dist", "--bootstrap", 3, "--seed", 7, animals).splitlines()
    written = np.array([line.split()[1:] for line in lines if " " in line], float)
    assert distances.replicates.shape == (3, 4, 4)
    np.testing.assert_allclose(
        distances.replicates.reshape(-1, 4), written[4:], rtol=0, atol=1e-10
    )


def test_a_limit_leaves_only_the_pairs_within_it(outbreak):
    whole = kacs.dist(outbreak, distance="snps").matrix
    close = kacs.dist(outbreak, distance="snps", max_distance=10).matrix
    np.testing.assert_equal(close, np.where(whole <= 10, whole, np.nan))


def test_pairs_are_the_commands(assert_same_table, outbreak):
    query = outbreak / "t5.fasta.gz"
    table = kacs.pairs(outbreak, distance="snps")
    assert_same_table(table, "dist", "-f", "tsv", "--distance", "snps", outbreak)
    table = kacs.pairs(outbreak, query=query, nearest=3)
    assert_same_table(table, "dist", "--query", query, "--nearest", 3, outbreak)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, []),
        ({"errors": 2}, ["-k", 2]),
        ({"refine": False, "bionj": False}, ["--no-refine"]),
        ({"bootstrap": 5, "outgroup": "t1"}, ["--bootstrap", 5, "--outgroup", "t1"]),
    ],
)
def test_tree_is_the_commands(command, outbreak, options, words):
    written = command("tree", *words, outbreak)
    assert kacs.tree(outbreak, **options).newick + "\n" == written


def test_a_figure_shows_snps_only_if_they_are_the_pairs_own(command, outbreak):
    def has_map(tree):
        return ElementTree.fromstring(tree.figure).find(".//*[@id='cells']") is not None

    alone = kacs.tree(outbreak)
    beside = kacs.tree(outbreak, figure="tree.svg")
    assert not has_map(alone)
    assert has_map(beside)
    assert has_map(kacs.tree(outbreak, distance="subs"))
    assert beside.newick == alone.newick
    command("tree", "--figure", "written.svg", outbreak)
    assert beside.figure == Path("written.svg").read_text()


def test_a_report_quotes_a_command_that_repeats_the_call(animals):
    kacs.tree(animals, report="r.html", errors=1, refine=False, midpoint=True)
    line = f"kacs tree {animals} --report r.html --errors 1 --no-refine --midpoint"
    assert line in Path("r.html").read_text()


def test_qc_and_clusters_are_the_commands(assert_same_table, outbreak, examples):
    samples = [outbreak, examples / "reads"]
    assert_same_table(kacs.qc(samples), "qc", *samples)
    table = kacs.cluster(samples, threshold=15)
    assert_same_table(table, "cluster", "--threshold", 15, *samples)
    assert_same_table(kacs.cluster(outbreak, ani=99), "cluster", "--ani", 99, outbreak)


def test_a_week_with_a_database(assert_same_table, outbreak, examples, animals):
    reads = examples / "reads"
    kacs.add("lab.kacs", outbreak)
    kacs.cluster("lab.kacs", threshold=15, output="last.tsv")
    hits = kacs.search("lab.kacs", [reads, animals / "human.fa"], nearest=2)
    assert list(hits["genome"]) == ["t6", "t5", None]
    words = ["search", "lab.kacs", "--nearest", 2, reads, animals / "human.fa"]
    assert_same_table(hits, *words)

    kacs.add(Path("lab.kacs"), reads)
    now = pandas.DataFrame(kacs.cluster("lab.kacs", threshold=15, previous="last.tsv"))
    assert set(now[now.change == "grown"].genome) == {"t4", "t5", "t6", "t13"}
    kacs.remove("lab.kacs", "t13")
    kacs.remove("lab.kacs", ["t1", "t2"])
    assert len(kacs.qc("lab.kacs")["genome"]) == 11


def test_run_gives_the_commands_text(command, outbreak):
    expected = command("snps", "-f", "fasta", outbreak)
    assert kacs.run("snps", outbreak, format="fasta") == expected
    assert kacs.run("dist", outbreak, dry_run=True).startswith("genomes\t13\n")
    assert command("--version").startswith(f"kacs {kacs.__version__}\n")


def longest_match(x, y, errors):
    """By brute force. Neither has an N."""
    best = 0
    for j in range(len(y)):
        differences = [n for n, (a, b) in enumerate(zip(x, y[j:])) if a != b]
        end = min(len(x), len(y) - j)
        best = max(best, differences[errors] if len(differences) > errors else end)
    return best


@pytest.mark.parametrize("seed", range(12))
def test_matching_lengths_lie_at_the_positions_of_x(seed):
    draw = random.Random(seed)
    x = "".join(draw.choices("ACGTN", [9, 9, 9, 9, 2], k=80)) + "N" * (seed % 2)
    y = "".join(draw.choices("ACGT", k=90))
    errors, both = seed % 4, seed % 3 > 0
    strands = [y, y[::-1].translate(str.maketrans("ACGT", "TGCA"))][: 1 + both]
    expected = [
        max(longest_match(x[i:].split("N")[0], s, errors) for s in strands)
        for i in range(len(x))
    ]
    strand = "both" if both else "forward"
    assert kacs.matching_lengths(x, y, errors, strand=strand).tolist() == expected
    contigs = kacs.matching_lengths([x + "N", x], y, errors, strand=strand)
    assert contigs.tolist() == [*expected, 0, *expected]


def test_matching_lengths_under_edit_distance():
    lengths = kacs.matching_lengths("AAAACCCC", "AAAAGCCCC", 1, "edit", "forward")
    assert lengths.tolist() == [8, 7, 6, 5, 4, 3, 2, 1]
