"""Results in the libraries that users have beside kacs."""

from itertools import combinations

import numpy as np
import pandas
import skbio
from IPython.core.formatters import DisplayFormatter
from scipy.cluster.hierarchy import fcluster, linkage

import kacs


def test_pandas_takes_a_matrix_and_a_table(outbreak):
    distances = kacs.dist(outbreak, distance="snps")
    frame = pandas.DataFrame(distances.matrix, distances.names, distances.names)
    assert frame.loc["t5", "t6"] == 3
    samples = pandas.DataFrame(kacs.qc(outbreak)).set_index("genome")
    assert samples.bases.dtype == np.int64
    assert samples.reason.isna().all()
    empty = pandas.DataFrame(kacs.pairs(outbreak, distance="snps", max_distance=0))
    assert empty.empty
    assert list(empty.columns[:3]) == ["x", "y", "distance"]


def test_scipy_finds_the_same_clusters(outbreak):
    distances = kacs.dist(outbreak, distance="snps")
    theirs = fcluster(linkage(distances.condensed, "single"), 15, "distance")
    ours = kacs.cluster(outbreak, threshold=15)["cluster"]
    np.testing.assert_equal(theirs[:, None] == theirs, ours[:, None] == ours)


def test_scikit_bio_joins_the_same_tree(animals):
    distances = kacs.dist(animals)
    theirs = skbio.tree.nj(skbio.DistanceMatrix(distances.matrix, distances.names))
    ours = skbio.TreeNode.read([kacs.tree(animals, distance="acs").newick])
    paths = [
        [
            tree.find(x).distance(tree.find(y))
            for x, y in combinations(distances.names, 2)
        ]
        for tree in (ours, theirs)
    ]
    np.testing.assert_allclose(*paths, atol=1e-5)


def test_scikit_bio_has_quoted_names_as_they_were_given(animals):
    genomes = {f"the_{path.stem} (1)": path for path in sorted(animals.glob("*.fa"))}
    tree = kacs.tree(genomes, quote_names=True)
    tips = skbio.TreeNode.read([tree.newick]).tips()
    assert sorted(tip.name for tip in tips) == tree.names == list(genomes)


def test_a_notebook_shows_the_figure(outbreak, examples):
    tree = kacs.tree(outbreak, metadata=examples / "wards.csv", quiet=True)
    shown, _ = DisplayFormatter().format(tree)
    assert ">t12</text>" in shown["image/svg+xml"]
    assert "Intensive care" in shown["image/svg+xml"]
