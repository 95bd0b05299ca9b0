"""kacs as a guest in Python's process."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import kacs

pytestmark = pytest.mark.filterwarnings("ignore::kacs.Notice")

HUNG = 60  # seconds, after which a test gives up; the calls below would take hours


@pytest.fixture
def endless(examples):
    strains = examples / "helicobacter"
    return [strains / "G27.fasta.gz", strains / "ELS37.fasta.gz"]


def interrupt(script, *arguments):
    """Sends Ctrl-C once the script has printed a line, and returns its messages."""
    line = [sys.executable, "-c", script, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, **pipes) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            return child.communicate(timeout=HUNG)[1]
        finally:
            child.kill()


# Nothing but the library's own polls can notice the signal.
INTERRUPTED = """
import signal, sys, threading, kacs
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, print, kwargs={"flush": True}).start()
try:
    kacs.dist(sys.argv[2:], errors=40, threads=sys.argv[1])
except KeyboardInterrupt:
    sys.exit(f"went on to {kacs.matching_lengths('ACGT', 'ACGT', 0)}")
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_call_and_not_python(endless, threads):
    assert interrupt(INTERRUPTED, threads, *endless).endswith("on to [4 3 2 1]\n")


def test_ctrl_c_stops_the_wait_for_a_pipe():
    os.mkfifo("pipe")
    assert interrupt(INTERRUPTED, 1, "pipe").endswith("on to [4 3 2 1]\n")


def test_another_thread_runs_while_a_call_waits(animals):
    # Without polls that would hand it the GIL, the call waits for the rest of a file.
    os.mkfifo("pipe")
    text = (animals / "human.fa").read_bytes() * 20

    def write():
        with open("pipe", "wb") as pipe:
            pipe.write(text[:100000])
            pipe.flush()
            pipe.write(text[100000:])

    writer = threading.Thread(target=write)
    writer.start()
    assert list(kacs.qc({"x": Path("pipe")}, quiet=True)["contigs"]) == [20]
    writer.join()


def test_threads_make_calls_at_once(animals):
    expected = [kacs.dist(animals, errors=k).matrix for k in range(4)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda k: kacs.dist(animals, errors=k).matrix, range(4))
    np.testing.assert_equal(list(results), expected)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_after_a_call_with_threads(animals, method):
    distances = kacs.dist(animals, threads=2)
    with multiprocessing.get_context(method).Pool(2) as pool:

        def result(function, genomes):
            return pool.apply_async(function, [genomes], {"threads": 2}).get(HUNG)

        np.testing.assert_equal(result(kacs.dist, animals).matrix, distances.matrix)
        assert result(kacs.tree, animals) == kacs.tree(animals)
        with pytest.raises(kacs.FileError, match="cannot open"):
            result(kacs.qc, "missing.fa")


def test_a_notice_can_be_pickled():
    notice = pickle.loads(pickle.dumps(kacs.Notice("text", "partial", ("a",))))
    assert (str(notice), notice.code, notice.genomes) == ("text", "partial", ("a",))


def test_progress_goes_through_the_stages(outbreak, capsys):
    reports = []
    kacs.dist(outbreak, errors=3, progress=lambda *report: reports.append(report))
    stages = ["reading", "comparing", "finishing"]
    assert list(dict(reports)) == stages
    assert reports == sorted(reports, key=lambda r: (stages.index(r[0]), r[1]))
    assert all(0 <= share <= 1 for _, share in reports)
    kacs.qc(outbreak, progress=True)
    assert "kacs: comparing, 0%" in capsys.readouterr().err


def test_an_exception_in_progress_ends_the_call(endless):
    def give_up(stage, share):
        if stage == "comparing" and share > 0:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        kacs.dist(endless, errors=40, progress=give_up)


def test_a_thousand_small_calls_leak_nothing():
    # malloc counts what lies in a thread's cache as given out.
    environment = {**os.environ, "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    line = [sys.executable, Path(__file__).with_name("small_calls.py")]
    output = subprocess.run(line, env=environment, check=True, stdout=subprocess.PIPE)
    in_bytes, objects, files, threads = map(int, output.stdout.split())
    # If one of the ten calls lost the least that malloc gives, that would be 3,200.
    assert in_bytes < 3000
    assert objects < 50
    assert files == threads == 0
