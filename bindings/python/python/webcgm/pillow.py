"""Importing this lets `PIL.Image.open` read CGM.

    import webcgm.pillow
    from PIL import Image

    with Image.open("pump.cgm") as image:
        image.load(width=3000)

A file is read under the limits for untrusted files.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PIL import Image, ImageFile

from ._document import Document, open
from ._errors import Error, ErrorKind
from ._options import ImageOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["CgmImageFile"]

_MILLIMETRES_PER_INCH = 25.4


class CgmImageFile(ImageFile.ImageFile):
    """A metafile as an image of Pillow's. Its frames are the pictures.

    It is RGB, and becomes RGBA when it is loaded if anything is transparent.
    """

    format = "CGM"
    format_description = "Computer Graphics Metafile"

    document: Document
    """What is drawn. Change it before the image is loaded, to highlight a part for instance."""

    def _open(self) -> None:
        assert self.fp is not None
        try:
            self.document = open(self.fp, untrusted=True)
        except Error as error:
            # Pillow goes on to other plug-ins at a SyntaxError. What is too long is not told apart.
            if error.kind == ErrorKind.NOT_CGM or error.limit == "input-bytes":
                raise SyntaxError(str(error)) from error
            raise OSError(str(error)) from error
        self.n_frames = len(self.document.pictures)
        self.is_animated = self.n_frames > 1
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
            if options:
                self._prepare(options)
            if not self._is_drawn:
                self._draw()
        except Error as error:
            raise OSError(str(error)) from error
        return Image.Image.load(self)

    def _draw(self) -> None:
        drawn, is_opaque = self.document._render(self._options)
        image = drawn.to_pillow().convert("RGB" if is_opaque else "RGBA")
        self.im, self._mode, self._size = image.im, image.mode, image.size
        self._is_drawn, self.readonly = True, 0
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
            self._prepare(self._options)

    def tell(self) -> int:
        return self.document.picture.index

    def __setstate__(self, state: list[Any]) -> None:
        # Pillow pickles the pixels alone.
        self._is_drawn = True
        super().__setstate__(state)


# The engine tells a metafile from all of its content, where Pillow offers 16 bytes. So this plug-in
# has no quick test, and comes after Pillow's own.
Image.init()
Image.register_open(CgmImageFile.format, CgmImageFile)
Image.register_extensions(CgmImageFile.format, [".cgm", ".cgz"])
Image.register_mime(CgmImageFile.format, "image/cgm")
