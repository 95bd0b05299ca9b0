"""One call of the library, with Python as its kacs_host."""

from __future__ import annotations

import logging
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, Union

from kacs import _errors
from kacs._arguments import Arguments
from kacs._library import ffi, lib, text_of

Progress = Union[bool, Callable[[str, float], object], None]
Result = TypeVar("Result")

_LOG = logging.getLogger("kacs")
_STAGES = {
    lib.KACS_STAGE_READING: "reading",
    lib.KACS_STAGE_COMPARING: "comparing",
    lib.KACS_STAGE_FINISHING: "finishing",
}
_EXCEPTIONS: dict[int, type[_errors.Error]] = {
    lib.KACS_ERROR_INPUT: _errors.InputError,
    lib.KACS_ERROR_IO: _errors.FileError,
    lib.KACS_ERROR_MEMORY: _errors.OutOfMemoryError,
    lib.KACS_ERROR_ARGUMENT: _errors.ArgumentError,
}
# In these, the other genome is only the relative that a sample was held against.
_VERDICTS = range(lib.KACS_NOTICE_PARTIAL, lib.KACS_NOTICE_CHIMERA + 1)
_CALLER = 4  # frames up from a callback: itself, call(), the public function, its user


def _show(line: str, end: str) -> None:
    print(f"{line:<22}", end=end, file=sys.stderr, flush=True)


def _show_progress(stage: str, share: float) -> None:
    _show(f"kacs: {stage}, {share:.0%}", "\r")


class _Host:
    """The callbacks of one call. They run on the thread that made it.

    An exception cannot pass through C. One that a callback raises waits here, and the
    next poll cancels the call. Ctrl-C takes that way too, since Python handles a signal
    when it next runs any code.
    """

    def __init__(self, progress: Progress, verbose: bool) -> None:
        self.progress = _show_progress if progress is True else progress
        self.verbose = verbose
        self.raised: list[BaseException] = []
        self.errors: list[str] = []
        self.genomes: dict[int, dict[str, None]] = defaultdict(dict)

    def on_message(self, _: Any, level: int, text: Any) -> None:
        if level == lib.KACS_LEVEL_ERROR:
            self.errors.append(text_of(text))
        elif self.verbose:
            _show(f"kacs: {text_of(text)}", "\n")
        else:
            _LOG.info("%s", text_of(text))

    def on_notice(self, _: Any, notice: Any) -> None:
        is_verdict = notice.code in _VERDICTS
        for name in (notice.genome, None if is_verdict else notice.other):
            if name:
                self.genomes[notice.code][text_of(name)] = None

    def on_summary(self, _: Any, code: int, text: Any) -> None:
        is_note = lib.kacs_notice_level(code) == lib.KACS_LEVEL_NOTE
        notice = (_errors.Note if is_note else _errors.Notice)(
            text_of(text),
            text_of(lib.kacs_notice_name(code)),
            tuple(self.genomes.pop(code, ())),
        )
        warnings.warn(notice, stacklevel=_CALLER)

    def on_progress(self, _: Any, stage: int, share: float) -> None:
        if self.progress and not self.raised:
            self.progress(_STAGES[stage], share)

    def on_poll(self, _: Any) -> bool:
        return not self.raised

    def callbacks(self) -> dict[str, Any]:
        """The fields of a kacs_host. They must outlive it."""
        return {
            name: ffi.callback(
                field.type,
                getattr(self, name),
                onerror=lambda _, exception, __: self.raised.append(exception),
            )
            for name, field in ffi.typeof("kacs_host").fields
            if hasattr(self, name)
        }


def call(
    command: str,
    operands: Iterable[object],
    options: dict[str, Any],
    form: int,
    convert: Callable[[Any], Result],
) -> Result:
    """Runs a command without the GIL, and converts its kacs_answer."""
    progress = options.pop("progress", None)
    host = _Host(progress, bool(options.get("verbose")))
    callbacks = host.callbacks()
    arguments = Arguments(operands, options)
    answer = ffi.new("kacs_answer **")
    error = ffi.new("kacs_error *")
    try:
        status = lib.kacs_command_call(
            command.encode(),
            arguments.array,
            arguments.count,
            form,
            ffi.new("kacs_host *", callbacks),
            answer,
            error,
        )
        if host.raised:
            raise host.raised.pop(0)
        if status != lib.KACS_OK:
            message = "\n".join(host.errors) or text_of(error.message)
            raise _EXCEPTIONS.get(status, _errors.Error)(message)
        return convert(answer[0])
    finally:
        lib.kacs_answer_free(answer[0])
        if progress is True:
            _show("", "\r")
