"""Writes the module that tells cffi what kacs.h declares.

Usage: declare.py MODULE, with the preprocessed header on standard input.
"""

import sys

import cffi

ffi = cffi.FFI()
ffi.cdef(sys.stdin.read())
ffi.set_source("kacs._declarations", None)
ffi.emit_python_code(sys.argv[1])
