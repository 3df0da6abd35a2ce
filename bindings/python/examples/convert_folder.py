"""Converts a folder of metafiles on a Dask cluster.

    python convert_folder.py manual/ site/ --format svg
    python convert_folder.py /archive /converted --scheduler tcp://scheduler:8786

Without --scheduler it starts a cluster on this machine. Workers are sent paths, so on a real
cluster they must share both folders, and have one thread each.
The exit status is 1 if any file fails.
"""

import argparse
import itertools
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from distributed import Client, as_completed

import webcgm

SUFFIXES = (".cgm", ".cgz", ".cgm.gz")
# A figure takes milliseconds, which is about what the scheduler spends on a task.
BATCH = 32


def convert(source: Path, target: Path) -> tuple[bool, list[str]]:
    """Whether it worked, and what is to be said of it. One bad file does not end the run."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            document = webcgm.open(source, untrusted=True, timeout=60)
            target.parent.mkdir(parents=True, exist_ok=True)
            document.save(target)
        except (webcgm.Error, OSError) as error:
            return False, [f"error: {error}"]
    return True, [f"warning: {it.message}" for it in caught]


def convert_batch(jobs: list[tuple[Path, Path]]) -> list[tuple[bool, list[str]]]:
    return [convert(source, target) for source, target in jobs]


def plan(folder: Path, output: Path, format: str) -> Iterator[tuple[Path, Path]]:
    """Each metafile and its image. `a.cgm` and `a.cgz` keep their extensions, to stay apart."""
    stems = {
        path: path.with_name(path.name[: -len(suffix)])
        for path in sorted(folder.rglob("*"))
        for suffix in SUFFIXES
        if path.name.lower().endswith(suffix) and path.name.lower() != suffix and path.is_file()
    }
    uses = Counter(stems.values())
    for path, stem in stems.items():
        name = (stem if uses[stem] == 1 else path).relative_to(folder)
        yield path, output / f"{name}.{format}"


def main() -> int:
    parser = argparse.ArgumentParser(description="Converts a folder of metafiles with Dask.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--format", default="png", choices=["png", "svg", "pdf", "tif", "jpg"])
    parser.add_argument("--scheduler", help="the address of a running cluster")
    arguments = parser.parse_args()

    jobs = plan(arguments.folder.resolve(), arguments.output.resolve(), arguments.format)
    batches = list(iter(lambda: list(itertools.islice(jobs, BATCH)), []))
    if not batches:
        parser.error(f"no metafile is in {arguments.folder}")
    # Threads would draw as fast, but `catch_warnings` is not safe on several of them.
    local = {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    outcomes: Counter[bool] = Counter()
    with Client(arguments.scheduler) if arguments.scheduler else Client(**local) as client:
        futures = client.map(convert_batch, batches, pure=False)
        for _, results in as_completed(futures, with_results=True):
            for has_worked, messages in results:
                outcomes[has_worked] += 1
                for message in messages:
                    print(message, file=sys.stderr)
    print(f"{outcomes[True]} converted, {outcomes[False]} failed")
    return 1 if outcomes[False] else 0


if __name__ == "__main__":
    sys.exit(main())
