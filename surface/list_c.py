"""Prints what a C header declares, one promise to a line.

Usage: list_c.py HEADER

A struct is one line, since its size and its order are part of the binary interface.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def declarations(header: str) -> Iterator[str]:
    code = re.sub(r"//.*|/\*.*?\*/", "", header)
    yield from re.findall(r"^#define WEBCGM_\w+ \S+", code, re.MULTILINE)
    # What stands in a condition is for C++, or repeats an enumeration's type.
    code = re.sub(r"#if (defined|__STDC).*?#endif|#ifdef.*?#endif", "", code, flags=re.DOTALL)
    code = re.sub(r"^#.*", "", code, flags=re.MULTILINE)
    for found in re.findall(r"[^;{]+(?:\{[^}]*\}[^;]*)?;", code):
        line = " ".join(found.split()).replace("* ", "*")
        if enumeration := re.fullmatch(r"(enum \w+) \{(.*), \};", line):
            yield from (f"{enumeration[1]}:{value}" for value in enumeration[2].split(","))
        else:
            yield line


if __name__ == "__main__":
    print(*sorted(declarations(Path(sys.argv[1]).read_text())), sep="\n")
