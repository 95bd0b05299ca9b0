"""The tests hold each call against the command, which is on the PATH."""

import io
import subprocess
from pathlib import Path

import pandas
import pytest

EXAMPLES = Path(__file__).parents[2] / "example_genomes"


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def animals():
    return EXAMPLES / "mitochondria"


@pytest.fixture
def outbreak():
    return EXAMPLES / "outbreak"


@pytest.fixture
def command():
    def run(*words):
        line = ["kacs", *map(str, words)]
        return subprocess.run(line, check=True, capture_output=True, text=True).stdout

    return run


@pytest.fixture
def assert_same_table(command):
    def check(table, *words):
        written = pandas.read_csv(io.StringIO(command(*words)), sep="\t")
        frame = pandas.DataFrame(table).fillna(float("nan"))
        # The command writes a depth with one decimal, and all else with six or more.
        frame = frame.round({"depth": 1})
        assert len(written) > 0
        pandas.testing.assert_frame_equal(
            frame, written, check_dtype=False, rtol=0, atol=1e-6
        )

    return check
