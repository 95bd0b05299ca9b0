"""From Python's values to kacs_arguments."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from numbers import Number
from typing import Any, Protocol, SupportsBytes, Union, runtime_checkable

import numpy as np

from kacs._errors import ArgumentError
from kacs._library import ffi


@runtime_checkable
class Record(Protocol):
    """Such as Biopython's SeqRecord."""

    id: Any
    seq: Any


FilePath = Union[str, "os.PathLike[str]"]
Sequence = Union[str, bytes, bytearray, SupportsBytes, Record]
Genome = Union[
    Sequence,
    Iterable[Sequence],
    Mapping[str, Sequence],
    "os.PathLike[str]",
    Iterable["os.PathLike[str]"],
]
Genomes = Union[
    FilePath, Record, Iterable[Union[FilePath, Record]], Mapping[str, Genome]
]

_SEQUENCES = (str, bytes, bytearray, SupportsBytes, Record)
_SINGLE_VALUES = (str, bytes, os.PathLike, Number, np.bool_)
_KEYWORDS_OF_GENOMES = (None, "query", "reference")


class Arguments:
    """The arguments of one call, and the memory that they point to."""

    def __init__(self, operands: Iterable[object], options: Mapping[str, object]):
        self._memory: list[Any] = []
        given = [(None, operand) for operand in operands] + list(options.items())
        fields = [
            {"keyword": self._text(keyword), **argument}
            for keyword, value in given
            if value is not None
            for argument in list(self._spread(keyword, value)) or self._empty(keyword)
        ]
        self.count = len(fields)
        self.array = ffi.new("kacs_argument[]", fields)

    def _keep(self, memory: Any) -> Any:
        self._memory.append(memory)
        return memory

    def _text(self, value: object) -> Any:
        if value is None:
            return ffi.NULL
        text = os.fsencode(
            value if isinstance(value, (bytes, os.PathLike)) else str(value)
        )
        if b"\0" in text:
            raise ArgumentError(f"{value!r} has a null character")
        return self._keep(ffi.new("char[]", text))

    def _empty(self, keyword: str | None) -> list[dict[str, Any]]:
        """An empty list gives an option no value, which the library refuses."""
        return [{"value": self._text("")}] if keyword else []

    def _spread(self, keyword: str | None, value: object) -> Iterator[dict[str, Any]]:
        """An argument for each value or genome."""
        takes_genomes = keyword in _KEYWORDS_OF_GENOMES
        is_several = isinstance(value, Iterable if takes_genomes else (list, tuple))
        is_one = isinstance(value, (*_SINGLE_VALUES, *_SEQUENCES, Mapping))
        items: Any = value if is_several and not is_one else [value]
        for item in items:
            if isinstance(item, _SINGLE_VALUES):
                yield {"value": self._text(item)}
            elif not takes_genomes:
                raise _refusal(f"{keyword} takes a path, a text or a number", item)
            elif isinstance(item, Record):
                yield from self._genome(item.id, item)
            elif isinstance(item, Mapping):
                for name, genome in item.items():
                    yield from self._genome(name, genome)
            else:
                raise _refusal("a genome is a path, a record or {name: sequence}", item)

    def _genome(self, name: object, genome: Any) -> Iterator[dict[str, Any]]:
        """An argument for each of its files, and one for all its sequences."""
        if isinstance(genome, Mapping):
            parts = list(genome.items())
        elif isinstance(genome, Iterable) and not isinstance(genome, _SEQUENCES):
            parts = [(None, part) for part in genome]
        else:
            parts = [(None, genome)]
        records = []
        for contig, part in parts:
            if isinstance(part, os.PathLike):
                yield {"name": self._text(name), "value": self._text(part)}
            else:
                records.append(self._sequence(name, contig, part))
        if records or not parts:
            yield {
                "name": self._text(name),
                "sequences": self._keep(ffi.new("kacs_sequence[]", records)),
                "sequence_count": len(records),
            }

    def _sequence(self, genome: object, name: object, part: object) -> dict[str, Any]:
        if isinstance(part, Record):
            name, part = name or part.id, part.seq
        if isinstance(part, str):
            part = os.fsencode(part)
        if not isinstance(part, (bytes, bytearray, SupportsBytes)):
            raise _refusal(f"{genome}: a sequence is a str, bytes or a record", part)
        letters = self._keep(ffi.from_buffer(bytes(part)))
        return {"name": self._text(name), "letters": letters, "length": len(letters)}


def _refusal(rule: str, value: object) -> TypeError:
    return TypeError(f"{rule}, not {type(value).__name__}")
