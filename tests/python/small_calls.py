"""Makes a thousand small calls, and prints by how much each resource has grown."""

import contextlib
import ctypes
import gc
import os
import random
import sys
import warnings

import kacs

TEXT = "".join(random.Random(1).choices("ACGT", k=600))
GENOMES = {"a b": TEXT, "c": TEXT[50:] + "N" * 9, "d": TEXT[:550]}


class Mallinfo(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]


def resources():
    """The bytes that malloc has given out, Python's objects, files and threads."""
    gc.collect()
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Mallinfo
    counts = mallinfo().counts
    mapped, in_heap = counts[4], counts[7]
    handles = [len(os.listdir(f"/proc/self/{kind}")) for kind in ("fd", "task")]
    return [mapped + in_heap, sys.getallocatedblocks(), *handles]


def refuse(stage, _):
    if stage == "comparing":
        raise TimeoutError


def ten_calls():
    kacs.dist(GENOMES, threads=2)
    kacs.pairs(GENOMES, threads=1)
    kacs.tree(GENOMES, errors=1, threads=1)
    kacs.cluster(GENOMES, threshold=3, threads=1)
    kacs.qc(GENOMES, threads=1)
    kacs.search("small.kacs", {"q": TEXT}, threads=1)
    kacs.matching_lengths(TEXT, TEXT[::-1], threads=1)
    kacs.run("lcs", {"x": TEXT, "y": TEXT}, threads=1)
    with contextlib.suppress(kacs.InputError):
        kacs.dist({"a": TEXT, "b": "?"}, threads=1)
    with contextlib.suppress(TimeoutError):
        kacs.dist(GENOMES, progress=refuse, threads=1)


warnings.simplefilter("ignore")
kacs.add("small.kacs", GENOMES)
for _ in range(20):
    ten_calls()
before = resources()
for _ in range(100):
    ten_calls()
print(*(now - then for now, then in zip(resources(), before)))
