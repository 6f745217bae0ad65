import pickle
from pathlib import Path

import pytest
from cases import TEXT_REQUESTS, WITH_MATCHES, random_text, spans

from furet import Index, Searcher

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize("kind", ["sa", "fm"])
@pytest.mark.parametrize(("patterns", "options"), TEXT_REQUESTS)
def test_matches_are_the_searchers(rng, kind, patterns, options):
    alphabet = options.get("alphabet", "bytes" if options.get("hex") else "text")
    searcher, string = Searcher(patterns, **options), random_text(rng, 1500) + "\ud800" + WITH_MATCHES
    for text in string, string.encode(errors="ignore"):
        index = Index(text, kind=kind, alphabet=alphabet, ignore_case="ignore_case" in options)
        expected = searcher.find(text)
        assert expected
        assert index.find(patterns, **options) == index.find(searcher) == expected
        assert index.count(patterns, **options) == len(expected)


@pytest.mark.parametrize("length", [0, 254, 255, 256, 3000])
def test_characters_are_still_counted_once_saved(tmp_path, length):
    index = Index("é" * length + "ab")
    index.save(tmp_path / "saved")
    for twin in Index.load(tmp_path / "saved"), pickle.loads(pickle.dumps(index)):
        twin.verify()
        assert spans(twin.find("ab")) == [(length, length + 2)]
        assert spans(twin.find("é")) == [(at, at + 1) for at in range(length)]


def test_a_saved_string_of_format_1():
    assert spans(Index.load(SAMPLES / "string-1.idx").find("thé")) == [(600, 603)]


@pytest.mark.filterwarnings("ignore:.*no nucleotide")
def test_an_index_of_files_gives_rows():
    index = Index.load(Path(__file__).parents[2] / "crates/furet-cli/tests/samples/fm-1.idx")
    first, *_, last = rows = index.find(["furet", "GAATTC"])
    assert (first.path, first.line, first.column, first.start) == ("utf16.txt", 1, 4, 8)
    assert (last.path, last.record, last.strand, last.match) == ("two.fa", "two", "-", "GAATTC")
    assert pickle.loads(pickle.dumps(index)).count(["furet", "GAATTC"]) == len(rows)


def test_refusals(tmp_path):
    index = Index("banana")
    with pytest.raises(ValueError, match="ignoring case"):
        index.count("a", ignore_case=True)
    with pytest.raises(ValueError, match="alphabet"):
        index.find("61", hex=True)
    with pytest.raises(TypeError, match="its own options"):
        index.find(Searcher("a"), whole_words=True)
    with pytest.raises(ValueError, match="kind must be"):
        Index("a", kind="tree")
    with pytest.raises(FileNotFoundError):
        Index.load(tmp_path / "missing")
    index.save(tmp_path / "saved")
    (tmp_path / "damaged").write_bytes((tmp_path / "saved").read_bytes().replace(b"banana", b"bandna"))
    with pytest.raises(ValueError, match="damaged"):
        Index.load(tmp_path / "damaged").verify()
