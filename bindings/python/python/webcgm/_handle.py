"""A native document, with all that it takes to make it again in another process.

The engine has no saved form of a document. So a pickle holds the metafile's bytes, what it was
opened with, and the journal of its changes, which are made again in order.
"""

from __future__ import annotations

import copy
import threading
from typing import Any, NamedTuple

from . import _native
from ._errors import About, Warning, invalid, native_warnings
from ._input import Input
from ._resources import DataSet, Fonts, Terms, setup

_PICKLE_VERSION = 1


class Recipe(NamedTuple):
    """The arguments of `webcgm.open`, with its files read. A pickle has them by these names."""

    data: bytes
    file: str | None
    path: str | None
    fonts: Fonts | None
    aci: tuple[bytes, str | None] | None
    callouts: bool
    callout_pattern: str | None
    terms: Terms


class Handle:
    def __init__(self, recipe: Recipe) -> None:
        self.file, self.terms = recipe.file, _native.Terms(*recipe.terms)
        self.about = About(recipe.file)
        aci = recipe.aci and Input(*recipe.aci)
        prepared, found = setup(
            recipe.fonts, aci, recipe.callouts, recipe.callout_pattern, self.terms
        )
        with self.about:
            native = _native.Document(recipe.data, prepared, self.terms)
        self.warnings: list[Warning] = found + native_warnings(native.warnings(), recipe.file)
        self.recipe = recipe
        self._native: _native.Document | None = native
        self._journal: list[tuple[str, tuple[Any, ...]]] = []
        # It keeps the journal in the order in which threads make their changes.
        self._lock = threading.RLock()

    @property
    def is_closed(self) -> bool:
        return self._native is None

    def __enter__(self) -> _native.Document:
        """The native document, in a context in which errors name the file."""
        if (native := self._native) is None:
            raise invalid("the document is closed", self.file)
        return native

    def __exit__(self, *exception: Any) -> None:
        self.about.__exit__(*exception)

    def change(self, method: str, *arguments: Any, about: str | None = None) -> Any:
        """Call a native method that changes the document. `about` names a file that it reads."""
        passed = tuple(it._native if isinstance(it, DataSet) else it for it in arguments)
        with self._lock, self as native, About(about):
            entry = (method, arguments)
            return _native.recorded(getattr(native, method), passed, self._journal, entry)

    def supersede(self, method: str, *arguments: Any) -> None:
        """Forget the changes by `method` just before this one, which has undone them.

        A loop that highlights one part after another then needs no more memory than one step.
        """
        with self._lock:
            if self._journal[-1:] == [(method, arguments)]:
                while len(self._journal) > 1 and self._journal[-2][0] == method:
                    del self._journal[-2]

    def last(self, method: str) -> tuple[Any, ...] | None:
        """The arguments of the latest change by `method`."""
        return next((given for name, given in reversed(self._journal) if name == method), None)

    def copy(self) -> Handle:
        with self._lock, self as native:
            other = copy.copy(self)
            other._native, other._journal = native.copy(), self._journal.copy()
        other._lock = threading.RLock()
        return other

    def close(self) -> None:
        with self._lock:
            self._native, self._journal = None, []
            self.recipe = self.recipe._replace(data=b"")

    def state(self) -> tuple[Any, ...]:
        with self._lock, self:
            return _PICKLE_VERSION, self.recipe._asdict(), self._journal.copy()

    @classmethod
    def restore(cls, state: tuple[Any, ...]) -> Handle:
        if state[0] != _PICKLE_VERSION:
            raise invalid("the document was pickled by a later version of webcgm")
        _, recipe, journal = state
        handle = cls(Recipe(**recipe))
        for method, arguments in journal:
            handle.change(method, *arguments)
        return handle
