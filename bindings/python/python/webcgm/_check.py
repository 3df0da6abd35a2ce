"""The validator."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from . import _native
from ._errors import Error, ErrorKind, Location, invalid, warn
from ._input import Path, Source, as_text, files_in, name_of, path_of, read, several
from ._options import Unpack
from ._resources import Fonts, Limits, Modules, data_set, setup, terms_of

_METAFILES = (".cgm", ".cgz", ".cgm.gz")


@dataclass(frozen=True, slots=True)
class Finding:
    """A rule that a file breaks, or something worth knowing of it."""

    clause: str
    severity: Literal["error", "warning", "note"]
    message: str
    element: str | None
    location: Location | None
    """Where it was first found."""
    count: int


@dataclass(frozen=True, slots=True)
class Report:
    """What the validator says of one file. It is true if the file conforms."""

    file: str | None
    conforms: bool
    """Whether no finding is an error. That means WebCGM only if `judged_by_webcgm` is true."""
    verdict: str
    findings: tuple[Finding, ...] = ()
    subject: str | None = None
    """`metafile`, `companion file`, `configuration file` or `S1000D module`."""
    edition: str | None = None
    profile: str | None = None
    judged_by_webcgm: bool = False
    ignored: int = 0
    """How many findings are left out."""
    error: Error | None = None
    """Why a file of a delivery could not be checked."""
    text: str = field(default="", repr=False)
    """The findings and the verdict, a line each."""

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(prefix + line for line in self.text.splitlines())


class CheckOptions(TypedDict, total=False):
    profile: Literal["webcgm", "declared"]
    ignore: str | Iterable[str]
    s1000d: Modules | None
    callouts: bool
    callout_pattern: str | None
    fonts: Fonts | None
    aci: Source | None
    untrusted: bool
    limits: Limits | None
    timeout: float | None


def check(source: Source, *, file: Path | None = None, **options: Unpack[CheckOptions]) -> Report:
    """Validate a metafile, a companion file or a configuration file.

    profile: "webcgm" judges it by WebCGM, and "declared" by what it declares.
    ignore: Clauses whose findings are left out, such as "T.18".
    s1000d: Modules to hold the figure against.

    The other options are those of `webcgm.open`.
    """
    if (path := path_of(source)) and os.path.isdir(path):
        raise invalid("it is a folder, which check_delivery takes", path)
    report = _check([(source, name_of(file or source))], [source], options)[0]
    if report.error:
        raise report.error.__cause__ or report.error
    return report


def check_delivery(
    sources: Source | Iterable[Source], **options: Unpack[CheckOptions]
) -> list[Report]:
    """Validate files together, with the options of `check`. A folder stands for its metafiles.

    A file that cannot be read has a report with an `error`. The reports of modules that lack a
    figure come last.
    """
    given, files = several(sources), list[Source]()
    for source in given:
        if (path := path_of(source)) and os.path.isdir(path):
            if not (found := list(files_in(path, _METAFILES))):
                raise invalid("no metafile is in it", path)
            files += found
        else:
            files.append(source)
    return _check([(it, name_of(it)) for it in files], given, options)


def _check(
    files: list[tuple[Source, str | None]], given: list[Source], options: CheckOptions
) -> list[Report]:
    for name in options.keys() - CheckOptions.__optional_keys__:
        raise TypeError(f"'{name}' is not an option of check")
    if (profile := options.get("profile", "webcgm")) not in ("webcgm", "declared"):
        raise invalid(f"profile must be 'webcgm' or 'declared', not {profile!r}")
    ignore = options.get("ignore", ())
    terms = terms_of(options.get("untrusted", False), options.get("limits"), options.get("timeout"))
    native_terms, aci, s1000d = _native.Terms(*terms), options.get("aci"), options.get("s1000d")
    prepared, found = setup(
        options.get("fonts"),
        None if aci is None else read(aci, native_terms, "xml-bytes"),
        options.get("callouts", False),
        options.get("callout_pattern"),
        native_terms,
    )
    warn(found)
    modules = None if s1000d is None else data_set(s1000d, terms)
    listed = [as_text(it) for it in _delivered(given)] if modules else []
    ignored = [ignore] if isinstance(ignore, str) else list(ignore)
    native_modules = modules._native if modules else None
    delivery = _native.Delivery(profile == "declared", ignored, listed, native_modules, prepared)

    def add(source: Source, name: str | None) -> Report | None:
        """The report of a file that cannot be checked."""
        try:
            data, _ = read(source, native_terms, "input-bytes")
            delivery.add(as_text(name or ""), data, native_terms)
        except Error as refusal:
            error = refusal
        except OSError as cause:
            error = Error(ErrorKind.IO, cause.strerror or str(cause))
            error.__cause__ = cause
        else:
            return None
        error.file, verdict = name, f"cannot be checked: {error.message}"
        return Report(name, conforms=False, verdict=verdict, text=verdict, error=error)

    refusals = [(name, add(source, name)) for source, name in files]
    results = iter(delivery.finish())
    reports = [_report(name, *next(results)[1:]) if it is None else it for name, it in refusals]
    return reports + [_report(*result) for result in results]


def _delivered(given: list[Source]) -> Iterator[str]:
    """The files in the folders and beside the files. A figure may be of another format."""
    paths = [path for path in map(path_of, given) if path and os.path.exists(path)]
    for folder in filter(os.path.isdir, paths):
        yield from files_in(folder)
    for parent in {os.path.dirname(path) or "." for path in paths if not os.path.isdir(path)}:
        yield from (os.path.join(parent, name) for name in os.listdir(parent))


def _report(file: str | None, json_text: str, text: str) -> Report:
    import json

    found = json.loads(json_text)
    names = ("conforms", "verdict", "subject", "edition", "profile", "judged_by_webcgm", "ignored")
    findings = tuple(map(_finding, found["findings"]))
    return Report(file=file, findings=findings, text=text, **{it: found[it] for it in names})


def _finding(found: dict[str, Any]) -> Finding:
    location = Location(found.get("offset"), found.get("line"), found.get("column"))
    return Finding(
        location=None if location == Location() else location,
        **{it: found[it] for it in ("clause", "severity", "message", "element", "count")},
    )
