"""What many documents share: limits, fonts and S1000D modules."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from . import _native
from ._errors import About, Error, ErrorKind, Warning, WarningKind, native_warnings, warn
from ._input import Input, Source, as_text, files_in, path_of, read, several
from ._options import flag, number

Limits: TypeAlias = Mapping[str, int | str]
Terms: TypeAlias = tuple[bool, str, float | None]
"""Whether the file is untrusted, the changes to the limits, and the timeout."""


def terms_of(untrusted: bool, limits: Limits | None, timeout: float | None) -> Terms:
    if limits is not None and not isinstance(limits, Mapping):
        raise TypeError("limits must be a mapping, such as {'memory-bytes': '2G'}")
    changes = (f"{name.replace('_', '-')}={most}" for name, most in (limits or {}).items())
    return (
        flag(untrusted, "untrusted"),
        " ".join(changes),
        None if timeout is None else number(timeout, "timeout"),
    )


class Fonts:
    """The embedded fonts, and further ones. Documents that share one share its glyphs.

    Each source is a font file, its bytes, or a folder of fonts. With `system`, the installed fonts
    are scanned once something is missing.
    """

    def __init__(self, *sources: Source | Iterable[Source], system: bool = True) -> None:
        terms = _native.Terms(False, "", None)
        found: list[tuple[bytes | None, str | None]] = []
        for source in (it for given in sources for it in several(given)):
            if (path := path_of(source)) and os.path.isdir(path):
                found.append((None, os.path.abspath(path)))
            else:
                data, name = read(source, terms, "input-bytes")
                found.append((data, name))
        self.__setstate__((found, system))

    def __getstate__(self) -> Any:
        return self._state

    def __setstate__(self, state: Any) -> None:
        (found, system), self._state = state, state
        fonts = _native.Fonts()
        for data, name in found:
            with About(name):
                fonts = fonts.with_folder(name) if data is None else fonts.with_font(data)
        self._native: _native.Fonts = fonts.with_system_fonts() if system else fonts


@functools.cache
def _default_fonts() -> Fonts:
    return Fonts()


def setup(
    fonts: Fonts | None,
    aci: Input | None,
    callouts: bool,
    callout_pattern: str | None,
    terms: _native.Terms,
) -> tuple[_native.Setup, list[Warning]]:
    """What a document is opened with, and the warnings of the configuration file."""
    if not isinstance(fonts, Fonts | None):
        raise TypeError("fonts must be a webcgm.Fonts")
    if not isinstance(callouts, bool):
        raise TypeError("callouts must be True or False; a pattern goes in callout_pattern")
    configuration, found = None, []
    if aci is not None:
        data, name = aci
        with About(name or "the ACI file"):
            configuration = _native.Aci(data, terms)
        found = native_warnings(configuration.warnings(), name or "the ACI file")
    faces = (fonts or _default_fonts())._native
    return _native.Setup(faces, configuration, callouts, callout_pattern), found


class DataSet:
    """S1000D data modules, parts catalogues and ICN metadata files, read once for many figures.

    Each source is such a file, its bytes, or a folder. In a folder, other XML is passed over, and
    a file that cannot be read is a warning. The timeout is for each module.
    """

    def __init__(
        self,
        *sources: Source | Iterable[Source],
        untrusted: bool = False,
        limits: Limits | None = None,
        timeout: float | None = None,
    ) -> None:
        self._terms = terms_of(untrusted, limits, timeout)
        self._inputs: list[tuple[bytes, str]] = []
        terms = _native.Terms(*self._terms)
        modules = _native.Modules(terms)

        def add(source: Source) -> bool:
            data, name = read(source, terms, "xml-bytes")
            name = as_text(name or f"module {len(self._inputs) + 1}")
            with About(name):
                found = modules.add(name, data)
            if found is not None:
                self._inputs.append((data, name))
                warn(native_warnings(found, name))
            return found is not None

        def add_if_readable(path: str) -> bool:
            try:
                return add(path)
            except (Error, OSError) as error:
                warn([Warning(WarningKind.BAD_ELEMENT, f"{error}; the file is skipped")])
                return False

        for source in (it for given in sources for it in several(given)):
            path = path_of(source)
            if path and os.path.isdir(path):
                count = sum(map(add_if_readable, files_in(path, (".xml",))))
            else:
                count = add(source)
            if not count:
                message = "it holds no S1000D data module or ICN metadata file"
                raise Error(ErrorKind.MALFORMED, message, path)
        self._native = modules.finish()

    @property
    def modules(self) -> list[str]:
        """The names of the modules. Of several issues of one, only the latest is kept."""
        return self._native.names()

    def __repr__(self) -> str:
        return f"<webcgm.DataSet of {len(self.modules)} modules>"

    def __getstate__(self) -> Any:
        return self._inputs, self._terms

    def __setstate__(self, state: Any) -> None:
        self._inputs, self._terms = state
        modules = _native.Modules(_native.Terms(*self._terms))
        for data, name in self._inputs:
            modules.add(name, data)
        self._native = modules.finish()


Modules: TypeAlias = DataSet | Source | Iterable[Source]


def data_set(modules: Modules, terms: Terms) -> DataSet:
    """`modules`, read under `terms` unless they have been read."""
    if isinstance(modules, DataSet):
        return modules
    untrusted, changes, timeout = terms
    limits = dict(change.split("=", 1) for change in changes.split())
    return DataSet(modules, untrusted=untrusted, limits=limits, timeout=timeout)
