"""Writing a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import stat
from typing import Protocol

from ._errors import invalid


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


def write_all(file: Writable, data: bytes) -> None:
    """A raw stream, such as a socket's, may take only a part at a time."""
    if not isinstance(file, io.RawIOBase):
        file.write(data)
        return
    rest = memoryview(data)
    while rest:
        if not (count := file.write(rest)):
            raise BlockingIOError(errno.EAGAIN, "the file takes no more now", len(data) - len(rest))
        rest = rest[count:]


def write(path: str, data: bytes, protected: str | None) -> None:
    """Replace the file at `path`, unless that is the input `protected`."""
    if not os.path.basename(path):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    existing = os.stat(path) if os.path.exists(path) else None
    if existing and protected and os.path.exists(protected) and os.path.samefile(path, protected):
        raise invalid("it is the input, and is left as it is", path)
    # Renaming would put a file in the place of a pipe or a device.
    if existing and not stat.S_ISREG(existing.st_mode):
        with open(path, "wb") as file:
            file.write(data)
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".webcgm-{os.urandom(8).hex()}")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
        if existing:
            # Some file systems have no permissions to keep.
            with contextlib.suppress(OSError):
                os.chmod(temporary, stat.S_IMODE(existing.st_mode))
        os.replace(temporary, target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        if isinstance(error, OSError) and error.errno is not None:
            raise OSError(error.errno, error.strerror, path) from None
        raise
