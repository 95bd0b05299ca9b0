# The build writes this module from kacs.h.
from typing import Any

ffi: Any
