"""A searcher on a Spark cluster, over a column of a DataFrame or over files.

The rows are those of the local search, in no promised order. The searcher is broadcast, and each
Python worker loads it once. Every executor needs furet and pyarrow.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Literal

try:
    import pyarrow as pa
    import pyarrow.fs
    from pyspark import AccumulatorParam, TaskContext
    from pyspark.sql import DataFrame, SparkSession, types
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"furet.spark needs {error.name}: install furet's extra 'spark'") from error

from furet import _listing, _splits
from furet._furet import Searcher, _Reading

__all__ = ["find_in_column", "find_in_files"]

_MATCH = pa.schema(_splits.SCHEMA.field(name) for name in ("start", "end", "id", "pattern", "cost", "strand"))
_Tasks = list[list[_splits.Split]]


_Warnings = set[tuple[str, type[Warning]]]


class _RelayedWarnings(AccumulatorParam[_Warnings]):
    """The warnings of tasks. The driver repeats each one when it first arrives there."""

    def zero(self, value: _Warnings) -> _Warnings:
        return set()

    def addInPlace(self, value1: _Warnings, value2: _Warnings) -> _Warnings:
        if TaskContext.get() is None:
            for message, category in sorted(value2 - value1, key=str):
                try:
                    warnings.warn(message, category, stacklevel=1)
                except Warning:
                    # This thread serves every accumulator, so a filter's "error" must not end it.
                    print(f"{category.__name__}: {message}", file=sys.stderr)
        value1 |= value2
        return value1


def _struct(schema: pa.Schema) -> types.StructType:
    kinds = {pa.int64(): types.LongType(), pa.string(): types.StringType()}
    return types.StructType([types.StructField(field.name, kinds[field.type]) for field in schema])


def _threads() -> int:
    task = TaskContext.get()
    return max(int(task.cpus()), 1) if task else 1


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def find_in_column(
    frame: DataFrame, searcher: Searcher, column: str, *, keep: Iterable[str] | None = None
) -> DataFrame:
    """One row for each occurrence in `column`, which holds strings or binaries. Nulls match nothing.

    A row has the columns named in `keep`, by default all the others, then a struct `match` with
    `start`, `end`, `id`, `pattern`, `cost` and `strand`.
    """
    if keep is None:
        keep = [name for name in frame.columns if name.lower() != column.lower()]
    names = [keep] if isinstance(keep, str) else list(keep)
    if "match" in map(str.lower, names):
        raise ValueError("the result has a column 'match' of its own: rename that one, or do not keep it")
    # `mapInArrow` cannot take a name that holds a dot, or the same name twice.
    plain_names = [f"_{rank}" for rank in range(len(names) + 1)]
    narrowed = frame.select(*map(_quoted, [*names, column])).toDF(*plain_names)
    *kept, texts = narrowed.schema
    if not isinstance(texts.dataType, types.StringType | types.BinaryType):
        raise TypeError(f"expected a column of strings or binaries, not of {texts.dataType.simpleString()}")
    shared = frame.sparkSession.sparkContext.broadcast(searcher)

    def search(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            found = shared.value.find_in_column(batch.columns[-1], threads=_threads())
            # Kept columns are repeated for each occurrence, so a batch must not grow without bound.
            for part in found.to_batches(max_chunksize=_rows_to_repeat(batch)):
                fields = part.select(_MATCH.names).cast(_MATCH)
                repeated = [array.take(part["row"]) for array in batch.columns[:-1]]
                yield pa.record_batch([*repeated, fields.to_struct_array()], plain_names)

    schema = types.StructType([*kept, types.StructField(texts.name, _struct(_MATCH))])
    return narrowed.mapInArrow(search, schema).toDF(*names, "match")


def _rows_to_repeat(batch: pa.RecordBatch) -> int:
    row_size = sum(array.nbytes for array in batch.columns[:-1]) // max(len(batch), 1)
    return int(max((16 << 20) // (row_size + 256), 1))


def _on_each_split(
    spark: SparkSession,
    tasks: _Tasks,
    work: Callable[[_splits.Split], Iterator[pa.Table]],
    schema: pa.Schema,
) -> DataFrame:
    shared = spark.sparkContext.broadcast(tasks)
    relayed = spark.sparkContext.accumulator(_Warnings(), _RelayedWarnings())

    def relaying(split: _splits.Split) -> Iterator[pa.Table]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield from work(split)
        # furet's warnings are of this class; those of other packages are not the driver's business.
        relayed.add(
            {(str(one.message), one.category) for one in caught if issubclass(one.category, RuntimeWarning)}
        )

    def run(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            for rank in batch["id"].to_pylist():
                for split in shared.value[rank]:
                    for table in relaying(split):
                        yield from table.select(schema.names).to_batches()

    return spark.range(len(tasks), numPartitions=max(len(tasks), 1)).mapInArrow(run, _struct(schema))


def find_in_files(
    spark: SparkSession,
    searcher: Searcher,
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    encoding: str | None = None,
    input: Literal["text", "fasta", "fastq"] | None = None,
    circular: bool = False,
    archives: bool = False,
    line_numbers: bool = True,
    split_size: int = 128 << 20,
    filesystem: pyarrow.fs.FileSystem | None = None,
) -> DataFrame:
    """The rows that `Searcher.find_in_file` gives for each file, with its `path`.

    `paths` are files, directories or globs that every executor can open: local ones, URIs that
    `pyarrow.fs` knows, or paths in `filesystem`. Files are listed by this call, as Spark lists them.
    The warnings of tasks are repeated on the driver, as the tasks end.

    Plain text and FASTA are cut into tasks of `split_size` bytes; other files go whole to one.
    To number the lines of a text that is cut, this call reads it once before the search. Without
    `line_numbers` it does not, and the result has no `line`.
    """
    if split_size < 1:
        raise ValueError(f"split_size must be at least 1, not {split_size}")
    # Bad options are refused here, rather than by every task.
    local = _Reading(searcher, encoding, input, circular, None, archives)
    names = [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    files = list(_listing.list_files(names, filesystem))
    _splits.refuse_unread_formats(files, local)
    splits = list(_splits.cut(files, split_size))
    shared = spark.sparkContext.broadcast(searcher)

    def reading() -> _Reading:
        return _Reading(shared.value, encoding, input, circular, _threads(), archives)

    def count_newlines(some: list[_splits.Split]) -> list[int]:
        counting = spark.sparkContext.parallelize(some, len(some))
        return counting.map(lambda split: _splits.count_newlines(split, reading())).collect()

    schema = _splits.SCHEMA
    if line_numbers:
        splits = _splits.numbered(splits, count_newlines)
    else:
        schema = schema.remove(schema.get_field_index("line"))
    tasks = _splits.pack(splits, split_size, spark.sparkContext.defaultParallelism)
    return _on_each_split(spark, tasks, lambda split: _splits.search(split, reading()), schema)
