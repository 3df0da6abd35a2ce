"""Pixels that other libraries take without a copy."""

from __future__ import annotations

import ctypes
import functools
import io
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from ._geometry import Matrix, Point, Rect

if TYPE_CHECKING:
    import PIL.Image


class Image:
    """What `Document.render` gives: rows from the top, of red, green, blue and straight alpha.

    It has the buffer protocol, with the shape (height, width, 4). `numpy.asarray(image)` and
    `PIL.Image.fromarray(image)` share its memory. Pixels count from the top left corner, so the
    middle of the first is at (0.5, 0.5).
    """

    width: int
    height: int
    view_matrix: Matrix
    """The transform from NVDC to pixels."""
    _data: bytearray

    def __init__(self) -> None:
        raise TypeError("an image is made by Document.render")

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height."""
        return self.width, self.height

    @property
    def pixels(self) -> memoryview:
        """Its memory, where `pixels[y, x, channel]` is one byte."""
        return memoryview(self._data).cast("B", (self.height, self.width, 4))

    @property
    def visible_rect(self) -> Rect:
        """The part of NVDC that it shows."""
        return Rect(*self.to_nvdc(0, self.height), *self.to_nvdc(self.width, 0))

    def to_pixel(self, x: float, y: float) -> Point:
        """Where a point of NVDC is in the image."""
        return self.view_matrix.apply(x, y)

    def to_nvdc(self, x: float, y: float) -> Point:
        """The point of NVDC that is at a place in the image."""
        return self.view_matrix.inverse().apply(x, y)

    def to_box(self, rect: Iterable[float]) -> tuple[float, float, float, float]:
        """Where a rectangle of NVDC is in the image, as Pillow has it: left, top, right, bottom."""
        xll, yll, xur, yur = rect
        return (*self.to_pixel(xll, yur), *self.to_pixel(xur, yll))

    def to_pillow(self) -> PIL.Image.Image:
        """An RGBA image of Pillow's on the same memory. It needs Pillow."""
        import PIL.Image

        return PIL.Image.fromarray(self)

    @property
    def __array_interface__(self) -> dict[str, Any]:
        shape = (self.height, self.width, 4)
        return {"version": 3, "shape": shape, "typestr": "|u1", "data": self._data}

    def __buffer__(self, flags: int, /) -> memoryview:
        return self.pixels

    def __copy__(self) -> Image:
        return make_image(self._data.copy(), self.width, self.height, self.view_matrix)

    def __reduce__(self) -> tuple[Any, ...]:
        return make_image, (self._data, self.width, self.height, tuple(self.view_matrix))

    def __repr__(self) -> str:
        return f"<webcgm.Image of {self.width} by {self.height} pixels>"

    def _repr_png_(self) -> bytes | None:
        try:
            image = self.to_pillow()
        except ImportError:
            return None
        image.save(file := io.BytesIO(), "PNG", compress_level=1)
        return file.getvalue()


def make_image(data: bytearray, width: int, height: int, matrix: tuple[float, ...]) -> Image:
    """Pickles name this function."""
    if sys.version_info >= (3, 12):
        image = Image.__new__(Image)
    else:
        image = cast(Image, _array_type(width, height).from_buffer(data))
    image._data, image.width, image.height = data, width, height
    image.view_matrix = Matrix(*matrix)
    return image


class _Byte(ctypes.Union):
    """Its format is "B". That of `c_ubyte` is "<B", which a memoryview cannot index."""

    _fields_ = (("value", ctypes.c_ubyte),)


@functools.lru_cache(maxsize=64)
def _array_type(width: int, height: int) -> Any:
    """An `Image` that is an array of ctypes too.

    `__buffer__` means nothing before Python 3.12, and a native type needs unsafe code to have the
    protocol. Such an array has it, with its shape.
    """
    members: dict[str, Any] = {"_type_": _Byte * 4 * width, "_length_": height}
    # In all else it is to be as in later versions, where it is no sequence.
    members |= dict.fromkeys(["__len__", "__iter__", "__getitem__", "__setitem__"])
    members |= {"__bool__": lambda _: True, "__hash__": object.__hash__, "__module__": "webcgm"}
    return type("Image", (Image, ctypes.Array), members)
