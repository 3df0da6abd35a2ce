"""Importing this lets `PIL.Image.open` read CGM.

import webcgm.pillow
from PIL import Image

with Image.open("pump.cgm") as image:
    image.load(width=3000)
"""

from __future__ import annotations

from typing import Any, ClassVar

from PIL import Image, ImageFile

from ._document import Document, open
from ._errors import Error, ErrorKind, WarningKind
from ._options import ImageOptions, Unpack

__all__ = ["CgmImageFile"]

_MILLIMETRES_PER_INCH = 25.4


class CgmImageFile(ImageFile.ImageFile):
    """A metafile as an image of Pillow's. Its frames are the pictures.

    It is RGB, and becomes RGBA when it is loaded if anything is transparent.
    """

    format = "CGM"
    format_description = "Computer Graphics Metafile"

    open_options: ClassVar[dict[str, Any]] = {"untrusted": True}
    """What `webcgm.open` is given for every file. Add a timeout, limits or fonts here."""

    document: Document
    """What is drawn. Change it before the image is loaded, to highlight a part for instance."""

    def _open(self) -> None:
        assert self.fp is not None
        is_gzip = self.fp.read(2) == b"\x1f\x8b"
        self.fp.seek(0)
        try:
            self.document = open(self.fp, **self.open_options)
        except Error as error:
            # Pillow goes on to other plug-ins at a SyntaxError. What is unread may be theirs.
            is_unread = error.limit == "input-bytes" or (
                is_gzip and error.kind == ErrorKind.MALFORMED
            )
            if error.kind == ErrorKind.NOT_CGM or is_unread:
                raise SyntaxError(str(error)) from error
            raise OSError(str(error)) from error
        self.n_frames = len(self.document.pictures)
        self.is_animated = self.n_frames > 1
        self._frame = 0
        self._prepare({})

    def _prepare(self, options: ImageOptions) -> None:
        """Take the size that `options` give, and leave the drawing for later."""
        self._size = self.document.image_size(**options)
        self._options, self._is_drawn, self._mode = options, False, "RGB"
        self._state_resolution(self.width / self.document.picture.width)

    def _state_resolution(self, pixels_per_millimetre: float) -> None:
        self.info["dpi"] = (pixels_per_millimetre * _MILLIMETRES_PER_INCH,) * 2

    def draft(self, mode: str | None, size: tuple[int, int] | None) -> None:
        """Draw no larger than it takes to cover `size`. `thumbnail` calls this."""
        if size and not self._is_drawn and not self._options:
            scale = max(size[0] / self.width, size[1] / self.height)
            if 0 < scale < 1:
                self._prepare({"width": max(1, round(self.width * scale))})

    def load(self, **options: Unpack[ImageOptions]) -> Any:
        """Draw the picture. With options of `Document.render`, it is drawn anew."""
        try:
            if options or not self._is_drawn:
                self._draw(options or self._options)
        except Error as error:
            raise OSError(str(error)) from error
        return Image.Image.load(self)

    def verify(self) -> None:
        """Raise an `OSError` if the file ends early, unless Pillow is set to allow that."""
        for warning in self.document.warnings:
            if warning.kind == WarningKind.TRUNCATED and not ImageFile.LOAD_TRUNCATED_IMAGES:
                raise OSError(f"image file is truncated: {warning}")

    def _draw(self, options: ImageOptions) -> None:
        self.verify()
        drawn = self.document.render(**options)
        image = drawn.to_pillow()
        is_opaque = image.getchannel("A").getextrema() == (255, 255)
        image = image.convert("RGB" if is_opaque else "RGBA")
        self.im, self._mode, self._size = image.im, image.mode, image.size
        self._options, self._is_drawn, self.readonly = options, True, 0
        self._state_resolution(drawn.view_matrix.a)
        # The document has all of the file, so no frame needs it again.
        if self._exclusive_fp and self.fp:
            self.fp.close()
        self.fp = None

    def seek(self, frame: int) -> None:
        if not 0 <= frame < self.n_frames:
            raise EOFError("there is no such picture")
        if frame != self.tell():
            self.document.select_picture(frame)
            self._frame = frame
            self._prepare(self._options)

    def tell(self) -> int:
        return self._frame

    def __setstate__(self, state: list[Any]) -> None:
        # Pillow pickles the pixels alone.
        self._is_drawn, self._frame, self.n_frames, self.is_animated = True, 0, 1, False
        super().__setstate__(state)


# The engine tells a metafile from all of its content, where Pillow offers 16 bytes. So this plug-in
# has no quick test, and comes after Pillow's own.
Image.init()
Image.register_open(CgmImageFile.format, CgmImageFile)
Image.register_extensions(CgmImageFile.format, [".cgm", ".cgz"])
Image.register_mime(CgmImageFile.format, "image/cgm")
