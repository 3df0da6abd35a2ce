"""The validator."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _native
from ._errors import Error, ErrorKind, Location, invalid, warn
from ._input import Source, as_text, files_in, name_of, path_of, read, several
from ._resources import Fonts, Limits, Modules, data_set, setup, terms_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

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
    """What the validator says of one file. It prints as `webcgm check` does."""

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
    _text: str = field(default="", repr=False)

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(prefix + line for line in (self._text or self.verdict).splitlines())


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


def check(source: Source, **options: Unpack[CheckOptions]) -> Report:
    """Validate a metafile, a companion file or a configuration file.

    profile: "webcgm" judges it by WebCGM, and "declared" by what it declares.
    ignore: Clauses whose findings are left out, such as "T.18".
    s1000d: Modules to hold the figure against.

    The other options are those of `webcgm.open`.
    """
    if (path := path_of(source)) and os.path.isdir(path):
        raise invalid("it is a folder, which check_delivery takes", path)
    report = _check([source], [source], options)[0]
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
    return _check(files, given, options)


def _check(files: list[Source], given: list[Source], options: CheckOptions) -> list[Report]:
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
    rules = profile == "declared", [ignore] if isinstance(ignore, str) else list(ignore), listed

    # For each file so far, why it could not be checked.
    errors: list[Error | None] = []

    def refused(error: BaseException) -> None:
        if not isinstance(error, Error):
            raise error
        error.file, errors[-1] = name_of(files[len(errors) - 1]), error

    def contents() -> Iterator[tuple[str, bytes]]:
        for source in files:
            errors.append(None)
            try:
                data, name = read(source, native_terms, "input-bytes")
            except Error as error:
                refused(error)
            except OSError as cause:
                failure = Error(ErrorKind.IO, cause.strerror or str(cause))
                failure.__cause__ = cause
                refused(failure)
            else:
                yield as_text(name or ""), data

    native_modules = modules._native if modules else None
    results = iter(
        _native.check(contents(), refused, rules, native_modules, prepared, native_terms)
    )
    reports = [
        Report(error.file, False, f"cannot be checked: {error.message}", error=error)
        if error
        else _report(name_of(source), *next(results)[1:])
        for source, error in zip(files, errors, strict=True)
    ]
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
    return Report(file=file, findings=findings, _text=text, **{it: found[it] for it in names})


def _finding(found: dict[str, Any]) -> Finding:
    location = Location(found.get("offset"), found.get("line"), found.get("column"))
    return Finding(
        location=None if location == Location() else location,
        **{it: found[it] for it in ("clause", "severity", "message", "element", "count")},
    )
