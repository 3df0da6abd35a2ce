"""Opening a document, and changing it."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._drawing import Drawing
from ._errors import About, Warning, invalid, native_warnings, warn
from ._geometry import Rect, numbers
from ._handle import Handle, Recipe
from ._input import Path, Source, as_text, name_of, path_of, read
from ._options import flag
from ._queries import Queries
from ._resources import Fonts, Limits, Modules, data_set, terms_of
from ._tree import Picture, Structure


def open(
    source: Source,
    *,
    file: Path | None = None,
    callouts: bool = False,
    callout_pattern: str | None = None,
    s1000d: Modules | None = None,
    fonts: Fonts | None = None,
    aci: Source | None = None,
    untrusted: bool = False,
    limits: Limits | None = None,
    timeout: float | None = None,
) -> Document:
    """Read a metafile from a path, from bytes or from a binary file object.

    file: Its name, for messages and for S1000D modules, if `source` does not tell it.
    callouts: Turns each item number that is plain text, such as 7 or 12A, into a hotspot.
    callout_pattern: The same for the texts that this regular expression matches as a whole.
    s1000d: Modules for `Document.apply_s1000d`.
    fonts: In place of the embedded and the installed fonts.
    aci: A configuration file of font substitutions and default attributes.
    untrusted: Starts from the lower limits for files from anywhere.
    limits: Changes limits, as in `{"memory-bytes": "2G"}`.
    timeout: The seconds that this call may take, and each later call on the document.
    """
    terms = terms_of(untrusted, limits, timeout)
    native_terms = _native.Terms(*terms)
    own_name = name_of(source)
    name = own_name if file is None else os.fsdecode(file)
    with About(name):
        data, _ = read(source, native_terms, "input-bytes")
    configuration = None if aci is None else read(aci, native_terms, "xml-bytes")
    # A file object's name may be that of a member of an archive.
    is_on_disk = path_of(source) is not None or (own_name and os.path.isfile(own_name))
    recipe = Recipe(
        data=data,
        file=name,
        path=os.path.abspath(own_name) if own_name and is_on_disk else None,
        fonts=fonts,
        aci=configuration and (configuration.data, configuration.name),
        callouts=callouts,
        callout_pattern=callout_pattern,
        terms=terms,
    )
    document = _wrap(Handle(recipe))
    warn(document.warnings)
    if s1000d is not None:
        document.apply_s1000d(s1000d)
    return document


def _wrap(handle: Handle) -> Document:
    document = Document.__new__(Document)
    document._handle = handle
    return document


class Document(Drawing, Queries):
    """A metafile, with the styles, the highlights and the view that it has been given.

    `webcgm.open` makes one. Threads may share it, and it can be pickled. Its file is never changed.
    """

    def __init__(self) -> None:
        raise TypeError("a document is made by webcgm.open")

    def _metafile(self) -> tuple[str, int, str, str | None, str | None]:
        with self._handle as native:
            return native.metafile()

    @property
    def file(self) -> str | None:
        """The name that it was opened under."""
        return self._handle.file

    @property
    def id(self) -> str:
        return self._metafile()[0]

    @property
    def version(self) -> int:
        """The version of CGM, from 1 to 4."""
        return self._metafile()[1]

    @property
    def description(self) -> str:
        return self._metafile()[2]

    @property
    def profile(self) -> str | None:
        """The profile that it declares, such as `WebCGM` or `S1000D`."""
        return self._metafile()[3]

    @property
    def profile_edition(self) -> str | None:
        return self._metafile()[4]

    @property
    def warnings(self) -> list[Warning]:
        """What could not be read. `webcgm.open` has issued these already."""
        return self._handle.warnings.copy()

    def select_picture(self, picture: int | Picture) -> None:
        """Make a picture the current one. An index counts as in a list."""
        pictures = self.pictures
        if isinstance(picture, Picture):
            self._node_of(picture)
        else:
            if not -len(pictures) <= operator.index(picture) < len(pictures):
                raise IndexError(f"there is no picture {picture}; the file has {len(pictures)}")
            picture = pictures[picture]
        self._handle.change("select_picture", picture.index)

    @property
    def view(self) -> Rect:
        """The rectangle of NVDC that is fitted into an image. Setting `None` shows all again."""
        with self._handle as native:
            return Rect(*native.view())

    @view.setter
    def view(self, view: Iterable[float] | None) -> None:
        if view is None:
            view = (0, 0, self.picture.width, self.picture.height)
        if not self._handle.change("set_view", corners := numbers(view, 4, "a view")):
            raise invalid("a view must be finite, with its lower left corner first", self.file)
        self._handle.supersede("set_view", corners)

    def highlight(
        self, targets: Structure | str | Iterable[Structure | str], *, add: bool = False
    ) -> None:
        """Highlight structures or their ids, in place of the earlier ones unless `add` is set."""
        given = [targets] if isinstance(targets, Structure | str) else targets
        nodes = [self._node_of(self[it] if isinstance(it, str) else it) for it in given]
        self._handle.change("highlight", nodes, flag(add, "add"))
        # Highlights in other pictures would outlast this.
        if not add and len(self.pictures) == 1:
            self._handle.supersede("highlight", nodes, False)

    def clear_highlight(self) -> None:
        self.highlight([])

    def set_highlight_colour(self, colour: str) -> None:
        """Take a CSS colour in place of red."""
        self._handle.change("set_highlight_colour", colour)

    def set_layer_visibility(self, name: str, visible: bool) -> None:
        """Show or hide one of the `layers`. It raises a `KeyError` if none has the name."""
        if not self._handle.change("set_layer_visibility", name, flag(visible, "visible")):
            raise KeyError(name)

    def navigate(self, fragment: str) -> None:
        """Follow a fragment such as `#id(impeller,zoom+newHighlight)` or `name(item-3)`.

        The file of an `xcf(…)` is read only from the figure's own folder or below it.
        """
        with self._handle:
            companion = _native.companion_of(fragment)
        if companion is not None:
            self.apply_companion(self._beside(companion))
        warn(native_warnings(self._handle.change("navigate", fragment), self.file))

    def apply_companion(self, source: Source) -> None:
        """Apply an XML companion file (XCF). A string is a path, so encode XML text first."""
        name = name_of(source) or "the companion file"
        with About(name):
            data, _ = read(source, self._handle.terms, "xml-bytes")
        warn(native_warnings(self._handle.change("apply_companion", data, about=name), name))

    def apply_s1000d(self, modules: Modules) -> None:
        """Give the callouts their titles and parts from a `DataSet`, or from the sources of one.

        Item numbers that are plain text need `callouts=True` when the document is opened.
        """
        modules = data_set(modules, self._handle.recipe.terms)
        found = self._handle.change("apply_s1000d", modules, self.file and as_text(self.file))
        warn(native_warnings(found, self.file))

    def reload_picture(self) -> None:
        """Undo all changes to the current picture, but keep the view."""
        self._handle.change("reload_picture")

    def copy(self) -> Document:
        """A document that is changed apart from this one. It costs little: they share the file."""
        return _wrap(self._handle.copy())

    def close(self) -> None:
        """Free its memory now. There is no need to, since it holds no file open."""
        self._handle.close()

    def _node_of(self, node: Structure | Picture) -> int:
        if not isinstance(node, Structure | Picture):
            raise TypeError(f"expected a structure or its id, not {type(node).__name__}")
        if node.document is not self:
            raise invalid(f"{node!r} belongs to another document", self.file)
        return node._node

    def _beside(self, address: str) -> str:
        """The path of a companion file. A link in a stranger's file may have named it."""
        from urllib.parse import unquote

        if (
            (own := self._handle.recipe.path)
            and ":" not in address
            and "\0" not in unquote(address)
        ):
            folder = os.path.join(os.path.realpath(os.path.dirname(own)), "")
            path = os.path.realpath(os.path.join(folder, unquote(address)))
            if path.startswith(folder):
                return path
        advice = "read it yourself, and call apply_companion"
        raise invalid(f"the companion {address!r} is not beside the figure: {advice}", self.file)

    def __enter__(self) -> Document:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __copy__(self) -> Document:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, Any]) -> Document:
        return self.copy()

    def __getstate__(self) -> tuple[Any, ...]:
        return self._handle.state()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._handle = Handle.restore(state)

    def __repr__(self) -> str:
        if self._handle.is_closed:
            return "<webcgm.Document, closed>"
        picture = self.picture
        size = f"{picture.width:g} by {picture.height:g} mm"
        return f"<webcgm.Document {self.file or self.id!r}, {size}>"
