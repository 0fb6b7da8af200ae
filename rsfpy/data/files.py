"""Where files go, and replacing them in one step. Nothing here loads NumPy."""

import contextlib
import glob
import hashlib
import os
import socket
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from rsfpy.data import text
from rsfpy.data.header import find_binary, header_of
from rsfpy.errors import RsfError


@contextlib.contextmanager
def replacing(path: str | Path) -> Iterator[BinaryIO]:
    """Write a file that appears whole under its name, or not at all."""
    name, path = path, Path(os.path.realpath(path))
    if path.exists() and not path.is_file() and not path.is_dir():  # /dev/null, a named pipe
        with open(path, "wb") as stream:
            yield stream
        return
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with open(draft, "wb") as stream:
            yield stream
        os.replace(draft, path)
    except OSError as error:
        if error.filename not in (None, str(draft)):
            raise
        raise RsfError(f"cannot write {name}: {(error.strerror or str(error)).lower()}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def drafts(path: Path) -> list[Path]:
    """Unfinished copies of `path` that a killed process left behind."""
    return list(path.parent.glob(f".{glob.escape(path.name)}.*.part"))


def sha256(path: str | Path) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def default_datapath(folder: Path = Path()) -> str | None:
    """The directory for binaries, from DATAPATH or a .datapath file; None keeps data in the header file."""
    if chosen := os.environ.get("DATAPATH"):
        return chosen
    for file in (folder / ".datapath", Path.home() / ".datapath"):
        if file.is_file():
            lines = [line.partition("datapath=") for line in text.decode(file.read_bytes()).split("\n")]
            by_host = {host.strip(): value.strip().strip('"') for host, found, value in lines if found}
            if chosen := by_host.get(socket.gethostname(), by_host.get("")):
                return chosen
    return None


def binary_path(header_path: Path, datapath: str) -> Path:
    """Where the binary of a header goes. Each directory of headers has its own folder under `datapath`."""
    home = header_path.absolute().parent.resolve()
    folder = (home / os.path.expanduser(datapath)).resolve()
    if folder != home:
        folder /= f"{home.name}-{hashlib.sha256(os.fsencode(home)).hexdigest()[:8]}"
    return folder / f"{header_path.name}@"


def binary_of(path: str | Path) -> Path | None:
    """The separate file that holds the samples of `path`, if it is a header that names one."""
    try:
        with open(path, "rb") as stream:
            start = stream.read(4096)
        if b"=" not in start or (b"\0" in start and not text.wide_encoding(start)):
            return None
        return find_binary(header_of(path), path)
    except (OSError, RsfError):
        return None


def own_binary(path: str | Path) -> Path | None:
    """The binary that was written for a header. An in= file without the `@` is the user's own."""
    binary = binary_of(path)
    return binary if binary and binary.name.endswith("@") else None
