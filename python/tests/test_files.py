import gzip
import os
import pickle

import pytest
from cases import COMPRESSORS, TEXT_REQUESTS, fields, random_text, spans

from furet import Searcher


@pytest.fixture
def write(tmp_path):
    def write(content, name="file"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


@pytest.mark.parametrize(("patterns", "options"), TEXT_REQUESTS)
def test_rows_are_the_matches_of_the_bytes(rng, write, patterns, options):
    searcher, content = Searcher(patterns, **options), random_text(rng, 2000).encode()
    assert list(map(fields, searcher.find_in_file(write(content)))) == list(
        map(fields, searcher.find(content))
    )


@pytest.mark.parametrize("compress", [bytes, *COMPRESSORS.values()])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_compression_and_encodings(write, compress, encoding):
    path = write(compress("one\r\nun Été\r\n".encode(encoding)))
    (row,) = Searcher("été", ignore_case=True).find_in_file(path)
    assert (row.path, row.line, row.column, row.record, row.match) == (str(path), 2, 4, None, "Été")
    assert (row.start, row.end) == (len("one\r\nun ".encode(encoding)), len("one\r\nun Été".encode(encoding)))
    assert pickle.loads(pickle.dumps(row)) == row


def test_another_encoding_is_warned_of_or_named(write):
    searcher, path = Searcher("é"), write("thé noir".encode("latin-1"))
    with pytest.warns(RuntimeWarning, match="not valid UTF-8"):
        assert list(searcher.find_in_file(path)) == []
    assert spans(searcher.find_in_file(path, encoding="latin1")) == [(2, 3)]


def test_sequences(write):
    searcher, path = Searcher("AAC"), write(b">one x\nggA\nAC\n>two\nTTCCG\n")

    def places(searcher, **reading):
        return [(r.record, r.start, r.end, r.strand, r.line) for r in searcher.find_in_file(path, **reading)]

    assert places(searcher) == [("one", 2, 5, "+", None)]
    assert places(searcher, circular=True) == [("one", 2, 5, "+", None), ("two", 4, 7, "-", None)]
    assert places(searcher, input="text") == []
    assert places(Searcher("GTT", alphabet="protein")) == []
    assert places(pickle.loads(pickle.dumps(Searcher("GTT", strands="minus")))) == [("one", 2, 5, "-", None)]


def test_bytes_are_not_decompressed(write):
    (row,) = Searcher("1f 8b 08", hex=True).find_in_file(write(gzip.compress(b"a", mtime=0)))
    assert (row.start, row.line, row.column, row.match) == (0, None, None, "\x1f\\x8b\x08")


def test_many_batches_on_several_threads(write):
    rows = Searcher("b").find_in_file(write(b"aaaaaaaaab\n" * 60_000), threads=3)
    assert [(row.line, row.start) for row in rows] == [(rank + 1, 11 * rank + 9) for rank in range(60_000)]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_rows_come_before_the_input_ends(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    rows = Searcher("b").find_in_file(tmp_path / "pipe")
    with open(tmp_path / "pipe", "wb", buffering=0) as pipe:
        for line in 1, 2:
            pipe.write(b"abc\n")
            assert next(rows).line == line
    assert list(rows) == []


def test_damage_is_an_error_after_the_rows_before_it(write):
    rows = Searcher("b").find_in_file(write(gzip.compress(b"ab\n") + gzip.compress(b"cd\n" * 99)[:-9]))
    assert next(rows).start == 1
    with pytest.raises(OSError, match="file: the gzip stream is truncated"):
        next(rows)
    assert list(rows) == []


def test_refusals(tmp_path, write):
    searcher, path = Searcher("a"), write(b">r\nAC1\n", "bad.fa")
    with pytest.raises(IsADirectoryError):
        searcher.find_in_file(tmp_path)
    for reading in {"encoding": "klingon"}, {"input": "csv"}, {"threads": 0}:
        with pytest.raises(ValueError, match="klingon|csv|threads"):
            searcher.find_in_file(path, **reading)
    with pytest.raises(OSError, match="bad.fa: line 2: malformed FASTA.*input='text'"):
        list(searcher.find_in_file(path))
    with pytest.raises(ValueError, match="ASCII"):
        list(Searcher("A§", wildcard="§").find_in_file(path))


def test_what_cannot_match_is_a_user_warning_that_names_keywords(write):
    with pytest.warns(UserWarning, match="holds 'I'.*wildcard"):
        assert list(Searcher("GACIAT").find_in_file(write(b">s\nGACCAT\n", "s.fa"))) == []
    with pytest.warns(RuntimeWarning, match="looks like FASTA.*input='text'"):
        assert list(Searcher("x").find_in_file(write(b">s\n1 " + b"ACGT" * 9))) == []


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_search_does_not_hang_in_a_forked_child(write):
    rows = Searcher("a").find_in_file(write(b"a" * 500_000))
    if (child := os.fork()) == 0:
        try:
            next(rows)
        except RuntimeError:
            os._exit(7)
        os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    assert sum(1 for _ in rows) == 500_000
