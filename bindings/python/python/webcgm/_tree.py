"""Pictures, and the application structures in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from ._geometry import Matrix, Point, Rect, numbers
from ._options import flag

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

    from ._document import Document


class Link(NamedTuple):
    """Where a hotspot leads. It comes from the file, so decide whether to trust it."""

    uri: str
    title: str = ""
    behavior: str = ""


class Subregion(NamedTuple):
    """A part of a structure's region: a `rectangle`, `ellipse`, `polygon` or `polybezier`."""

    type: str
    points: tuple[Point, ...]


class _Node:
    __slots__ = ("_document", "_handle", "_node")

    def __init__(self, document: Document, node: int) -> None:
        self._document, self._handle, self._node = document, document._handle, node

    @property
    def document(self) -> Document:
        return self._document

    @property
    def children(self) -> list[Structure]:
        """The structures directly in it."""
        with self._handle as native:
            return structures(self._document, native.children(self._node))

    def descendants(self) -> Iterator[Structure]:
        """All structures in it, each before its children."""
        pending = self.children[::-1]
        while pending:
            yield (structure := pending.pop())
            pending += structure.children[::-1]

    @property
    def metadata(self) -> dict[str, str]:
        """The attributes that companion files and S1000D modules have added, by qualified name."""
        with self._handle as native:
            return dict(native.metadata(self._node))

    @property
    def metadata_elements(self) -> list[Element]:
        """Copies of the XML elements that companion files have added."""
        from xml.etree.ElementTree import Element, SubElement

        with self._handle as native:
            found = native.metadata_elements(self._node)
        root = Element("")
        made: dict[int | None, Element] = {None: root}
        for place, (parent_place, name, attributes, text) in enumerate(found):
            parent = made[parent_place]
            if text is None:
                made[place] = SubElement(parent, name, dict(attributes))
            elif len(parent):
                parent[-1].tail = (parent[-1].tail or "") + text
            else:
                parent.text = (parent.text or "") + text
        return list(root)

    def style(self, property: str) -> str | None:
        """The value that a style property has been given here."""
        with self._handle as native:
            return native.style(self._node, _style_name(property))

    def set_style(self, **properties: str | float | bool | None) -> None:
        """Set WebCGM's style properties: `set_style(stroke_color="#ff0000", intensity="30%")`.

        `None` lets one be inherited again. If one is refused, none is set.
        """
        styles = [(_style_name(name), _keyword(value)) for name, value in properties.items()]
        self._handle.change("set_styles", self._node, styles)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Node):
            return NotImplemented
        return self._document is other._document and self._node == other._node

    def __hash__(self) -> int:
        return hash((id(self._document), self._node))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._document, self._node)


def _style_name(name: str) -> str:
    return name.replace("_", "-").replace("colour", "color")


def _keyword(value: str | float | bool | None) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "inherit" if value is None else str(value)


class Picture(_Node):
    """A picture of a document. A WebCGM file has one, and plain CGM may have more."""

    __slots__ = ()

    def _fields(self) -> tuple[int, str, float, float]:
        with self._handle as native:
            return native.picture(self._node)

    @property
    def index(self) -> int:
        """Its place in the file, from 0."""
        return self._fields()[0]

    @property
    def id(self) -> str:
        return self._fields()[1]

    @property
    def width(self) -> float:
        """In millimetres."""
        return self._fields()[2]

    @property
    def height(self) -> float:
        """In millimetres."""
        return self._fields()[3]

    def __repr__(self) -> str:
        if self._handle.is_closed:
            return "<webcgm.Picture of a closed document>"
        index, id, width, height = self._fields()
        return f"<webcgm.Picture {index} {id!r}, {width:g} by {height:g} mm>"


class Structure(_Node):
    """An application structure, such as a layer, a part or a callout. It is a live view."""

    __slots__ = ()

    @property
    def id(self) -> str:
        with self._handle as native:
            return native.identity(self._node)[0]

    @property
    def type(self) -> str:
        """`layer`, `grobject`, `para`, `subpara` or `grnode`, or whatever else the file says."""
        with self._handle as native:
            return native.identity(self._node)[1]

    @property
    def parent(self) -> Structure | None:
        """The structure around it."""
        with self._handle as native:
            return structure(self._document, native.parent(self._node))

    @property
    def names(self) -> tuple[str, ...]:
        """Its names, which it may share with others."""
        with self._handle as native:
            return tuple(native.names(self._node))

    @property
    def text(self) -> str:
        """The text that it draws."""
        with self._handle as native:
            return native.structure_text(self._node)

    @property
    def extent(self) -> Rect | None:
        """The bounds of what it draws, without the width of lines."""
        with self._handle as native:
            return rect(native.extent(self._node))

    @property
    def target_rect(self) -> Rect | None:
        """What a link to it shows: its view context, its region's bounds, or else its extent."""
        with self._handle as native:
            return rect(native.target_rect(self._node))

    @property
    def region(self) -> tuple[Subregion, ...]:
        """The area that stands for it under a pointer, if that is not what it draws."""
        with self._handle as native:
            found = native.region(self._node)
        return tuple(Subregion(kind, tuple(map(Point._make, points))) for kind, points in found)

    @property
    def screentip(self) -> str | None:
        return self.attribute("screentip")

    @screentip.setter
    def screentip(self, text: str | None) -> None:
        self.set_attribute("screentip", text)

    @property
    def links(self) -> tuple[Link, ...]:
        with self._handle as native:
            return tuple(map(Link._make, native.links(self._node)))

    @links.setter
    def links(self, links: Iterable[Link | str]) -> None:
        if type(links) is tuple and any(isinstance(it, str) for it in links):
            raise TypeError("give one link as a webcgm.Link, and several addresses as a list")
        given = [links] if isinstance(links, Link | str) else links
        fields = [tuple(Link(it) if isinstance(it, str) else Link(*it)) for it in given]
        if fields:
            self._handle.change("set_links", self._node, fields)
        else:
            self.set_attribute("linkuri", None)

    @property
    def visible(self) -> bool:
        """Whether it shows, after inheritance. Setting `None` lets it inherit."""
        with self._handle as native:
            return native.switches(self._node)[0]

    @visible.setter
    def visible(self, visible: bool | None) -> None:
        self.set_attribute(
            "visibility", _keyword(None if visible is None else flag(visible, "visible"))
        )

    @property
    def interactive(self) -> bool:
        """Whether it can be picked, after inheritance. Setting `None` lets it inherit."""
        with self._handle as native:
            return native.switches(self._node)[1]

    @interactive.setter
    def interactive(self, is_on: bool | None) -> None:
        self.set_attribute(
            "interactivity", _keyword(None if is_on is None else flag(is_on, "interactive"))
        )

    @property
    def transform(self) -> Matrix:
        """How it is moved in NVDC from where the file has it."""
        with self._handle as native:
            return Matrix(*native.transform(self._node))

    @transform.setter
    def transform(self, matrix: Iterable[float]) -> None:
        self._handle.change("set_transform", self._node, numbers(matrix, 6, "a transform"))

    def attribute(self, name: str) -> str | None:
        """One of WebCGM's attributes, such as `content` or `viewcontext`, as the DOM writes it."""
        with self._handle as native:
            return native.attribute(self._node, name)

    def set_attribute(self, name: str, value: str | None) -> None:
        """Set one of WebCGM's attributes, or remove it with `None`."""
        self._handle.change("set_attribute", self._node, name, value)

    def __repr__(self) -> str:
        if self._handle.is_closed:
            return "<webcgm.Structure of a closed document>"
        return f"<webcgm.Structure {self.id!r} of type {self.type!r}>"


def structure(document: Document, node: int | None) -> Structure | None:
    return None if node is None else Structure(document, node)


def structures(document: Document, nodes: Iterable[int]) -> list[Structure]:
    return [Structure(document, node) for node in nodes]


def rect(corners: tuple[float, ...] | None) -> Rect | None:
    return None if corners is None else Rect._make(corners)
