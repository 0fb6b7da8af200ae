"""The record of how each target was made, which also decides whether it is up to date."""

import contextlib
import functools
import json
import os
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

import rsfpy
from rsfpy.data.files import binary_of, binary_path, default_datapath, drafts, replacing, sha256
from rsfpy.errors import RsfError

FOLDER = ".receipts"
FORMAT_VERSION = 1
_digests: dict[tuple[str, tuple[int, ...]], str] = {}  # by path and stamp, so that no file is read twice


@functools.cache
def _versions() -> dict[str, str]:
    from importlib import metadata

    found = {"rsfpy": rsfpy.__version__, "Python": sys.version.split()[0]}
    for name in ("NumPy", "SciPy", "Numba", "Matplotlib", "SCons"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found | ({"device": device} if (device := os.environ.get("RSF_DEVICE")) else {})


@dataclass
class FileRecord:
    path: str  # relative to the SConstruct, if the file is in its directory
    stamp: list[int]
    sha256: str
    header: str | None = None  # for a binary: the file that names it
    created: bool = False  # for a binary: whether the flow wrote it, so that cleaning may remove it

    def holds(self, folder: Path) -> bool:
        """Whether the file still has the recorded contents. A new stamp on the same bytes is adopted."""
        file = folder / self.path
        try:
            if (stamp := _stamp(file)) == self.stamp:
                _digests[str(file), tuple(stamp)] = self.sha256
            elif stamp[0] != self.stamp[0] or _digest(file, stamp) != self.sha256:
                return False
        except OSError:
            return False
        self.stamp = stamp
        return True


@dataclass
class Receipt:
    command: str
    code: str
    inputs: list[FileRecord]
    outputs: list[FileRecord]
    checked: bool  # whether the command is known to have no unknown parameter
    versions: dict[str, str] = field(default_factory=_versions)
    format: int = FORMAT_VERSION

    def save(self, folder: Path, targets: Iterable[str]) -> None:
        content = json.dumps(asdict(self), indent=1).encode()
        for target in targets:
            (path := receipt_path(folder, target)).parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as stream:
                stream.write(content)

    def holds(self, folder: Path, inputs: Sequence[str], targets: Sequence[str]) -> bool:
        """Whether these are the recorded files, with their recorded contents."""
        records = [*self.inputs, *self.outputs]
        if [record.path for record in records if not record.header] != [*inputs, *targets]:
            return False
        stamps = [record.stamp for record in records]
        if not all(record.holds(folder) for record in records):
            return False
        if stamps != [record.stamp for record in records]:  # spare the next build the reading
            with contextlib.suppress(OSError, RsfError):
                self.save(folder, targets)
        return True


def receipt_path(folder: Path, target: str) -> Path:
    parts = ["%" + part.strip("/") if part in ("/", "..") else part for part in Path(target).parts]
    return folder / FOLDER / f"{Path(*parts)}.json"


def pieces_folder(folder: Path, target: str) -> Path:
    """Where a split flow keeps its pieces while it runs."""
    return receipt_path(folder, target).with_suffix(".pieces")


def load_receipt(folder: Path, target: str) -> Receipt | None:
    """A damaged receipt, or one in another format, counts as none."""
    try:
        receipt = Receipt(**json.loads(receipt_path(folder, target).read_bytes()))
        for records in (receipt.inputs, receipt.outputs):
            records[:] = [FileRecord(**fields) for fields in records]  # type: ignore[arg-type]
    except (OSError, ValueError, TypeError):
        return None
    return receipt if receipt.format == FORMAT_VERSION else None


def record_files(folder: Path, names: Iterable[str], since: int | None = None) -> list[FileRecord]:
    """Describe files and their binaries. An `@` binary written after the time `since` is the flow's own."""
    records = []
    for name in names:
        if not (file := folder / name).is_file():
            continue
        records.append(_record(folder, name))
        if binary := binary_of(file.resolve()):
            binary = binary.absolute()
            record = _record(
                folder, str(binary.relative_to(folder) if binary.is_relative_to(folder) else binary)
            )
            record.header = name
            record.created = _is_created(binary, file, since)
            records.append(record)
    return records


def belongings(folder: Path, target: str) -> list[Path]:
    """The files that come and go with a target: its receipt, its own binary and unfinished copies."""
    file = folder / target
    files = [receipt_path(folder, target)]
    if receipt := load_receipt(folder, target):
        files += [
            folder / record.path for record in receipt.outputs if record.created and record.header == target
        ]
    places = [file, *files, *_usual_binary(folder, target)]
    pieces = pieces_folder(folder, target).glob("*")
    return [*files, *pieces, *(draft for path in places for draft in drafts(path))]


def discard(folder: Path, targets: Iterable[str], since: int | None = None) -> None:
    """Remove targets. `since` is when a flow began that has left no receipt to name its binaries."""
    for target in targets:
        files = [*belongings(folder, target), folder / target]
        for binary in (binary_of(folder / target), *_usual_binary(folder, target)):
            if binary and _is_created(binary, folder / target, since):
                files.append(binary)
        for file in files:
            with contextlib.suppress(OSError):
                file.unlink()


def file_clock() -> int:
    """A time no later than that of any file written from now on. File times lag the clock by a tick."""
    return time.time_ns() - 20_000_000


def _usual_binary(folder: Path, target: str) -> list[Path]:
    datapath = default_datapath(folder)
    return [binary_path(folder / target, datapath)] if datapath else []


def _is_created(binary: Path, header: Path, since: int | None) -> bool:
    named = binary.name == f"{header.name}@" and binary.is_file()
    return named and since is not None and binary.stat().st_mtime_ns >= since


def _record(folder: Path, name: str) -> FileRecord:
    stamp = _stamp(folder / name)
    return FileRecord(name, stamp, _digest(folder / name, stamp))


def _stamp(file: Path) -> list[int]:
    status = os.stat(file)
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _digest(file: Path, stamp: list[int]) -> str:
    if (key := (str(file), tuple(stamp))) not in _digests:
        _digests[key] = sha256(file)
    return _digests[key]
