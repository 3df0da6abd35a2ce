"""Errors and warnings, which say where in a file they arose."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from enum import Enum
from types import FrameType
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ._native import _Place, _Warning


class _Kind(str, Enum):
    def __str__(self) -> str:
        return str(self.value)


class ErrorKind(_Kind):
    """What kind of failure an `Error` is. Each is equal to its string."""

    NOT_CGM = "not-cgm"
    MALFORMED = "malformed"
    LIMIT_EXCEEDED = "limit-exceeded"
    INVALID_ARGUMENT = "invalid-argument"
    CANCELLED = "cancelled"
    IO = "io"


class WarningKind(_Kind):
    """What kind of loss a `Warning` tells of. Each is equal to its string."""

    TRUNCATED = "truncated"
    BAD_ELEMENT = "bad-element"
    BAD_VALUE = "bad-value"
    UNSUPPORTED = "unsupported"
    DAMAGED_RASTER = "damaged-raster"
    MISSING_FONT = "missing-font"
    NOT_FOUND = "not-found"
    SUPPRESSED = "suppressed"


class Location(NamedTuple):
    """A byte offset in a binary file, or else a line and a column, from 1, in text or XML."""

    offset: int | None = None
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        if self.offset is not None:
            return f"byte {self.offset}"
        return f"line {self.line}, column {self.column}"


def _describe(file: str | None, element: str | None, where: Location | None, message: str) -> str:
    origin = " at ".join(str(part) for part in (element, where) if part is not None)
    return ": ".join(part for part in (file, origin, message) if part)


class Error(Exception):
    """A file or a request cannot be used."""

    kind: ErrorKind
    message: str
    """What went wrong, without the file, the element or the location."""
    file: str | None
    element: str | None
    """The name that ISO 8632 has for the element at fault, such as `POLYLINE`."""
    location: Location | None
    limit: str | None
    """The name of the limit that was passed, such as `memory-bytes`."""

    def __init__(self, kind: ErrorKind, message: str, file: str | None = None) -> None:
        super().__init__(kind, message)
        self.kind, self.message, self.file = kind, message, file
        self.element = self.location = self.limit = None

    def __str__(self) -> str:
        return _describe(self.file, self.element, self.location, self.message)

    def __repr__(self) -> str:
        return f"<webcgm.Error {self.kind}: {self}>"


class Warning(UserWarning):
    """Something was skipped or approximated, so the result may not be what its author meant."""

    kind: WarningKind
    message: str
    """What happened, without the file, the element, the location or the count."""
    file: str | None
    element: str | None
    location: Location | None
    """Where it first happened."""
    count: int

    def __init__(self, kind: WarningKind, message: str, file: str | None = None) -> None:
        super().__init__(kind, message)
        self.kind, self.message, self.file = kind, message, file
        self.element = self.location = None
        self.count = 1

    def __str__(self) -> str:
        return describe_warning(self, self.file)

    def __repr__(self) -> str:
        return f"<webcgm.Warning {self.kind}: {self}>"


def describe_warning(warning: Warning, file: str | None) -> str:
    text = _describe(file, warning.element, warning.location, warning.message)
    return f"{text} ({warning.count} times)" if warning.count > 1 else text


def invalid(message: str, file: str | None = None) -> Error:
    return Error(ErrorKind.INVALID_ARGUMENT, message, file)


def native_error(
    kind: str, message: str, element: str | None, place: _Place | None, limit: str | None
) -> Error:
    """The native module makes its errors with this."""
    error = Error(ErrorKind(kind), message)
    error.element, error.location, error.limit = element, place and Location(*place), limit
    return error


def native_warnings(found: Iterable[_Warning], file: str | None) -> list[Warning]:
    made = []
    for kind, message, element, place, count in found:
        warning = Warning(WarningKind(kind), message, file)
        warning.element, warning.count = element, count
        warning.location = place and Location(*place)
        made.append(warning)
    return made


def warn(found: Iterable[Warning]) -> None:
    """Issue warnings as from the line that called the package."""
    for warning in found:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(warning, stacklevel=level)


class About:
    """A context in which an error that names no file is about this one."""

    __slots__ = ("_file",)

    def __init__(self, file: str | None) -> None:
        self._file = file

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: Any, error: BaseException | None, _traceback: Any) -> None:
        if isinstance(error, Error) and error.file is None:
            error.file = self._file
