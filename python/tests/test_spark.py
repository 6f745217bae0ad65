import gzip
from collections import Counter

import pyarrow.fs
import pytest
from cases import MATCH_FIELDS, fields, random_fasta, random_text
from cluster import FailingOnce

import furet.spark
from furet import Searcher


def local_rows(searcher, paths, names):
    return Counter(
        tuple(fields(row, names).values()) for path in paths for row in searcher.find_in_file(path)
    )


def rows_of(frame):
    return Counter(zip(*frame.toArrow().to_pydict().values()))


def test_files_of_every_kind(spark, rng, tmp_path):
    (tmp_path / "more").mkdir()
    contents = {
        "borders.txt": b"\xef\xbb\xbf" + b"x" * 194 + b"GATTACA\r\n" + b"y" * 196 + b"\nGATACA" * 40,
        "empty.txt": b"",
        "more/genome.fa": random_fasta(rng, "GATTACA").encode(),
        "more/packed.gz": gzip.compress((random_text(rng, 500) + "GATTACA").encode()),
        "more/reads.fq": b"@r\nTGTAATC\n+\n@IIIIII\n" * 12,
        "wide.txt": ("GATTACA é\n" * 12).encode("utf-16"),
    }
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    searcher = Searcher(["GATTACA", "TACA"], max_errors=1)
    found = furet.spark.find_in_files(spark, searcher, tmp_path, split_size=200)
    expected = local_rows(searcher, [tmp_path / name for name in contents], found.columns)
    assert len({row[0] for row in expected}) == 5
    assert rows_of(found) == expected


def test_the_driver_hears_of_what_tasks_cannot_read(spark, tmp_path):
    (tmp_path / "paper").write_bytes(b"%PDF-1.7\n")
    with pytest.warns(RuntimeWarning, match="paper: PDF is not unpacked"):
        assert furet.spark.find_in_files(spark, Searcher("ab"), tmp_path).count() == 0
    (tmp_path / "part.parquet").write_bytes(b"PAR1\x15\0")
    with pytest.raises(ValueError, match="does not read Parquet"):
        furet.spark.find_in_files(spark, Searcher("ab"), tmp_path)


def test_a_task_that_fails_once(spark, tmp_path):
    path, witness = tmp_path / "text", tmp_path / "has-failed"
    path.write_bytes((b"ab" * 5 + b"." * 20 + b"\n") * 40_000)
    filesystem = pyarrow.fs.PyFileSystem(FailingOnce(600_000, witness))
    searcher = Searcher("ab")
    found = furet.spark.find_in_files(
        spark, searcher, path, split_size=700_001, line_numbers=False, filesystem=filesystem
    )
    assert "line" not in found.columns
    assert rows_of(found.select("start", "column")) == local_rows(searcher, [path], ["start", "column"])
    assert witness.exists()


def test_uris_and_no_files(spark, tmp_path):
    assert furet.spark.find_in_files(spark, Searcher("a"), tmp_path).count() == 0
    (tmp_path / "text").write_text("ba")
    (row,) = furet.spark.find_in_files(spark, Searcher("a"), [tmp_path.as_uri()]).collect()
    assert (row.path, row.start) == ((tmp_path / "text").as_uri(), 1)


def test_bad_requests_are_refused_by_the_driver(spark, tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        furet.spark.find_in_files(spark, Searcher("a"), tmp_path / "missing")
    with pytest.raises(ValueError, match="klingon"):
        furet.spark.find_in_files(spark, Searcher("a"), tmp_path, encoding="klingon")


def test_a_column(spark, rng):
    texts = [None, "", *(random_text(rng, 20) for _ in range(200))]
    rows = [(rank, [str(rank)], text) for rank, text in enumerate(texts)]
    frame = spark.createDataFrame(rows, "id int, tags array<string>, `the.text` string")
    searcher = Searcher(["ab", "é"], ignore_case=True)
    expected = [(id, tags, text, fields(m)) for id, tags, text in rows if text for m in searcher.find(text)]

    def search(**options):
        found = furet.spark.find_in_column(frame, searcher, "the.text", **options)
        assert found.schema["match"].dataType.names == list(MATCH_FIELDS)
        return [tuple(row.asDict(recursive=True).values()) for row in found.collect()]

    assert search() == [(id, tags, match) for id, tags, _, match in expected]
    assert search(keep=["the.text"]) == [(text, match) for _, _, text, match in expected]
    with pytest.raises(TypeError, match="not of int"):
        furet.spark.find_in_column(frame, searcher, "id")
    with pytest.raises(ValueError, match="'match'"):
        furet.spark.find_in_column(frame.withColumnRenamed("id", "match"), searcher, "the.text")
