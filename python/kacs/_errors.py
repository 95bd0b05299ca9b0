"""Exceptions and warnings. Each has the library's message."""

from __future__ import annotations


class Error(Exception):
    """A call failed. If several inputs are bad, the message has a line for each."""


class InputError(Error, ValueError):
    """The data is malformed, or past a limit."""


class ArgumentError(Error, ValueError):
    """A keyword is unknown, has a bad value, or does not go with another."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class OutOfMemoryError(Error, MemoryError):
    """There was not enough memory."""


class Notice(UserWarning):
    """Something that kacs found out about the genomes, and that may affect a result.

    Attributes:
        code: The kind of finding, such as "partial".
        genomes: The names of all the genomes that it concerns, though the message
            names only the worst.
    """

    def __init__(
        self, message: str, code: str = "", genomes: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.code = code
        self.genomes = genomes


class Note(Notice):
    """A notice of something harmless, such as a changed name. quiet=True drops it."""
