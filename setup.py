"""Has make build the library and the program for the Python package."""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py


class BuildWithMake(build_py):  # type: ignore[misc]
    """Takes the package from where `make python` leaves it."""

    def run(self) -> None:
        """Stops at once if a C library is missing, and names its package."""
        if getattr(self, "editable_mode", False):
            sys.exit(
                "For development, run `make python`; the package is in build/python."
            )
        check = ["scripts/packages.sh", "check", "make", "build"]
        found = subprocess.run(check, stderr=subprocess.PIPE, text=True)
        if found.returncode:
            sys.exit(f"kacs cannot be built.\n{found.stderr}")
        jobs = f"-j{len(os.sched_getaffinity(0))}"
        environment = {"CFLAGS": "-O3", **os.environ}
        make = ["make", jobs, "python", "BUILD=build", f"PYTHON={sys.executable}"]
        subprocess.run(make, check=True, env=environment)
        self.copy_tree("build/python/kacs", str(Path(self.build_lib, "kacs")))


class Compiled(Distribution):  # type: ignore[misc]
    """Its wheel is for one platform."""

    def has_ext_modules(self) -> bool:
        """The library is no extension, but it is compiled."""
        return True


(version,) = re.findall(
    r'define KACS_VERSION "(.*)"', Path("include/kacs.h").read_text("utf-8")
)
setup(
    version=version,
    distclass=Compiled,
    cmdclass={"build_py": BuildWithMake},
    # The command is the C program itself, so it starts without Python.
    data_files=[("bin", ["build/kacs"]), ("share/man/man1", ["docs/kacs.1"])],
    # Nothing is compiled against Python, so one wheel serves every version.
    options={"bdist_wheel": {"py_limited_api": "cp39"}},
)
