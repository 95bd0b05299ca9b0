import locale
import lzma
import re
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pytest
from Bio import SeqIO
from Bio.Seq import Seq

import kacs


@pytest.fixture
def records(animals):
    paths = sorted(animals.glob("*.fa"))
    return {path.stem: SeqIO.read(path, "fasta") for path in paths}


@pytest.mark.parametrize(
    "form",
    [
        lambda record: record,
        lambda record: record.seq,
        lambda record: str(record.seq),
        lambda record: str(record.seq).lower(),
        lambda record: bytes(record.seq),
        lambda record: bytearray(bytes(record.seq)),
        lambda record: iter([record]),
        lambda record: SeqIO.to_dict([record]),
        lambda record: {"chromosome": str(record.seq)},
    ],
)
def test_every_form_of_a_sequence_gives_what_its_file_does(animals, records, form):
    distances = kacs.dist({name: form(record) for name, record in records.items()})
    assert distances.names == list(records)
    np.testing.assert_equal(distances.matrix, kacs.dist(animals).matrix)


def test_records_are_named_by_their_ids(records):
    distances = kacs.dist(record for record in records.values())
    assert distances.names == [record.id for record in records.values()]


def test_one_file_is_its_records_but_one_named_draft_is_a_genome(records):
    SeqIO.write(records.values(), "all.fa", "fasta")
    assert len(kacs.dist("all.fa").names) == 4
    for draft in (Path("all.fa"), list(records.values())):
        assert list(kacs.qc({"draft": draft})["contigs"]) == [4]


def test_a_reference_and_a_query_may_be_in_memory(outbreak):
    path = outbreak / "t12.fasta.gz"
    text = subprocess.run(["gzip", "-dc", path], check=True, capture_output=True)
    Path("t12.fa").write_bytes(text.stdout)
    draft = {"t12": list(SeqIO.parse("t12.fa", "fasta"))}
    for option in ("reference", "query"):
        given = kacs.dist(outbreak, distance="snps", **{option: draft})
        read = kacs.dist(outbreak, distance="snps", **{option: path})
        np.testing.assert_equal(given.matrix, read.matrix)


def test_reads_may_be_named_files_or_in_memory(examples, outbreak):
    files = sorted((examples / "reads").iterdir())
    reads = []
    for file in files:
        with lzma.open(file, "rt") as text:
            reads += SeqIO.parse(text, "fastq")
    expected = kacs.run("qc", files, outbreak)
    for sample in (files, reads, [str(read.seq) for read in reads]):
        assert kacs.run("qc", {"t13": sample}, outbreak, store="drafts") == expected


def test_names_come_back_as_they_were_given(records):
    names = ["=1+1", "Zürich (2), a_b", "NA", "tab\there \udcff"]
    genomes = dict(zip(names, records.values()))
    assert kacs.dist(genomes).names == names
    assert list(kacs.qc(genomes)["genome"]) == names


@pytest.mark.parametrize("name", ["dist", "tree", "cluster", "qc", "add", "search"])
def test_every_long_option_is_a_keyword(name):
    options = re.findall(
        r"^  (?:-\w,|   ) --([a-z-]+)", kacs.run(name, help=True), re.M
    )
    assert len(options) > 10
    for keyword in (option.replace("-", "_") for option in options):
        with pytest.raises(kacs.ArgumentError, match=f"^{keyword} (needs|takes)"):
            kacs.run(name, **{keyword: ""})


def test_numpy_values_and_none_do_as_keywords(animals):
    given = kacs.dist(animals, errors=np.int64(1), translate=np.False_, model=None)
    np.testing.assert_equal(given.matrix, kacs.dist(animals, errors=1).matrix)


def test_a_decimal_point_holds_in_any_locale(outbreak, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de"], check=True)
    expected = kacs.run("dist", outbreak, distance="snps", core=0.5)
    monkeypatch.setenv("LOCPATH", str(Path.cwd()))
    locale.setlocale(locale.LC_NUMERIC, "de")
    try:
        assert kacs.run("dist", outbreak, distance="snps", core=0.5) == expected
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 3}, "unknown option 'k'; did you mean 'errors'?"),
        ({"max_memroy": 3}, "did you mean 'max_memory'?"),
        ({"errors": -1}, "errors takes a whole number from 0 to 1000, not '-1'"),
        ({"errors": 2**70}, "errors takes a whole number"),
        ({"errors": [1, 2]}, "errors takes one value"),
        ({"records": 1}, "records takes True or False, not '1'"),
        ({"figure": True}, "figure takes FILE, not 'True'"),
        ({"min_length": 3}, "min_length does not apply to 'kacs dist'"),
        ({"mask": "m.bed"}, 'mask and no_filter=True need distance="snps"'),
        ({"query": []}, "query needs a value"),
        ({"output": "-"}, "standard output"),
        ({"output": "a\0b"}, "null character"),
        ({"dry_run": True}, "return no result"),
    ],
)
def test_a_bad_keyword_is_named(animals, options, message):
    with pytest.raises(kacs.ArgumentError, match=re.escape(message)):
        kacs.dist(animals, **options)


@pytest.mark.parametrize(
    ("genomes", "exception", "message"),
    [
        ([], ValueError, "expected GENOME"),
        (["no.fa", "nor.fa"], OSError, "no.fa: cannot open.*\nnor.fa: cannot open"),
        ({"a": "ACGT"}, ValueError, "at least two"),
        ({"a": "ACGT", "b": ""}, ValueError, "b: .*no sequence"),
        ({"a": "ACGT", "b": []}, ValueError, "at least one record"),
        ({"a": "ACGT", "b": "ACé"}, ValueError, "b: .*plain ASCII"),
        ({"a": "a.fasta", "b": "b.fasta"}, ValueError, "'a.fasta' is the name of a"),
        ({"a": list("ACGT"), "b": "ACGT"}, ValueError, "a: each contig is one letter"),
        (["ACGT" * 3, "MKL" * 99], ValueError, "'ACGTACGTACGT...' is a sequence"),
        (["MKL" * 99], ValueError, "is a sequence, where a path is expected"),
        ([Seq("ACGT")], TypeError, "a genome is a path, a record or .*, not Seq"),
        ({"a": "ACGT", "b": 5}, TypeError, "b: a sequence is"),
    ],
)
def test_bad_genomes_raise(genomes, exception, message):
    with pytest.raises(exception, match=message):
        kacs.dist(genomes)


def test_the_message_is_that_of_the_command(animals):
    Path("cut.fa.gz").write_bytes(b"\x1f\x8b\x08\0\0\0\0\0\0\0")
    line = ["kacs", "dist", "cut.fa.gz", animals]
    failed = subprocess.run(line, capture_output=True, text=True)
    with pytest.raises(kacs.InputError) as caught:
        kacs.dist(["cut.fa.gz", animals])
    assert failed.stderr == f"kacs: error: {caught.value}\n"


def test_a_result_is_no_file(animals):
    with pytest.raises(TypeError, match=r"previous takes a path, .* not dict"):
        kacs.cluster(animals, ani=90, previous=kacs.cluster(animals, ani=90))
    with pytest.raises(TypeError, match=r"a genome is .* not Distances"):
        kacs.tree(kacs.dist(animals))


def test_a_notice_that_is_raised_leaves_no_change(records):
    text = str(records["human"].seq)
    whole = {"a": text, "b": text, "c": text}
    kacs.add("lab.kacs", whole)
    with warnings.catch_warnings():
        warnings.simplefilter("error", kacs.Notice)
        with pytest.raises(kacs.Notice):
            kacs.add("lab.kacs", {"cut": text[:6000]})
        with pytest.raises(kacs.Notice):
            kacs.cluster({**whole, "cut": text[:6000]}, threshold=5, output="last.tsv")
    assert list(kacs.qc("lab.kacs")["genome"]) == list(whole)
    assert not Path("last.tsv").exists()


def test_too_little_memory_raises(animals):
    with pytest.raises(MemoryError, match="max_memory"):
        kacs.dist(animals, max_memory=1000)


def test_a_file_of_genomes_is_not_overwritten(animals):
    Path("mine.fa").write_text(">a\nACGT\n")
    with pytest.raises(kacs.Error):
        kacs.dist(animals, output="mine.fa")
    assert Path("mine.fa").read_text() == ">a\nACGT\n"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_notice_is_one_warning_with_all_its_genomes(records, threads):
    text = str(records["human"].seq)
    genomes = {f"g{n}": text[:9000] + "N" * (500 + n) + text[9500:] for n in range(12)}
    with pytest.warns(kacs.Notice) as caught:
        kacs.dist(genomes, errors=0, threads=threads)
    (warning,) = (w for w in caught if w.message.code == "ambiguous")
    assert set(warning.message.genomes) == set(genomes)
    assert 'distance="subs"' in str(warning.message)
    assert warning.filename == __file__


def test_a_verdict_names_the_sample_and_not_its_relative(records):
    text = str(records["human"].seq)
    genomes = {"a": text, "b": text, "c": text, "half": text[:6000]}
    with pytest.warns(kacs.Notice) as caught:
        kacs.cluster(genomes, threshold=5, threads=2)
    assert ("partial", ("half",)) in [
        (w.message.code, w.message.genomes) for w in caught
    ]


def test_quiet_drops_notes_and_a_filter_raises_them(records):
    genomes = dict(zip(["a b", "c", "d"], records.values()))
    with warnings.catch_warnings():
        warnings.simplefilter("error", kacs.Notice)
        assert "a_b" in kacs.tree(genomes, errors=0, quiet=True).newick
        with pytest.raises(kacs.Note) as caught:
            kacs.tree(genomes, errors=0)
    assert (caught.value.code, caught.value.genomes) == ("name_changed", ("a b",))


def test_the_account_goes_to_the_log_unless_it_is_asked_for(animals, caplog, capfd):
    caplog.set_level("INFO", "kacs")
    kacs.tree(animals)
    assert 'chose distance="acs" errors=20' in caplog.text
    assert capfd.readouterr() == ("", "")
    kacs.tree(animals, verbose=True)
    assert "kacs: chose" in capfd.readouterr().err
