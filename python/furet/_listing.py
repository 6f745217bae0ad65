"""From paths, URIs and globs to files, by Spark's own rules. Spark is not needed here."""

import fnmatch
import os
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pyarrow.fs as pafs

_GLOB = re.compile(r"[*?\[{]")


class File(NamedTuple):
    name: str
    filesystem: pafs.FileSystem
    path: str
    size: int


def shown(uri: str) -> str:
    """`uri` without its options and its password, which belong in no row or message."""
    return re.sub(r"^(\w+://)[^/@]*:[^/@]*@", r"\1", _without_options(uri)[0])


def _without_options(uri: str) -> tuple[str, str]:
    """A question mark that no `key=` follows belongs to a glob."""
    options = re.search(r"\?(\w+=.*)", uri)
    return (uri[: options.start()], options[0]) if options else (uri, "")


def list_files(names: Iterable[str], filesystem: pafs.FileSystem | None) -> Iterator[File]:
    """The files of these names and globs, and those in the directories among them, in sorted order."""
    for name in names:
        is_uri = filesystem is None and ("://" in name or name.startswith("file:/"))
        name, options = _without_options(name) if is_uri else (name, "")
        base, glob = _split_at_glob(name)
        # A name that exists is no glob, whatever it holds.
        if glob and not is_uri and _locate(name, filesystem, False)[1].type != pafs.FileType.NotFound:
            base, glob = name, ""
        holder, info = _locate(base + options, filesystem, is_uri)
        if is_uri:
            name, base = shown(name), shown(base)
        found = _matches(holder, info, glob) if glob else [info]
        if not found or info.type == pafs.FileType.NotFound:
            raise FileNotFoundError(f"{name}: No such file or directory")
        if not glob and info.type not in (pafs.FileType.File, pafs.FileType.Directory):
            raise OSError(f"{name}: not a regular file")
        files = {entry.path: entry for start in found for entry in _files_under(holder, start)}
        for path, entry in sorted(files.items()):
            below = path.removeprefix(info.path).lstrip("/")
            label = f"{base.removesuffix('/')}/{below}" if base and below else base or below
            yield File(label, holder, path, entry.size)


def _split_at_glob(name: str) -> tuple[str, str]:
    """The directory before the first special character, and the glob from there on, if there is one."""
    host = re.match(r"\w+://[^/]*", name)
    special = _GLOB.search(name, host.end() if host else 0)
    cut = name.rfind("/", 0, special.start()) + 1 if special else len(name)
    return name[:cut], name[cut:]


def _locate(
    name: str, filesystem: pafs.FileSystem | None, is_uri: bool
) -> tuple[pafs.FileSystem, pafs.FileInfo]:
    if is_uri:
        filesystem, name = pafs.FileSystem.from_uri(name)
    elif filesystem is None:
        filesystem, name = pafs.LocalFileSystem(), os.path.abspath(name)
    return filesystem, filesystem.get_file_info(name.rstrip("/") or name)


def _is_hidden(name: str) -> bool:
    """What a writer leaves beside its data. A name such as `_id=1` is that of a partition."""
    return name.startswith(".") or (name.startswith("_") and "=" not in name) or name.endswith("._COPYING_")


def _children(holder: pafs.FileSystem, directory: pafs.FileInfo) -> list[pafs.FileInfo]:
    if directory.type != pafs.FileType.Directory:
        return []
    entries = holder.get_file_info(pafs.FileSelector(directory.path))
    return [entry for entry in entries if not _is_hidden(entry.base_name)]


def _files_under(holder: pafs.FileSystem, start: pafs.FileInfo) -> Iterator[pafs.FileInfo]:
    if start.type == pafs.FileType.File:
        yield start
    elif holder.type_name == "local":
        # Arrow's own walk would follow links.
        for entry in _children(holder, start):
            if not os.path.islink(entry.path):
                yield from _files_under(holder, entry)
    elif start.type == pafs.FileType.Directory:
        # An object store lists a whole tree much faster than each of its directories.
        for entry in holder.get_file_info(pafs.FileSelector(start.path, recursive=True)):
            below = entry.path.removeprefix(start.path).split("/")
            if entry.type == pafs.FileType.File and not any(map(_is_hidden, below)):
                yield entry


def _alternatives(glob: str) -> list[str]:
    """`a{b,c}` stands for `ab` and `ac`."""
    braces = re.search(r"\{([^{}]*)\}", glob)
    if braces is None:
        return [glob]
    before, after = glob[: braces.start()], glob[braces.end() :]
    return [whole for choice in braces[1].split(",") for whole in _alternatives(before + choice + after)]


def _matches(holder: pafs.FileSystem, base: pafs.FileInfo, glob: str) -> list[pafs.FileInfo]:
    found = []
    for alternative in _alternatives(glob):
        level = [base]
        for part in filter(None, alternative.replace("[^", "[!").split("/")):
            entries = (entry for directory in level for entry in _children(holder, directory))
            level = [entry for entry in entries if fnmatch.fnmatchcase(entry.base_name, part)]
        found += level
    return found
