"""What queries give. Each tells how things stood when it was asked for."""

from __future__ import annotations

from dataclasses import dataclass

from ._geometry import Rect
from ._tree import Structure


@dataclass(frozen=True, slots=True)
class Label:
    """A text and its place."""

    text: str
    extent: Rect | None
    rotation: float
    """The angle of its baseline in degrees, counterclockwise."""
    structure: Structure | None
    """The innermost structure around it."""
    visible: bool


@dataclass(frozen=True, slots=True)
class Match:
    """A text that has what was searched for."""

    text: str
    structure: Structure | None
    rect: Rect | None


@dataclass(frozen=True, slots=True)
class Layer:
    """All layer structures of one name."""

    name: str
    description: str | None
    visible: bool
    structures: tuple[Structure, ...]


@dataclass(frozen=True, slots=True)
class Part:
    """A line of an S1000D parts catalogue."""

    item: str
    number: str | None
    description: str | None
    quantity: str | None
    objects: tuple[Structure, ...]
    """The callouts of its item in the picture."""
