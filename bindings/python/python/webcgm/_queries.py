"""The methods of `Document` that read its current picture."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from ._errors import describe_warning, invalid
from ._handle import Handle
from ._records import Label, Layer, Match, Part
from ._tree import Picture, Structure, rect, structure, structures

if TYPE_CHECKING:
    from ._document import Document

_DEFAULT_TOLERANCE = 3 / 1600
"""Three pixels of an image of the default size, as a part of the picture's longer side."""


class Queries:
    _handle: Handle

    @property
    def _self(self) -> Document:
        return cast("Document", self)

    @property
    def pictures(self) -> list[Picture]:
        with self._handle as native:
            return [Picture(self._self, node) for node in native.pictures()]

    @property
    def picture(self) -> Picture:
        """The current picture: the one that is drawn, searched and changed."""
        with self._handle as native:
            return Picture(self._self, native.current_picture())

    def structures(self) -> list[Structure]:
        """All structures, in the order of the file. `picture.children` has the outermost."""
        with self._handle as native:
            return structures(self._self, native.structures())

    def structure_by_id(self, id: str) -> Structure | None:
        """The structure with this id. `document[id]` raises a `KeyError` where this is `None`."""
        with self._handle as native:
            return structure(self._self, native.structure_by_id(id))

    def structures_by_name(self, name: str) -> list[Structure]:
        """The structures with this name. A callout's name is its item number."""
        with self._handle as native:
            return structures(self._self, native.structures_by_name(name))

    def hotspots(self) -> list[Structure]:
        """The objects that can be picked and have a region, a link, a screentip or a callout."""
        with self._handle as native:
            return structures(self._self, native.hotspots())

    @property
    def highlighted(self) -> list[Structure]:
        with self._handle as native:
            return structures(self._self, native.highlighted())

    def pick(self, x: float, y: float, *, tolerance: float | None = None) -> Structure | None:
        """The object at a point of NVDC, or whose line is within `tolerance` millimetres of it.

        By default that is three pixels of an image of the default size.
        """
        if tolerance is None:
            tolerance = max(self.picture._fields()[2:]) * _DEFAULT_TOLERANCE
        with self._handle as native:
            return structure(self._self, native.pick(x, y, tolerance))

    def text(self) -> list[str]:
        """The strings of the picture in painting order, hidden ones too. It needs no layout."""
        with self._handle as native:
            return native.text()

    def labels(self) -> list[Label]:
        """The strings of the picture in painting order, each with its place."""
        with self._handle as native:
            found, document = native.labels(), self._self
        return [
            Label(text, rect(extent), rotation, structure(document, node), visible)
            for text, extent, rotation, node, visible in found
        ]

    def search(self, query: str) -> list[Match]:
        """The visible texts that contain `query`, whatever their letter case and their spacing."""
        with self._handle as native:
            found = native.search(query)
        return [Match(text, structure(self._self, node), rect(at)) for text, node, at in found]

    def layers(self) -> list[Layer]:
        """The layers, from the bottom up."""
        with self._handle as native:
            found = native.layers()
        return [
            Layer(name, description, visible, tuple(structures(self._self, nodes)))
            for name, description, visible, nodes in found
        ]

    def parts(self) -> list[Part]:
        """The lines of the figure's parts catalogues, in the S1000D modules last applied."""
        with self._handle as native:
            if (applied := self._handle.last("apply_s1000d")) is None:
                raise invalid("parts come from S1000D modules: give s1000d, or call apply_s1000d")
            modules, file = applied
            found = native.parts(modules._native, file)
        return [
            Part(item, number, description, quantity, tuple(structures(self._self, nodes)))
            for item, number, description, quantity, nodes in found
        ]

    def info(self) -> dict[str, Any]:
        """What `webcgm info --json` prints: all pictures, structures and text as plain data."""
        import json

        own = (it for it in self._handle.warnings if it.file == self._handle.file)
        with self._handle as native:
            text = native.info([describe_warning(it, None) for it in own])
        return cast("dict[str, Any]", json.loads(text))

    def __getitem__(self, id: str) -> Structure:
        if not isinstance(id, str):
            raise TypeError("a document is indexed by the id of a structure")
        if (found := self.structure_by_id(id)) is None:
            raise KeyError(id)
        return found

    def __contains__(self, id: object) -> bool:
        return isinstance(id, str) and self.structure_by_id(id) is not None

    # Without this, Python would try to iterate through `__getitem__`.
    __iter__ = None
