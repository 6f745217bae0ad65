import array
import copy
import gzip
import mmap
import pickle
import re
import subprocess
import sys
import tracemalloc
import warnings

import numpy
import pyarrow
import pytest
from cases import TEXT_REQUESTS, WITH_MATCHES, fields, random_text, spans

import furet
from furet import Searcher


def brute_force(patterns, text):
    starts = range(len(text))
    return sorted(
        (at, at + len(p), id) for id, p in enumerate(patterns) for at in starts if text.startswith(p, at)
    )


@pytest.mark.parametrize("letters", ["ab", "abé", "aЖ😀", "a\ud800😀\udcc3\udca9é"])
@pytest.mark.parametrize("length", [0, 40, 5000])
def test_offsets_count_characters(rng, letters, length):
    whole = [letter for letter in letters if not "\ud800" <= letter <= "\udfff"]
    patterns = list(dict.fromkeys("".join(rng.choices(whole, k=rng.randint(1, 3))) for _ in range(8)))
    text = "".join(rng.choices(letters, k=length))
    searcher, expected = Searcher(patterns), brute_force(patterns, text)
    assert [(m.start, m.end, m.id) for m in searcher.find(text)] == expected
    assert all(m.pattern == text[m.start : m.end] for m in searcher.find(text))
    assert (searcher.count(text), searcher.is_match(text)) == (len(expected), bool(expected))


def test_long_and_short_matches_interleave():
    patterns, text = ["é" * 3000, "é", "é" * 700], "😀" + "é" * 5000
    assert [(m.start, m.end, m.id) for m in Searcher(patterns).find(text)] == brute_force(patterns, text)


def test_a_lone_surrogate_is_one_symbol():
    assert spans(Searcher("abcd", max_errors=1).find("\udfffab\ud800d")) == [(1, 5)]


def test_a_match_of_bytes_covers_the_characters_that_it_touches():
    assert spans(Searcher("a9", hex=True).find("aéb")) == [(1, 2)]


@pytest.mark.parametrize(("patterns", "options"), TEXT_REQUESTS)
def test_every_way_gives_the_same_matches(rng, tmp_path, patterns, options):
    searcher = Searcher(patterns, **options)
    searcher.save(tmp_path / "saved")
    twins = [pickle.loads(pickle.dumps(searcher)), Searcher.load(tmp_path / "saved"), copy.deepcopy(searcher)]
    for text in random_text(rng, 300) + WITH_MATCHES, random_text(rng, 3000):
        found, encoded = searcher.find(text), text.encode()
        assert found
        assert (searcher.count(text), searcher.is_match(text)) == (len(found), True)
        assert all(twin.find(text) == found for twin in twins)
        in_bytes = searcher.find(encoded)
        assert [len(encoded[: m.end].decode(errors="replace")) for m in in_bytes] == [m.end for m in found]


@pytest.mark.parametrize(("pattern", "options"), [("é+a", {"regex": True}), ("éa", {})])
def test_a_text_of_many_steps(pattern, options):
    text = ("é" * 50 + "a" + "b" * 200) * 3000
    searcher, expected = Searcher(pattern, **options), [m.span() for m in re.finditer(pattern, text)]
    assert spans(searcher.find(text)) == expected
    assert searcher.count(text) == len(expected)
    assert searcher.is_match("b" * 500_000 + "éa")
    assert not searcher.is_match("b" * 500_000)


@pytest.mark.parametrize(
    ("patterns", "options", "text", "expected"),
    [
        ("straße", {"ignore_case": True}, "STRAẞE", [(0, 6)]),
        ("eleve", {"ignore_accents": True}, "un e\u0301lève", [(3, 9)]),
        ("ice", {"whole_words": True}, "slice ice", [(6, 9)]),
        ("a", {"whole_lines": True}, "aa\na\r\n", [(3, 4)]),
        ("aa", {"select": "leftmost"}, "aaaaa", [(0, 2), (2, 4)]),
        ("a+", {"regex": True, "select": "all", "fragment": "longest"}, "aa", [(0, 1), (0, 2)]),
        ("abcd", {"max_errors": 1}, "abd", [(0, 3)]),
        ("abcd", {"max_errors": 1, "hamming": True}, "abd abxd", [(4, 8)]),
        ("abcd", {"max_errors": 1, "costs": (1, 2, 2)}, "abd abxcd", [(4, 9)]),
        ("a?c", {"wildcard": "?", "text_wildcards": True}, "abc ?bc", [(0, 3), (4, 7)]),
        ("AAC", {"alphabet": "dna", "strands": "minus"}, "AACGTT", [(3, 6)]),
        ("00 ??", {"hex": True, "max_errors": None}, b"\xff\0\n", [(1, 3)]),
    ],
)
def test_each_option_reaches_the_library(patterns, options, text, expected):
    assert spans(Searcher(patterns, **options).find(text)) == expected


@pytest.mark.parametrize("one", ["ab", b"ab", bytearray(b"ab"), memoryview(b"ab"), iter(["ab", b"ab"])])
def test_one_pattern_is_not_its_characters(one):
    searcher = Searcher(one)
    assert (searcher.pattern_count, spans(searcher.find("bab"))) == (1, [(1, 3)])


def test_names_and_bytes_as_patterns():
    assert [m.pattern for m in Searcher({"x": "a", "y": "a"}).find("a")] == ["x", "y"]
    assert Searcher(b"\xffa").find(b"\xffa")[0].pattern == r"\xffa"
    assert Searcher([]).find("a") == []


def test_buffers_are_searched_in_place():
    searcher, size = Searcher("é"), 1 << 24
    with mmap.mmap(-1, size) as mapped:
        mapped[-2:] = "é".encode()
        for buffer in mapped, memoryview(mapped)[:], bytearray(mapped), array.array("I", mapped[:]):
            tracemalloc.start()
            assert spans(searcher.find(buffer)) == [(size - 2, size)]
            assert tracemalloc.get_traced_memory()[1] < 10_000
            tracemalloc.stop()
    assert searcher.find(bytearray()) == []


def test_matches_are_values():
    (found,) = Searcher("AAC", alphabet="dna", max_errors=1, select="best").find("GTT")
    assert fields(found) == {"start": 0, "end": 3, "id": 0, "pattern": "AAC", "cost": 0, "strand": "-"}
    assert repr(found) == "Match(start=0, end=3, id=0, pattern='AAC', cost=0, strand='-')"
    assert {found} == {pickle.loads(pickle.dumps(found))}
    assert found not in [None, *Searcher("GTT").find("GTT")]


def test_load_takes_more_options(tmp_path):
    Searcher("rome", ignore_case=True).save(tmp_path / "saved")
    assert spans(Searcher.load(tmp_path / "saved", whole_words=True).find("aromes, ROME")) == [(8, 12)]


@pytest.mark.filterwarnings("ignore:.*no nucleotide")
@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize(
    ("name", "saved", "default"),
    [
        ("ignore_case", True, False),
        ("ignore_accents", True, False),
        ("whole_words", True, False),
        ("regex", True, False),
        ("max_errors", 1, 0),
        ("alphabet", "dna", "text"),
    ],
)
def test_load_takes_an_option_back(tmp_path, compact, name, saved, default):
    patterns, text = ["Tac", "café", "a.c"], "xTac tac GTA cafe café abc a.c"
    Searcher(patterns, compact=compact, **{name: saved}).save(tmp_path / "saved")
    found = Searcher.load(tmp_path / "saved", **{name: default}).find(text)
    assert found == Searcher(patterns).find(text) != Searcher.load(tmp_path / "saved").find(text)
    with pytest.raises(ValueError, match="hex"):
        Searcher.load(tmp_path / "saved", hex=True)


def test_a_list_in_a_file(tmp_path):
    path = tmp_path / "list"
    path.write_bytes(gzip.compress("thé\r\n\r\ncafé\r\n".encode("utf-16")))
    assert [found.pattern for found in Searcher(path).find("café, thé")] == ["café", "thé"]
    path.write_text(">probe\nGAT\nTACA\n")
    assert [found.pattern for found in Searcher(path, alphabet="dna").find("TGTAATC")] == ["probe"]
    path.write_text("tea \ncoffee\n")
    with pytest.warns(RuntimeWarning, match="list: white space"):
        Searcher(path)
    with path.open() as file:
        with pytest.raises(TypeError, match="keep their ends"):
            Searcher(file)
        with pytest.warns(RuntimeWarning, match="line feeds"):
            Searcher(file.readlines())
    with pytest.raises(FileNotFoundError):
        Searcher(tmp_path / "absent")


@pytest.mark.parametrize(
    ("patterns", "options", "error", "message"),
    [
        ("", {}, ValueError, "empty"),
        ("(", {"regex": True}, ValueError, r"pattern '\('"),
        ("ab", {"max_errors": 2}, ValueError, "pattern 'ab'"),
        ("ab", {"max_errors": -1}, ValueError, "max_errors must be from 0"),
        ("ab", {"max_errors": 1, "costs": (1, 0, 1)}, ValueError, "at least 1"),
        ("ab", {"select": "first"}, ValueError, "select must be one of 'all'"),
        ("ab", {"wildcard": "??"}, ValueError, "length 1"),
        ("a\ud800", {}, ValueError, "lone surrogate"),
        ("ab", {"ignorecase": True}, TypeError, "'ignorecase': no such option"),
        ("ab", {"regex": "yes"}, TypeError, "'regex'"),
        (["a", None], {}, TypeError, "not NoneType"),
        (pyarrow.table({"word": ["a"]}), {}, TypeError, "one of its columns"),
        (3, {}, TypeError, "not iterable"),
    ],
)
def test_bad_requests(patterns, options, error, message):
    with pytest.raises(error, match=message):
        Searcher(patterns, **options)


def test_bad_texts_and_files(tmp_path):
    searcher, missing = Searcher("a"), tmp_path / "no" / "file"
    with pytest.raises(TypeError, match="not list"):
        searcher.find(["a"])
    for kind in str, object:
        with pytest.raises(TypeError, match="use find_in_column"):
            searcher.find(numpy.array(["a"], kind))
    with pytest.raises(BufferError, match="contiguous"):
        searcher.find(memoryview(b"abab")[::2])
    for call in Searcher.load, searcher.save, searcher.find_in_file:
        with pytest.raises(FileNotFoundError) as raised:
            call(missing)
        assert raised.value.filename == str(missing)
    (tmp_path / "foreign").write_text("words\n" * 100)
    with pytest.raises(ValueError, match="foreign"):
        Searcher.load(tmp_path / "foreign")


def test_an_id_leads_back_to_the_list():
    searcher = Searcher(["a", "a", "b", "a", "b"])
    assert [searcher.positions(m.id) for m in searcher.find("ba")] == [[2, 4], [0, 1, 3]]
    with pytest.raises(IndexError):
        searcher.positions(2)


def test_across_lines_and_groups():
    def spans(pattern, text, **options):
        return [(m.start, m.end) for m in Searcher(pattern, **options).find(text)]

    assert spans(r"New\s+(York)", "é New\nYork", regex=True, multiline=True, group=1) == [(6, 10)]
    assert spans(r"id=(?<n>\d+)", "id=42", regex=True, group="n") == [(3, 5)]
    assert spans(["aa", "aaa"], "aaaa", select="each") == [(0, 2), (0, 3), (2, 4)]
    with pytest.warns(Warning, match="multiline=True"):
        assert spans("(?s)a.b", "a\nb", regex=True) == []
    with pytest.raises(ValueError, match="multiline=True"):
        Searcher("hello\nworld", max_errors=1)


def test_a_loaded_searcher_no_longer_needs_its_file(tmp_path):
    Searcher([f"w{number}." for number in range(9000)]).save(tmp_path / "live")
    searcher = Searcher.load(tmp_path / "live")
    (tmp_path / "live").write_bytes(b"")
    assert searcher.count("w8999. w1.") == 2


def test_a_sequence_object_is_one_pattern():
    class Seq:
        def __bytes__(self):
            return b"GATTACA"

        def __iter__(self):
            return iter("GATTACA")

    for patterns in (Seq(), [Seq()], {"probe": Seq()}):
        assert Searcher(patterns, alphabet="dna").count("CCGATTACAGG") == 1


def test_a_list_guessed_to_be_fasta_warns_in_text(tmp_path):
    (tmp_path / "list").write_text(">quote\nCAT\n")
    (tmp_path / "notes").write_text("a >quote")
    (tmp_path / "genome.fa").write_text(">s\nCATT\n")
    searcher = Searcher(tmp_path / "list")
    with pytest.warns(furet.SearchWarning, match="FASTA"):
        assert searcher.find("a >quote") == []
    with pytest.warns(furet.SearchWarning, match="FASTA"):
        assert list(searcher.find_in_file(tmp_path / "notes")) == []
    with warnings.catch_warnings(action="error"):
        assert len(list(searcher.find_in_file(tmp_path / "genome.fa"))) == 1


def test_strands_need_dna():
    with pytest.warns(Warning, match="alphabet='dna'"):
        assert Searcher("GATTACA", strands="both").find("TGTAATC") == []


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_short_memory_raises():
    script = """
import resource, furet
text = b"a" * 50_000_000
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (200 << 20),) * 2)
for work in (lambda: furet.Searcher("a").find(text), lambda: furet.Index(text)):
    try:
        work()
    except MemoryError:
        print("raised")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.stdout, done.stderr) == (b"raised\nraised\n", b"")
