"""Read, draw, search and validate CGM and WebCGM 2.1, the illustrations of technical manuals.

    document = webcgm.open("pump.cgm")
    document.highlight(document.structures_by_name("item-3"))
    document.save("pump.png", width=1600)

Coordinates are NVDC: millimetres from the lower left corner of the picture, with y upwards.
"""

from . import _native
from ._check import Finding, Report, check, check_delivery
from ._document import Document, open
from ._errors import Error, ErrorKind, Location, Warning, WarningKind
from ._geometry import Matrix, Point, Rect
from ._image import Image
from ._options import FileOptions, ImageOptions
from ._records import Label, Layer, Match, Part
from ._resources import DataSet, Fonts
from ._tree import Link, Picture, Structure, Subregion

__version__: str = _native.VERSION

__all__ = [
    "DataSet",
    "Document",
    "Error",
    "ErrorKind",
    "FileOptions",
    "Finding",
    "Fonts",
    "Image",
    "ImageOptions",
    "Label",
    "Layer",
    "Link",
    "Location",
    "Match",
    "Matrix",
    "Part",
    "Picture",
    "Point",
    "Rect",
    "Report",
    "Structure",
    "Subregion",
    "Warning",
    "WarningKind",
    "check",
    "check_delivery",
    "open",
]

# Tracebacks and pickles then have the public names, whatever module holds the code.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
