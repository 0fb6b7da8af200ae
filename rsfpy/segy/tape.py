"""The bytes of a SEG-Y or SU file, from a path or from standard input."""

from __future__ import annotations

import io
import shutil
import tempfile
from pathlib import Path
from typing import BinaryIO

import numpy as np

from rsfpy.data.header import open_input
from rsfpy.data.samples import InFile, Samples
from rsfpy.errors import require


class Tape:
    def __init__(self, content: Samples, name: str) -> None:
        self.size, self.name, self.read = content.size, name, content.read

    @classmethod
    def parse(cls, path: str | Path) -> Tape:
        with open_input(path) as stream:
            return cls.read_stream(stream, str(path))

    @classmethod
    def read_stream(cls, stream: BinaryIO, name: str) -> Tape:
        if not stream.seekable() or isinstance(
            stream, io.BytesIO
        ):  # only its size tells how many traces it has
            with tempfile.TemporaryFile() as spool:
                shutil.copyfileobj(stream, spool)
                return cls.read_stream(spool, name)
        size = stream.seek(0, io.SEEK_END)
        require(size, f"{name}: the input is empty")
        return cls(InFile(stream, 0, size, np.dtype(np.uint8), name), name)
