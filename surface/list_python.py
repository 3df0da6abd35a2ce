"""Prints the public surface of the installed Python package, one promise to a line.

Each parameter and each field has its own line, so that adding one takes no line away.
"""

import dataclasses
import enum
import inspect
import re
import sys
from collections.abc import Callable, Iterator

import webcgm
import webcgm.pillow

# These have a leading underscore, but other programs call them.
PROTOCOLS = re.compile(r"_repr_png_|__(getitem|contains|enter|exit|buffer|array_interface)__")


def parameters(name: str, function: Callable[..., object]) -> Iterator[str]:
    signature = inspect.signature(function)
    yield f"{name}() -> {signature.return_annotation}"
    given = (it for it in signature.parameters.values() if it.name != "self")
    for place, parameter in enumerate(given):
        if options := re.fullmatch(r"Unpack\[(\w+)\]", str(parameter.annotation)):
            keys = getattr(sys.modules[function.__module__], options[1]).__optional_keys__
            yield from (f"{name}(*, {key}=...)" for key in keys)
            continue
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        position = "*" if parameter.kind is parameter.KEYWORD_ONLY else f"#{place}"
        yield f"{name}({position}, {parameter.name}: {parameter.annotation}{default})"


def members(name: str, kind: type) -> Iterator[str]:
    yield f"class {name}"
    for base in kind.__mro__[1:-1]:
        if base.__module__ == "builtins":
            yield f"class {name}({base.__name__})"
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{it.name} = {it.value!r}" for it in kind)
        return
    if fields := getattr(kind, "_fields", None) if issubclass(kind, tuple) else None:
        yield f"{name}({', '.join(fields)})"
    for own in (it for it in kind.__mro__ if it.__module__.startswith("webcgm")):
        attributes = inspect.get_annotations(own)
        yield from (f"{name}.{it}" for it in attributes if not it.startswith("_"))
        for member, value in vars(own).items():
            is_made_by_users = member == "__init__" and not dataclasses.is_dataclass(kind)
            if member.startswith("_") and not (is_made_by_users or PROTOCOLS.fullmatch(member)):
                continue
            if isinstance(value, property) and value.fget:
                yield f"{name}.{member}: {inspect.signature(value.fget).return_annotation}"
                yield from [f"{name}.{member} = ..."] if value.fset else []
            elif inspect.isfunction(value):
                yield from parameters(f"{name}.{member}", value)


def listing() -> Iterator[str]:
    yield "webcgm.__version__"
    for module in (webcgm, webcgm.pillow):
        for name in module.__all__:
            value, full_name = getattr(module, name), f"{module.__name__}.{name}"
            yield from (members if isinstance(value, type) else parameters)(full_name, value)


if __name__ == "__main__":
    print(*sorted(set(listing())), sep="\n")
