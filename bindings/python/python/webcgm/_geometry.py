"""Points, rectangles and transforms. Wherever one is taken, a plain tuple will do."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ._errors import invalid


class Point(NamedTuple):
    """A point, in NVDC or in pixels."""

    x: float
    y: float


class Rect(NamedTuple):
    """A rectangle of NVDC, by its lower left and its upper right corner."""

    xll: float
    yll: float
    xur: float
    yur: float

    @property
    def width(self) -> float:
        return self.xur - self.xll

    @property
    def height(self) -> float:
        return self.yur - self.yll

    @property
    def centre(self) -> Point:
        return Point((self.xll + self.xur) / 2, (self.yll + self.yur) / 2)

    def inflate(self, margin: float) -> Rect:
        """The rectangle with `margin` millimetres more on each side."""
        return Rect(self.xll - margin, self.yll - margin, self.xur + margin, self.yur + margin)

    def union(self, other: Iterable[float]) -> Rect:
        """The smallest rectangle that holds both."""
        xll, yll, xur, yur = other
        return Rect(min(self.xll, xll), min(self.yll, yll), max(self.xur, xur), max(self.yur, yur))


class Matrix(NamedTuple):
    """The transform that takes (x, y) to (a x + c y + e, b x + d y + f)."""

    a: float = 1.0
    b: float = 0.0
    c: float = 0.0
    d: float = 1.0
    e: float = 0.0
    f: float = 0.0

    def apply(self, x: float, y: float) -> Point:
        return Point(self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f)

    def inverse(self) -> Matrix:
        a, b, c, d, e, f = self
        determinant = a * d - b * c
        if determinant == 0:
            raise invalid("the matrix has no inverse")
        return Matrix(*(it / determinant for it in (d, -b, -c, a, c * f - d * e, b * e - a * f)))


def numbers(values: Iterable[float], count: int, name: str) -> tuple[float, ...]:
    """`values` as plain floats, of which there must be `count`."""
    try:
        found = () if isinstance(values, str | bytes) else tuple(float(it) for it in values)
    except (TypeError, ValueError):
        found = ()
    if len(found) != count:
        raise TypeError(f"{name} must be {count} numbers, not {values!r}")
    return found
