"""How genomes are related, without aligning them.

Each function runs the kacs command of its name, and gives the same values:

    distances = kacs.dist("genomes/", distance="subs")
    pandas.DataFrame(distances.matrix, distances.names, distances.names)

Genomes are a path, a list of paths, Biopython records, or a mapping from names to
sequences. A sequence is a str, bytes, a Biopython Seq or record, a list of those for
the contigs or the reads of one sample, or the pathlib.Path of each of its files.

Keywords are the command's long options, with _ for -: max_memory="8G", records=True.
`print(kacs.run("dist", help=True))` lists them. Every function also takes `progress`:
True to show it on standard error, or a function of a stage's name and its share.
"""

from kacs._commands import (
    add,
    cluster,
    dist,
    matching_lengths,
    pairs,
    qc,
    remove,
    run,
    search,
    tree,
)
from kacs._errors import (
    ArgumentError,
    Error,
    FileError,
    InputError,
    Note,
    Notice,
    OutOfMemoryError,
)
from kacs._library import VERSION
from kacs._results import Distances, Table, Tree

__version__ = VERSION

__all__ = [
    "ArgumentError",
    "Distances",
    "Error",
    "FileError",
    "InputError",
    "Note",
    "Notice",
    "OutOfMemoryError",
    "Table",
    "Tree",
    "add",
    "cluster",
    "dist",
    "matching_lengths",
    "pairs",
    "qc",
    "remove",
    "run",
    "search",
    "tree",
]
