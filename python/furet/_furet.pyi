from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Self, TypeAlias, TypedDict, TypeVar, Unpack, final, overload, type_check_only

import pyarrow
from typing_extensions import Buffer, disjoint_base

__all__ = [
    "Index",
    "Match",
    "Row",
    "Searcher",
    "_Layout",
    "_Reading",
    "__version__",
    "_find_in_chunks",
    "_restore",
    "distance",
    "edits",
    "lcs",
]
__version__: str

_Item = TypeVar("_Item", bound=Hashable)
_Text: TypeAlias = str | Buffer
_Patterns: TypeAlias = _Text | Iterable[_Text] | Mapping[str, _Text] | PathLike[str]
_Path: TypeAlias = str | PathLike[str]
_Alphabet: TypeAlias = Literal["text", "bytes", "dna", "protein"]
_Select: TypeAlias = Literal["all", "leftmost", "places", "best", "each"]
_Fragment: TypeAlias = Literal["shortest", "longest"]
_Strands: TypeAlias = Literal["both", "plus", "minus"]
_Format: TypeAlias = Literal["text", "fasta", "fastq"]
_Metric: TypeAlias = Literal["levenshtein", "indel", "hamming"]
_Costs: TypeAlias = tuple[int, int, int]
_Symbols: TypeAlias = Buffer | Sequence[Hashable]

@type_check_only
class _Options(TypedDict, total=False):
    ignore_case: bool
    ignore_accents: bool
    whole_words: bool
    whole_lines: bool
    regex: bool
    hex: bool
    max_errors: int | None
    hamming: bool
    costs: _Costs | None
    wildcard: str | None
    text_wildcards: bool
    select: _Select | None
    fragment: _Fragment
    alphabet: _Alphabet
    strands: _Strands
    compact: bool
    multiline: bool
    group: int | str | None

@disjoint_base
class Match:
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def id(self) -> int: ...
    @property
    def pattern(self) -> str: ...
    @property
    def cost(self) -> int: ...
    @property
    def strand(self) -> Literal["+", "-"]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Row(Match):
    @property
    def path(self) -> str: ...
    @property
    def line(self) -> int | None: ...
    @property
    def column(self) -> int | None: ...
    @property
    def record(self) -> str | None: ...
    @property
    def match(self) -> str: ...

@final
class Searcher:
    def __new__(
        cls,
        patterns: _Patterns,
        *,
        ignore_case: bool = False,
        ignore_accents: bool = False,
        whole_words: bool = False,
        whole_lines: bool = False,
        regex: bool = False,
        hex: bool = False,
        max_errors: int | None = None,
        hamming: bool = False,
        costs: _Costs | None = None,
        wildcard: str | None = None,
        text_wildcards: bool = False,
        select: _Select | None = None,
        fragment: _Fragment = "shortest",
        alphabet: _Alphabet = "text",
        strands: _Strands = "both",
        compact: bool = False,
        multiline: bool = False,
        group: int | str | None = None,
    ) -> Self: ...
    def find(self, text: _Text, /) -> list[Match]: ...
    def count(self, text: _Text, /) -> int: ...
    def is_match(self, text: _Text, /) -> bool: ...
    def find_in_file(
        self,
        path: _Path,
        *,
        encoding: str | None = None,
        input: _Format | None = None,
        circular: bool = False,
        archives: bool = False,
        threads: int | None = None,
    ) -> Iterator[Row]: ...
    def find_in_column(self, column: object, *, threads: int | None = None) -> pyarrow.Table: ...
    def save(self, path: _Path) -> None: ...
    @staticmethod
    def load(path: _Path, **options: Unpack[_Options]) -> Searcher: ...
    @property
    def pattern_count(self) -> int: ...
    def positions(self, id: int, /) -> list[int]: ...

@final
class Index:
    def __new__(
        cls,
        text: _Text,
        *,
        kind: Literal["sa", "fm"] = "sa",
        alphabet: _Alphabet = "text",
        ignore_case: bool = False,
    ) -> Self: ...
    def find(self, patterns: _Patterns | Searcher, **options: Unpack[_Options]) -> list[Match]: ...
    def count(self, patterns: _Patterns | Searcher, **options: Unpack[_Options]) -> int: ...
    def save(self, path: _Path) -> None: ...
    @staticmethod
    def load(path: _Path) -> Index: ...
    def verify(self) -> None: ...

def distance(
    a: _Symbols, b: _Symbols, *, metric: _Metric = "levenshtein", costs: _Costs | None = None
) -> int: ...
def edits(
    a: _Symbols, b: _Symbols, *, metric: _Metric = "levenshtein", costs: _Costs | None = None
) -> list[tuple[Literal["insert", "delete", "substitute"], int, int]]: ...
@overload
def lcs(a: str, b: str) -> str: ...  # type: ignore[overload-overlap]
@overload
def lcs(a: Buffer, b: Buffer) -> bytes: ...
@overload
def lcs(a: Sequence[_Item], b: Sequence[_Item]) -> list[_Item]: ...

@final
class _Layout:
    @property
    def separator(self) -> bytes: ...
    @property
    def start(self) -> int: ...
    @property
    def context(self) -> int: ...

@final
class _Reading:
    def __new__(
        cls,
        searcher: Searcher,
        encoding: str | None,
        input: str | None,
        circular: bool,
        threads: int | None,
        archives: bool = False,
    ) -> Self: ...
    @property
    def head_length(self) -> int: ...
    def layout(self, name: str, head: bytes) -> _Layout | None: ...
    def container(self, name: str, head: bytes) -> str | None: ...
    def tables(
        self, name: str, chunks: Iterator[Buffer], layout: _Layout | None
    ) -> Iterator[tuple[str, dict[str, list[bytes]]]]: ...

def _find_in_chunks(
    searcher: Searcher, chunks: list[Any], counts_characters: bool, threads: int | None
) -> dict[str, list[bytes]]: ...
def _restore(values: tuple[Any, ...]) -> Match: ...
