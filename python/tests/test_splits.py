"""What Spark's tasks do, without Spark, so that a border can fall on every byte."""

import gzip
import itertools
import zipfile
import zlib

import pyarrow as pa
import pyarrow.fs
import pyarrow.parquet
import pytest
from cases import SEQUENCE_REQUESTS, TEXT_REQUESTS, WITH_MATCHES, fields, random_fasta, random_text

from furet import Searcher, _listing, _splits
from furet._furet import _Reading


def check(path, searcher, sizes, *, encoding=None, input=None, circular=False):
    """Holds the splits to the local search, and says whether several gave rows."""
    rows = searcher.find_in_file(path, encoding=encoding, input=input, circular=circular)
    expected = [fields(row, _splits.SCHEMA.names) for row in rows]
    assert expected
    reading, is_shared = _Reading(searcher, encoding, input, circular, 1), False
    for size in sizes:
        splits = list(_splits.cut(_listing.list_files([str(path)], None), size))
        splits = _splits.numbered(splits, lambda some: [_splits.count_newlines(s, reading) for s in some])
        parts = [[row for table in _splits.search(s, reading) for row in table.to_pylist()] for s in splits]
        assert list(itertools.chain(*parts)) == expected, size
        is_shared |= sum(map(bool, parts)) > 1
    return is_shared


@pytest.mark.parametrize(("patterns", "options"), TEXT_REQUESTS)
def test_text(rng, tmp_path, patterns, options):
    mark = rng.choice(["", "\ufeff"])
    (tmp_path / "text").write_bytes((mark + random_text(rng, 100) + WITH_MATCHES).encode())
    check(tmp_path / "text", Searcher(patterns, **options), [1, 7, 50])


@pytest.mark.parametrize(("patterns", "options"), SEQUENCE_REQUESTS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_fasta(rng, tmp_path, patterns, options, line_end):
    (tmp_path / "genome").write_bytes(random_fasta(rng, "ACGTGAT", line_end, 12).encode())
    assert check(tmp_path / "genome", Searcher(patterns, **options), [3, 64])


def test_circles(rng, tmp_path):
    (tmp_path / "plasmids.fa").write_text(random_fasta(rng) + "\n>p\nATCCG\n")
    assert check(tmp_path / "plasmids.fa", Searcher("GAT"), [1, 30], circular=True)


def test_the_alphabet_is_that_of_the_head(rng, tmp_path):
    head = ">bases\n" + "".join(rng.choices("ACGT", k=100_000))
    (tmp_path / "mixed").write_text(head + "\n" + random_fasta(rng, "GATCEFLQ", records=100))
    assert check(tmp_path / "mixed", Searcher("GAT"), [1000])


def test_a_part_is_not_taken_for_a_file(tmp_path):
    starts = [b"\xef\xbb\xbfab", b"\xff\xfeab", b"\x1f\x8bab", b"a\0b\0ab\0", b">ab\nACGT", b"@ab\nA\n+\nI"]
    for start in starts:
        (tmp_path / "text").write_bytes(b"ab cd\n" * 1000 + start)
        assert check(tmp_path / "text", Searcher("ab"), [6000])


def test_lines_longer_than_a_read(tmp_path):
    (tmp_path / "text").write_bytes((b"x" * 1_500_000 + b"ab\n") * 2)
    assert check(tmp_path / "text", Searcher("ab"), [400_000])


@pytest.mark.parametrize(
    ("patterns", "options", "is_shared"),
    [
        ("ab", {"select": "leftmost"}, True),
        ("abc", {"max_errors": 1}, True),
        ("a.*b", {"regex": True}, True),
        ("b\na", {}, True),
        ("62 0a", {"hex": True}, True),
        ("b\na", {"select": "leftmost"}, False),
        ("abc", {"select": "best"}, False),
    ],
)
def test_which_requests_are_shared(tmp_path, patterns, options, is_shared):
    (tmp_path / "text").write_bytes(b"ab\n" * 9)
    assert check(tmp_path / "text", Searcher(patterns, **options), [4]) == is_shared


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (gzip.compress(b"GAT\n" * 50), None),
        ("GAT\n".encode("utf-16") * 9, None),
        ("GAT\n".encode("utf-16-be") * 9, None),
        ("éGAT\n".encode("latin-1") * 9, "latin1"),
        (b"@r\nGAT\n+\n@>I\n" * 9, None),
    ],
    ids=["gzip", "marked", "unmarked", "named", "fastq"],
)
def test_files_that_go_whole(tmp_path, content, encoding):
    (tmp_path / "file").write_bytes(content)
    assert not check(tmp_path / "file", Searcher("GAT"), [5], encoding=encoding)


def test_a_file_that_has_shrunk(tmp_path):
    (tmp_path / "text").write_text("ab\n" * 9)
    (split,) = _splits.cut(_listing.list_files([str(tmp_path)], None), 100)
    (tmp_path / "text").write_text("ab\n")
    with pytest.raises(OSError, match="text: the file was truncated"):
        list(_splits.search(split, _Reading(Searcher("a"), None, None, False, 1)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b">a\nACGT\n" * 99, mtime=0)[:-9], "bad.fa: the gzip stream is truncated"),
        (b">a\nACGT\n>b\nAC1T\n", "bad.fa, from byte 8: line 2: malformed FASTA"),
    ],
    ids=["gzip", "fasta"],
)
def test_damage_fails_a_task(tmp_path, content, message):
    (tmp_path / "bad.fa").write_bytes(content)
    with pytest.raises(OSError, match=message):
        for split in _splits.cut(_listing.list_files([str(tmp_path)], None), 8):
            list(_splits.search(split, _Reading(Searcher("a"), None, None, False, 1)))


def test_small_files_share_tasks():
    splits = list(_splits.cut([_listing.File(str(rank), None, "", 10) for rank in range(100)], 128 << 20))
    tasks = _splits.pack(splits, 128 << 20, 4)
    assert (len(tasks), list(itertools.chain(*tasks))) == (4, splits)


def test_a_uri_is_named_without_its_options_or_its_password():
    assert _listing.shown("s3://key:se%2Fcret@bucket/a@b.fa?region=x") == "s3://bucket/a@b.fa"
    for uri in "abfs://container@account/a:b@c", "hdfs://host:8020/a@b":
        assert _listing.shown(uri) == uri


def test_files_are_listed_as_spark_lists_them(tmp_path, monkeypatch):
    data = ["d/_id=1/c.txt", "d/a.txt", "d/b.log", "d/x[1]"]
    for name in [*data, "d/_SUCCESS", "d/_temporary/0/a.txt", "d/.a.txt.crc", "d/e.txt._COPYING_"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("x")
    monkeypatch.chdir(tmp_path)

    def listed(name, filesystem=None):
        return [file.name for file in _listing.list_files([name], filesystem)]

    remote = pyarrow.fs.SubTreeFileSystem(str(tmp_path), pyarrow.fs.LocalFileSystem())
    assert listed("d", remote) == listed("d/*", remote) == data
    (tmp_path / "d/loop").symlink_to(tmp_path)
    assert listed("d") == listed("d/") == listed("?") == data
    assert listed("d/*.txt") == listed("d/[^b].*") == ["d/a.txt"]
    assert listed("d/{a,b,?}.{txt,log}") == ["d/a.txt", "d/b.log"]
    assert listed("d/x[1]") == ["d/x[1]"]
    assert listed("d/_SUCCESS") == ["d/_SUCCESS"]
    for uri in f"file:{tmp_path}", f"file://{tmp_path}":
        assert listed(f"{uri}/d") == [f"{uri}/{name}" for name in data]
        assert listed(f"{uri}/d/?.log") == [f"{uri}/d/b.log"]
    with pytest.raises(FileNotFoundError, match=r"d/\*.csv"):
        listed("d/*.csv")


def test_what_spark_writes_is_read_or_refused(tmp_path):
    (tmp_path / "part.txt.deflate").write_bytes(zlib.compress(b"ab\n" * 50))
    assert not check(tmp_path / "part.txt.deflate", Searcher("ab"), [5])
    pyarrow.parquet.write_table(pa.table({"text": ["ab"]}), tmp_path / "part.snappy.parquet")
    for name in "part.txt.snappy", "part.txt.lz4":
        (tmp_path / name).write_bytes(b"\0\0\0\3\0\0\0\5\3\x08ab\n")
    for glob, way_out in ("*.parquet", "parquet"), ("*.snappy", "text"), ("*.lz4", "text"):
        files = list(_listing.list_files([str(tmp_path / "*.deflate"), str(tmp_path / glob)], None))
        with pytest.raises(ValueError, match=rf"spark.read.{way_out}.*find_in_column"):
            _splits.refuse_unread_formats(files, _Reading(Searcher("ab"), None, None, False, 1))
        _splits.refuse_unread_formats(files, _Reading(Searcher("61", hex=True), None, None, False, 1))


def test_members_of_an_archive_have_their_own_paths(tmp_path):
    path, searcher = tmp_path / "a.zip", Searcher("ab")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("one", "ab")
        archive.writestr("two", "\nab")
    with pytest.warns(RuntimeWarning, match="zip is not unpacked.*archives=True"):
        list(searcher.find_in_file(path))
    expected = [(f"{path}{{one}}", 1), (f"{path}{{two}}", 2)]
    assert [(row.path, row.line) for row in searcher.find_in_file(path, archives=True)] == expected
    reading = _Reading(searcher, None, None, False, 1, True)
    splits = _splits.cut(_listing.list_files([str(path)], None), 50)
    rows = [row for split in splits for table in _splits.search(split, reading) for row in table.to_pylist()]
    assert [(row["path"], row["line"]) for row in rows] == expected
