"""The keyword arguments that give the size and the look of an image."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._geometry import numbers

if TYPE_CHECKING:
    from ._native import _Request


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
    pass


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
    settings, region = [], None
    for name, value in options.items():
        if name not in allowed:
            names = ", ".join(sorted(allowed))
            raise TypeError(f"'{name}' is not an option of {format}, which takes {names}")
        if value is None or name == "timeout":
            continue
        if name == "region":
            region = numbers(value, 4, "region")
        else:
            text = str(bool(value)).lower() if name in ("crop", "bitonal") else str(value)
            settings.append((name.replace("_", "-"), text))
    return settings, region, options.get("timeout")
