"""Files cut into byte ranges, each searched apart, with the rows of the whole. Spark is not needed here.

A split answers for the lines, records or bytes that start in its range, and reads on to their end.
Every split looks at the head of its file, so all of them reach the same verdict on where it can be
cut. If that is nowhere, the first takes the whole file.
"""

import posixpath
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from furet._arrow import table_of
from furet._furet import Searcher, _Layout, _Reading
from furet._listing import File

SCHEMA = pa.schema(
    [
        ("path", pa.string()),
        ("record", pa.string()),
        *((name, pa.int64()) for name in ("line", "column", "start", "end", "id")),
        ("pattern", pa.string()),
        ("cost", pa.int64()),
        ("strand", pa.string()),
        ("match", pa.string()),
    ]
)

# Each read of an object store is a request, so it should be long; a local one should stay in cache.
_REMOTE_READ = 16 << 20
_LOCAL_READ = 1 << 20
# Reads start at a multiple of this, as Arrow's buffers do; otherwise some CPUs copy five times slower.
_ALIGNMENT = 64
# Opening a file costs about as much as searching this many bytes.
_OPENING = 1 << 20
# What Spark writes and furet does not read, and how Spark reads it.
_SPARK_READERS = {
    "Parquet": "parquet",
    "ORC": "orc",
    "Avro": 'format("avro").load',
    "Hadoop's Snappy": "text",
    "Hadoop's lz4": "text",
    "Hadoop's LZO": "text",
}
# The most files whose heads the driver reads.
_MOST_SAMPLES = 32


class Split(NamedTuple):
    file: File
    start: int
    stop: int
    # The newlines before `start - 1`, once they have been counted.
    newlines_before: int = 0

    @property
    def is_whole(self) -> bool:
        return self.start == 0 and self.stop == self.file.size


def cut(files: Iterable[File], split_size: int) -> Iterator[Split]:
    for file in files:
        for start in range(0, file.size, split_size):
            yield Split(file, start, min(start + split_size, file.size))


def numbered(splits: list[Split], count: Callable[[list[Split]], list[int]]) -> list[Split]:
    """`splits`, each with the newlines before it. `count` applies `count_newlines` to a list."""
    followed = [split for split in splits if split.stop < split.file.size]
    counts = iter(count(followed) if followed else [])
    result, newlines = [], 0
    for split in splits:
        newlines = newlines + next(counts) if split.start else 0
        result.append(split._replace(newlines_before=newlines))
    return result


def pack(splits: Iterable[Split], split_size: int, least_tasks: int) -> list[list[Split]]:
    """Puts small files together, so long as that leaves a task for every core."""
    weighed = [(split, split.stop - split.start + _OPENING) for split in splits]
    most = min(split_size, sum(weight for _, weight in weighed) // least_tasks)
    tasks: list[list[Split]] = []
    room = 0
    for split, weight in weighed:
        if weight > room:
            tasks.append([])
            room = most
        tasks[-1].append(split)
        room -= weight
    return tasks


class _Source:
    """An open file, as far as its size when it was listed."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.handle = file.filesystem.open_input_file(file.path)
        self.longest_read = _LOCAL_READ if file.filesystem.type_name == "local" else _REMOTE_READ

    def read(self, start: int, stop: int) -> Iterator[pa.Buffer]:
        stop = min(stop, self.file.size)
        while start < stop:
            skipped = start % _ALIGNMENT
            self.handle.seek(start - skipped)
            chunk = self.handle.read_buffer(min(stop - start + skipped, self.longest_read))
            if chunk.size <= skipped:
                raise OSError(f"{self.file.name}: the file was truncated while it was being searched")
            start += chunk.size - skipped
            yield chunk.slice(skipped)

    def head(self, reading: _Reading) -> bytes:
        return b"".join(self.read(0, reading.head_length))

    def layout(self, reading: _Reading) -> _Layout | None:
        return reading.layout(self.file.name, self.head(reading))

    def border(self, layout: _Layout, start: int, stop: int) -> int:
        """The first place from `start` on where a part may begin; `stop` if there is none before it."""
        if start <= layout.start or not layout.separator:
            return min(max(start, layout.start), stop)
        length = 4096
        while start < stop:
            end = min(start + length, stop)
            found = b"".join(self.read(start - 1, end + len(layout.separator) - 2)).find(layout.separator)
            if found >= 0:
                return start + found
            start, length = end, min(4 * length, self.longest_read)
        return stop


def refuse_unread_formats(files: Iterable[File], reading: _Reading) -> None:
    """Fails if Spark wrote files in a format that furet does not read. It looks at one file of each extension."""
    samples = {posixpath.splitext(file.path)[1]: file for file in files if file.size}
    # Rotated logs have an extension each, and Spark's have letters.
    for extension in sorted(samples, key=lambda extension: not extension[1:].isalpha())[:_MOST_SAMPLES]:
        source = _Source(samples[extension])
        with source.handle:
            container = reading.container(source.file.name, source.head(reading))
        if container in _SPARK_READERS:
            raise ValueError(
                f"{source.file.name}: furet does not read {container}; load it with "
                f"spark.read.{_SPARK_READERS[container]}(...) and search it with furet.spark.find_in_column"
            )


def count_newlines(split: Split, reading: _Reading) -> int:
    """The newlines that begin a line in `split`, if later splits need them to number theirs."""
    source = _Source(split.file)
    with source.handle:
        layout = source.layout(reading)
        if layout is None or layout.separator != b"\n":
            return 0
        newline = Searcher(b"\n", alphabet="bytes")
        return sum(map(newline.count, source.read(max(split.start - 1, 0), split.stop - 1)))


def search(split: Split, reading: _Reading) -> Iterator[pa.Table]:
    """The rows that `split` answers for, in the columns of `SCHEMA`."""
    source = _Source(split.file)
    with source.handle:
        layout = None if split.is_whole else source.layout(reading)
        if layout is not None:
            tables = _search_part(split, source, reading, layout)
        elif split.start == 0:
            tables = _search_whole(source, reading)
        else:
            return
        for table in tables:
            columns = {"path": pa.repeat(split.file.name, len(table))}
            columns |= zip(table.column_names, table.columns, strict=True)
            nulls = pa.nulls(len(table))
            yield pa.table({name: columns.get(name, nulls) for name in SCHEMA.names}).cast(SCHEMA)


def _search_whole(source: _Source, reading: _Reading) -> Iterator[pa.Table]:
    for path, columns in reading.tables(source.file.name, source.read(0, source.file.size), None):
        table = table_of(columns)
        # A member of an archive has a path of its own.
        yield table.append_column("path", pa.repeat(path, len(table)))


def _search_part(split: Split, source: _Source, reading: _Reading, layout: _Layout) -> Iterator[pa.Table]:
    start = source.border(layout, split.start, split.stop)
    # The first part starts past the byte-order mark, which may be longer than a split.
    if start == split.stop:
        return
    stop = source.border(layout, split.stop, split.file.size)
    first = start if layout.separator else max(start - layout.context, 0)
    last = source.border(layout, stop + layout.context, split.file.size) if layout.context else stop
    lines_before = split.newlines_before + 1 if start > layout.start else 0
    name = split.file.name if start == layout.start else f"{split.file.name}, from byte {first}"
    for _, columns in reading.tables(name, source.read(first, last), layout):
        table = table_of(columns)
        if "record" in columns:
            yield table
            continue
        for column, shift in ("start", first), ("end", first), ("line", lines_before):
            if column in columns:
                table = table.set_column(
                    table.column_names.index(column), column, pc.add(table[column], shift)
                )
        if layout.context:
            table = table.filter(
                pc.and_(pc.greater_equal(table["start"], start), pc.less(table["start"], stop))
            )
        yield table
