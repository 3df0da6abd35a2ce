"""Compares calls from Python with the same calls in Rust, and two threads with one.

Usage: benchmark.py FOLDER

It measures the installed package, which should be a release build, and builds Rust's side with
cargo. The two sides take turns on each file, and each keeps its least time of all rounds.
"""

import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import webcgm

ROUNDS = 15
WORKSPACE = Path(__file__).parents[2] / "Cargo.toml"

Call = Callable[[webcgm.Document], object]
CALLS: dict[str, Call] = {
    "open": lambda document: webcgm.open(str(document.file)),
    "to_png": webcgm.Document.to_png,
    "to_svg": webcgm.Document.to_svg,
    "to_pdf": webcgm.Document.to_pdf,
    "render": webcgm.Document.render,
    "labels": webcgm.Document.labels,
}


def seconds(call: Call, document: webcgm.Document) -> float:
    start = time.perf_counter()
    call(document)
    return time.perf_counter() - start


def against_rust(name: str, documents: list[webcgm.Document], rust: subprocess.Popen[str]) -> str:
    assert rust.stdin
    assert rust.stdout
    own, theirs = [float("inf")] * len(documents), [float("inf")] * len(documents)
    for _ in range(ROUNDS):
        for index, document in enumerate(documents):
            print(name, index, file=rust.stdin, flush=True)
            theirs[index] = min(theirs[index], float(rust.stdout.readline()))
            own[index] = min(own[index], seconds(CALLS[name], document))
    mean = 1000 * sum(theirs) / len(documents)
    return f"Rust {mean:6.3f} ms, Python {sum(own) / sum(theirs):.2f} times that"


def on_two_threads(name: str, documents: list[webcgm.Document]) -> str:
    least = {1: float("inf"), 2: float("inf")}
    for _ in range(ROUNDS):
        for threads in least:
            with ThreadPoolExecutor(threads) as pool:
                start = time.perf_counter()
                list(pool.map(lambda document: seconds(CALLS[name], document), documents * 2))
                least[threads] = min(least[threads], time.perf_counter() - start)
    return f"two threads {least[1] / least[2]:.2f} times one"


def main() -> None:
    warnings.simplefilter("ignore", webcgm.Warning)
    paths = sorted(it for it in Path(sys.argv[1]).rglob("*") if it.suffix.lower() == ".cgm")
    documents = [webcgm.open(path) for path in paths]
    command = ["cargo", "run", "--quiet", "--release", f"--manifest-path={WORKSPACE}"]
    command += ["--package=webcgm-common", "--example=timing", "--", *map(str, paths)]
    print(f"{len(paths)} files")
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as rust:
        for name in CALLS:
            print(
                f"{name:7}{against_rust(name, documents, rust)}; {on_two_threads(name, documents)}"
            )


if __name__ == "__main__":
    main()
