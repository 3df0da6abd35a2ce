"""The keyword arguments that give the size and the look of an image."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._geometry import numbers

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack

    from ._native import _Request
elif sys.version_info >= (3, 11):
    from typing import Unpack
else:
    # Only type checkers look into it, but `get_type_hints` needs the name.
    Unpack = Iterable


class ImageOptions(TypedDict, total=False):
    """What every format takes. `None` stands for the default."""

    width: int | None
    height: int | None
    dpi: float | None
    region: Iterable[float] | None
    crop: bool | None
    background: str | None
    min_line_width: float | None
    min_line_width_mm: float | None
    threads: int | None
    timeout: float | None


class PngOptions(ImageOptions, total=False):
    compression: Literal["fast", "balanced", "best"] | None


class PdfOptions(PngOptions, total=False):
    page: str | None
    margin: float | None


class TiffOptions(ImageOptions, total=False):
    bitonal: bool | None


class JpegOptions(ImageOptions, total=False):
    quality: int | None


class FileOptions(PdfOptions, TiffOptions, JpegOptions, total=False):
    """What `save` takes. A format refuses the options of the others."""


_OF_FORMAT: dict[str, frozenset[str]] = {
    "pixels": ImageOptions.__optional_keys__,
    "svg": ImageOptions.__optional_keys__,
    "png": PngOptions.__optional_keys__,
    "pdf": PdfOptions.__optional_keys__,
    "tif": TiffOptions.__optional_keys__,
    "tiff": TiffOptions.__optional_keys__,
    "jpg": JpegOptions.__optional_keys__,
    "jpeg": JpegOptions.__optional_keys__,
}


def request(format: str, options: Mapping[str, Any]) -> _Request:
    """`options` as the native module takes them. It is the one to refuse an unknown format."""
    allowed = _OF_FORMAT.get(format, FileOptions.__optional_keys__)
    settings, region, timeout = [], None, None
    for name, value in options.items():
        if name not in allowed:
            names = ", ".join(sorted(allowed))
            raise TypeError(f"'{name}' is not an option of {format}, which takes {names}")
        if value is None:
            continue
        if name == "region":
            region = numbers(value, 4, "region")
        elif name == "timeout":
            timeout = number(value, name)
        else:
            settings.append((name.replace("_", "-"), _as_text(value, name)))
    return settings, region, timeout


def _as_text(value: Any, name: str) -> str:
    if name in ("crop", "bitonal"):
        return str(flag(value, name)).lower()
    if name not in ("background", "compression", "page"):
        return repr(number(value, name)).removesuffix(".0")
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def number(value: Any, name: str) -> float:
    """NumPy's numbers will do too."""
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def flag(value: Any, name: str) -> bool:
    """A string is refused, since "off" would be true."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)
