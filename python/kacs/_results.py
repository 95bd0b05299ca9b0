"""Results, copied out of a kacs_answer. They are plain data, and can be pickled."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kacs._library import ffi, lib, text_of

Table = dict[str, NDArray[Any]]
"""Columns by their headings, for pandas.DataFrame. An empty cell is NaN or None."""


@dataclass(frozen=True, eq=False)
class Distances:
    """The distance between every two genomes.

    Attributes:
        names: The genomes, in the order of the rows and the columns.
        matrix: The symmetric square, with NaN for a pair that is not measured.
        unit: What the values are, such as "SNPs".
        replicates: One such square for each replicate of the bootstrap.
    """

    names: list[str]
    matrix: NDArray[np.float64]
    unit: str
    replicates: NDArray[np.float64] = field(repr=False)

    @property
    def condensed(self) -> NDArray[np.float64]:
        """The pairs above the diagonal, as SciPy's linkage takes them."""
        return np.extract(~np.tri(len(self.names), dtype=bool), self.matrix)


@dataclass(frozen=True)
class Tree:
    """A tree. A notebook shows its figure.

    Attributes:
        newick: The tree as Newick.
        names: The genomes as they were given, which Newick may have to respell.
        unit: That of the lengths of the branches.
        figure: The tree as SVG.
    """

    newick: str
    names: list[str]
    unit: str
    figure: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.figure


def _array(pointer: Any, count: int, dtype: str) -> NDArray[Any]:
    memory = ffi.buffer(pointer, count * np.dtype(dtype).itemsize)
    return np.frombuffer(memory, dtype).copy()


def table_of(answer: Any) -> Table:
    """The answer's data frame."""
    frame = answer.frame
    # KACS_NO_TEXT is -1, and so picks the None.
    texts = [text_of(frame.texts[n]) for n in range(frame.text_count)]
    choices = np.array([*texts, None], dtype=object)
    table = {}
    for column in frame.columns[0 : frame.column_count]:
        dtype = "float64" if column.type == lib.KACS_VALUE_REAL else "int64"
        values = _array(column.values, frame.rows, dtype)
        is_text = column.type == lib.KACS_VALUE_TEXT
        table[text_of(column.name)] = choices[values] if is_text else values
    return table


def distances_of(answer: Any) -> Distances:
    """An answer of the form KACS_FORM_MATRIX."""
    names = list(table_of(answer)["genome"])
    shape = (1 + answer.replicates, len(names), len(names))
    squares = _array(answer.distances, int(np.prod(shape)), "float64").reshape(shape)
    unit = text_of(lib.kacs_unit_name(answer.unit))
    return Distances(names, squares[0], unit, squares[1:])


def tree_of(answer: Any) -> Tree:
    """An answer of the form KACS_FORM_TREE."""
    return Tree(
        text_of(answer.newick).rstrip("\n"),
        list(table_of(answer)["genome"]),
        text_of(lib.kacs_unit_name(answer.unit)),
        ffi.string(answer.figure).decode(),
    )
