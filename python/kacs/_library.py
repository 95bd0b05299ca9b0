"""The C library, which lies beside this file."""

import os
import re
from pathlib import Path
from typing import Any

from kacs._declarations import ffi

__all__ = ["VERSION", "ffi", "lib", "text_of"]

# Debian names the package of every other library that kacs needs as in libhts-dev.
_PACKAGES = {"libz": "zlib1g-dev", "libgomp": "libgomp1", "libomp": "libomp-dev"}


def _load() -> Any:
    try:
        return ffi.dlopen(str(Path(__file__).with_name("libkacs.so")))
    except OSError as error:
        missing = re.search(r"(lib\w+)\.so[.\d]*(?=: cannot open)", str(error))
        if not missing or missing[1] == "libkacs":
            raise
        package = _PACKAGES.get(missing[1], f"{missing[1]}-dev")
        raise ImportError(
            f"kacs needs the C library {missing[0]}. On Debian or Ubuntu, install the "
            f"package {package}. If that has another version, install kacs from source."
        ) from None


def text_of(pointer: Any) -> str:
    """Decodes a C string as Python does the name of a file."""
    return os.fsdecode(ffi.string(pointer))


lib = _load()
VERSION = text_of(lib.kacs_version())
