"""Reading paths, bytes and file objects, within a limit."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol, TypeAlias, cast

from . import _native
from ._errors import Error, ErrorKind


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | bytes | bytearray | memoryview | Readable

_CHUNK = 1 << 20


class Input(NamedTuple):
    data: bytes
    name: str | None


def path_of(source: object) -> str | None:
    """The path that `source` is, if it is one. Bytes are always content."""
    return os.fsdecode(source) if isinstance(source, str | os.PathLike) else None


def name_of(source: object) -> str | None:
    """What messages call `source`. A file object may know its path."""
    name = path_of(source)
    return path_of(getattr(source, "name", None)) if name is None else name


def as_text(name: str) -> str:
    """A file's name without the surrogates that stand for bytes which are not UTF-8."""
    return name.encode(errors="replace").decode()


def several(sources: Source | Iterable[Source]) -> list[Source]:
    """One source or many, as a list."""
    is_one = isinstance(sources, str | os.PathLike | bytes | bytearray | memoryview)
    if is_one or hasattr(sources, "read"):
        return [cast(Source, sources)]
    return list(cast(Iterable[Source], sources))


def read(source: Source, terms: _native.Terms, limit: str) -> Input:
    """All of `source`, unless it is longer than the limit of this name."""
    name, most = name_of(source), terms.limit(limit)
    if isinstance(source, str | os.PathLike):
        if (data := _native.read_regular_file(os.fsdecode(source), most)) is None:
            with open(source, "rb", buffering=0) as file:
                size = os.fstat(file.fileno()).st_size
                data = _read_within(file, most, first=size + 1) if size <= most else None
    elif isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source) if memoryview(source).nbytes <= most else None
    elif hasattr(source, "read"):
        data = _read_within(source, most, first=_CHUNK)
    else:
        raise TypeError(f"expected a path, bytes or a binary file, not {type(source).__name__}")
    if data is None:
        advice = f"raise it with limits={{'{limit}': N}}"
        message = f"it is longer than the {limit} limit of {most}; {advice}"
        error = Error(ErrorKind.LIMIT_EXCEEDED, message, name)
        error.limit = limit
        raise error
    return Input(data, name)


def _read_within(file: Readable, most: int, first: int) -> bytes | None:
    if isinstance(file.read(0), str):
        raise TypeError("the file must be opened in binary mode")
    chunks: list[bytes] = []
    left, wanted = most + 1, first
    while left > 0 and (chunk := file.read(min(left, wanted))):
        chunks.append(chunk)
        # After a short read the end is near, and asking for much would cost an allocation.
        left, wanted = left - len(chunk), _CHUNK if len(chunk) == wanted else 1 << 14
    return b"".join(chunks) if left > 0 else None


def files_in(folder: str, suffixes: tuple[str, ...] = ("",)) -> Iterator[str]:
    """The files in and below `folder` that end in one of `suffixes`, in order of name."""

    def fail(error: OSError) -> None:
        raise error

    for parent, folders, names in os.walk(folder, onerror=fail):
        folders.sort()
        for name in sorted(names):
            path = os.path.join(parent, name)
            # Opening a pipe would wait for ever. A broken link is kept, so that reading it fails.
            is_special = os.path.exists(path) and not os.path.isfile(path)
            # macOS leaves a `._NAME` of file attributes beside each file that it copies.
            if name.lower().endswith(suffixes) and not name.startswith("._") and not is_special:
                yield path
