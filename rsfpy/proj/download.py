"""Downloading a file whole or not at all, through the user's cache."""

import base64
import hashlib
import shutil
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import quote

from rsfpy.data import files
from rsfpy.errors import RsfError, require
from rsfpy.machine import cache_directory
from rsfpy.runner.progress import Progress

_PAUSES = (0.5, 1.5)  # seconds before each further attempt
_TIMEOUT_SECONDS = 30
_BLOCK_BYTES = 1 << 16


class _TransferError(Exception):
    """Its arguments are the cause, and whether another attempt may succeed."""


@dataclass
class Download:
    address: str  # a URL, or the path of a local file
    local: bool = False
    sha256: str | None = None
    login: str = ""
    password: str = ""

    def deliver(self, target: Path) -> None:
        if self.local:
            original = Path(self.address).absolute()
            require(original.is_file(), f"{original}: no such file; server='local' looks for TOP/DIR/FILE")
            self.verify(original, self.address)
            target.symlink_to(original)
            return
        key = hashlib.sha256(f"{self.login} {self.address}".encode()).hexdigest()[:16]
        cached = cache_directory() / "downloads" / f"{key}-{target.name}"
        if not (cached.is_file() and (not self.sha256 or files.sha256(cached) == self.sha256)):
            try:
                cached.parent.mkdir(parents=True, exist_ok=True)
            except OSError:  # there is nowhere to keep it
                cached = target
            self._download(cached, target)
        if cached != target:
            with open(cached, "rb") as source, files.replacing(target) as sink:
                shutil.copyfileobj(source, sink)

    def verify(self, file: Path, name: str) -> None:
        if self.sha256:
            self._compare(files.sha256(file), name)

    def _compare(self, found: str, name: str) -> None:
        require(
            self.sha256 in (None, found),
            f"{name} has sha256 {found}, not {self.sha256}; check the file's origin, then correct sha256=",
        )

    def _download(self, destination: Path, target: Path) -> None:
        for pause in (*_PAUSES, None):
            try:
                with files.replacing(destination) as sink:
                    found = self._transfer(sink, target.name)
                    self._compare(found, self.address)
                return
            except _TransferError as error:
                cause, retry = error.args
                if pause is None or not retry:
                    raise RsfError(
                        f"cannot fetch {self.address}: {cause}. Check the name and the connection, "
                        "choose another server with RSF_DATASERVER, "
                        f"or get the file yourself and save it as {target.absolute()}"
                    ) from None
                print(f"{self.address}: {cause}; trying again", file=sys.stderr)
                time.sleep(pause)

    def _transfer(self, sink: BinaryIO, label: str) -> str:
        """Copy the file to `sink` and return its digest."""
        digest = hashlib.sha256()
        with _guarded(self._open) as response, Progress() as progress:
            if self.address.startswith("https:") and not response.url.startswith("https:"):
                raise _TransferError("it redirects to an address without TLS", False)
            length = response.headers.get("Content-Length", "")
            expected = int(length) if length.isdecimal() else 0
            while block := _guarded(response.read, _BLOCK_BYTES):
                sink.write(block)
                digest.update(block)
                progress.update(
                    f"{label} {sink.tell() / 1e6:.1f} MB", sink.tell() / expected if expected else 0
                )
        if sink.tell() < expected:
            raise _TransferError(f"the connection was cut after {sink.tell()} of {expected} bytes", True)
        if not sink.tell():
            raise _TransferError("the server sent an empty file", False)
        return digest.hexdigest()

    def _open(self) -> Any:
        from urllib.request import Request, urlopen

        request = Request(self.address, headers={"User-Agent": "rsfpy"})
        if self.login and request.type == "ftp":
            account = f"{quote(self.login, safe='')}:{quote(self.password, safe='')}"
            request = Request(self.address.replace("://", f"://{account}@", 1))
        elif self.login:
            account = base64.b64encode(f"{self.login}:{self.password}".encode()).decode()
            request.add_unredirected_header("Authorization", f"Basic {account}")
        return urlopen(request, timeout=_TIMEOUT_SECONDS)  # verifies certificates and host names


def _guarded(step: Any, *arguments: Any) -> Any:
    """Take a step on the network, and tell failures that may pass from those that will not."""
    from http.client import HTTPException, IncompleteRead
    from ssl import SSLCertVerificationError
    from urllib.error import HTTPError

    try:
        return step(*arguments)
    except HTTPError as error:
        retry = error.code >= 500 or error.code in (408, 429)
        raise _TransferError(f"the server answered {error.code} {error.reason}", retry) from None
    except IncompleteRead:
        raise _TransferError("the connection was cut", True) from None
    except (OSError, HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, SSLCertVerificationError):
            raise _TransferError(
                f"its certificate cannot be trusted ({cause.verify_message})", False
            ) from None
        raise _TransferError(getattr(cause, "strerror", None) or str(cause), True) from None
