"""The methods of `Document` that draw it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ._errors import invalid, native_warnings, warn
from ._handle import Handle
from ._image import Image, make_image
from ._input import Path, name_of, path_of
from ._options import (
    FileOptions,
    ImageOptions,
    JpegOptions,
    PdfOptions,
    PngOptions,
    TiffOptions,
    Unpack,
    request,
)
from ._output import Writable, write, write_all


class Drawing:
    _handle: Handle

    def render(self, **options: Unpack[ImageOptions]) -> Image:
        """Draw the current picture as pixels, for NumPy or Pillow.

        Every method that draws takes these options.

        width, height: In pixels. One keeps the aspect ratio, and both fit and centre the picture.
            With no size, the longer side has 1,600.
        dpi: Gives the true physical size, unless there is a width or a height.
        region: A rectangle of NVDC, which is drawn in place of the whole picture or the view.
        crop: Leaves out the blank space around the drawing.
        background: A CSS colour, or "none" for transparency.
        min_line_width, min_line_width_mm: The least width of a line, in pixels or as printed.
        threads: How many share the work. It is 1 at first, and 0 takes all cores.
        timeout: In seconds, in place of the document's.
        """
        with self._handle as native:
            data, width, height, matrix, found = native.render(request("pixels", options))
        warn(native_warnings(found, self._handle.file))
        return make_image(data, width, height, matrix)

    def image_size(self, **options: Unpack[ImageOptions]) -> tuple[int, int]:
        """The width and the height that `render` would give."""
        with self._handle as native:
            return native.image_size(request("pixels", options))

    def to_png(self, **options: Unpack[PngOptions]) -> bytes:
        """A PNG file. It takes the options of `render`, and `compression`."""
        return self._encode("png", options)

    def to_svg(self, **options: Unpack[ImageOptions]) -> str:
        """An SVG file with working hotspots. It takes the options of `render`."""
        with self._handle as native:
            text, found = native.svg(request("svg", options))
        warn(native_warnings(found, self._handle.file))
        return text

    def to_pdf(self, **options: Unpack[PdfOptions]) -> bytes:
        """A PDF. It takes the options of `to_png`, a `page` such as "a4", and a `margin` in mm."""
        return self._encode("pdf", options)

    def to_tiff(self, **options: Unpack[TiffOptions]) -> bytes:
        """A TIFF file. It takes the options of `render`, and `bitonal` for Group 4."""
        return self._encode("tiff", options)

    def to_jpeg(self, **options: Unpack[JpegOptions]) -> bytes:
        """A JPEG file. It takes the options of `render`, and a `quality` from 1 to 100."""
        return self._encode("jpeg", options)

    def save(
        self, target: Path | Writable, format: str | None = None, **options: Unpack[FileOptions]
    ) -> None:
        """Write a PNG, SVG, PDF, TIFF or JPEG file to a path or a binary file object.

        Without a `format`, the extension tells it. A failure leaves the path as it was.
        """
        path, name = path_of(target), name_of(target)
        if path is None and not hasattr(target, "write"):
            raise TypeError(f"expected a path or a binary file, not {type(target).__name__}")
        format = format or os.path.splitext(name or "")[1][1:]
        if not format:
            raise invalid("give a format, or a name that ends in one such as .png", name)
        data = self._encode(format.lower(), options)
        if isinstance(target, str | os.PathLike):
            write(os.fsdecode(target), data, self._handle.recipe.path)
        else:
            write_all(target, data)

    def _encode(self, format: str, options: Mapping[str, Any]) -> bytes:
        with self._handle as native:
            data, found = native.encode(format, request(format, options))
        warn(native_warnings(found, self._handle.file))
        return data

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        """How Jupyter shows it: at half its size, so that it is sharp on a dense screen."""
        if self._handle.is_closed:
            return None
        width, height = self.image_size()
        return self.to_png(), {"width": max(1, width // 2), "height": max(1, height // 2)}
