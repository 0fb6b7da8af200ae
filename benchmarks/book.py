"""Published workflows, unchanged, beside Madagascar's `scons -j2`.

    python benchmarks/book.py BOOK LIST STAGE [PATTERN ...] [--figures] [--longer SECONDS] [--serial]

BOOK is the book/ folder of Madagascar's sources. LIST has a JSON object on each line, with a workflow's
"name", its "stage", its "datasets" and Madagascar's "seconds". Those datasets are built, or with
--figures all that `scons` builds. STAGE may be a pattern too.
"""

import argparse
import fnmatch
import json
import shutil
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from measuring import OURS, madagascar

from rsfpy.machine import cores


def build(book: Path, name: str, words: Sequence[str], env: Mapping[str, str]) -> float | None:
    """The seconds that a clean build takes in a copy of the workflow, or None if it fails."""
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, "book")
        for folder in ("Recipes", name):
            shutil.copytree(book / folder, top / folder, ignore_dangling_symlinks=True)
        for module in (file for parent in Path(name).parents for file in (book / parent).glob("*.py")):
            shutil.copy(module, top / module.relative_to(book))
        start = time.perf_counter()
        done = subprocess.run(
            ["scons", "-Q", *words],
            cwd=top / name,
            env={**env, "DATAPATH": "./"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        return None if done.returncode else time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("book", "list", "stage"):
        parser.add_argument(name, type=str if name == "stage" else Path)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--figures", action="store_true")
    parser.add_argument("--longer", type=float, default=0, help="only those of at least so many seconds")
    parser.add_argument(
        "--serial", action="store_true", help="run Madagascar's scons without -j, its default"
    )
    parser.add_argument("--repeats", type=int, default=2, help="the best of so many runs counts")
    arguments, peer, pairs = parser.parse_intermixed_args(), madagascar(), []
    if not peer:
        parser.error("set RSFROOT to an installed Madagascar")
    for record in map(json.loads, arguments.list.read_text().splitlines()):
        name, targets = record["name"], [] if arguments.figures else list(record["datasets"])
        chosen = fnmatch.fnmatch(record["stage"], arguments.stage) and record["seconds"] >= arguments.longer
        chosen &= any(fnmatch.fnmatch(name, pattern) for pattern in arguments.patterns)
        if not (chosen and (targets or arguments.figures)):
            continue
        sides = ((targets, OURS), ([f"-j{1 if arguments.serial else cores()}", *targets], peer))
        runs = [[build(arguments.book, name, *side) for side in sides] for _ in range(arguments.repeats)]
        ours, theirs = (min(filter(None, times), default=None) for times in zip(*runs, strict=True))
        if ours and theirs:
            pairs.append((ours, theirs))
            print(
                f"{name:28} {ours:6.2f} s; Madagascar {theirs:6.2f} s, ratio {theirs / ours:.2f}", flush=True
            )
        else:
            print(f"{name:28} fails with {'Madagascar' if ours else 'rsfpy'}", flush=True)
    ours, theirs = map(sum, zip(*pairs, strict=True))
    behind = [mine - other for mine, other in pairs if mine > other]
    print(f"{len(pairs)} workflows: {ours:.1f} s; Madagascar {theirs:.1f} s, ratio {theirs / ours:.2f}")
    print(f"behind on {len(behind)}, by at most {max(behind, default=0):.2f} s")


if __name__ == "__main__":
    main()
